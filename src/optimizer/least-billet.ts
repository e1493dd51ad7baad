/** The least billet that does for given dies. */
import { wholeVolumes } from '../forward/simulate.ts';
import { isRefusal } from '../model/errors.ts';
import type { Process } from '../model/process.ts';
import { withBilletScaled } from '../model/variables.ts';
import { hasReason, type Verdict } from '../model/verdict.ts';
import { fillOf } from './design-problem.ts';
import { inspectOnce } from './inspect.ts';
import type { Journal } from './journal.ts';

/** Beyond this much extra metal a die is taken not to fill at all. */
export const MOST_ALLOWANCE = 0.64;
const FIRST_ALLOWANCE = 0.02;

/**
 * How a billet does. `short` wants more metal. `over` stalls or overloads the press, so more would not help.
 * `flawed` fills but has another fault, such as a lap, which either less metal or more may cure.
 */
export type Trial = 'good' | 'short' | 'over' | 'flawed';

export function trialOf({ verdict }: { readonly verdict: Verdict }): Trial {
  if (verdict.sound) return 'good';
  const overloaded = verdict.reasons.some(
    ({ kind, limit }) => kind === 'stall' || /\.(maxLoad|slenderness)$/.test(limit ?? ''),
  );
  return overloaded ? 'over' : hasReason(verdict, 'underfill', 'incomplete') ? 'short' : 'flawed';
}

export const allowanceOf = (process: Process): number => {
  const { part = NaN, billet } = wholeVolumes(process);
  return billet / part - 1;
};

/** Changes the height of a billet, which must have straight sides. */
export const withAllowance = (process: Process, allowance: number): Process =>
  withBilletScaled(process, 1, (1 + allowance) / (1 + allowanceOf(process)));

/** An allowance is found to a fiftieth of itself, or 0.05 % of the part. */
export const resolutionAt = (allowance: number): number => Math.max(5e-4, allowance / 50);

/** Lets the event loop run between two forgings, and throws the signal's reason if it has come. */
export async function breathe(signal?: AbortSignal): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve));
  signal?.throwIfAborted();
}

export interface AllowanceRange {
  readonly most?: number;
  /** Tried first; by default `most`, if that is given. */
  readonly first?: number;
  readonly resolution?: (allowance: number) => number;
  /** Makes the steps from `first` start at this length, up or down, and double. By default it is `first` itself. */
  readonly step?: number;
}

/** The least good allowance that doubling and then bisection find, or null. */
export async function leastAllowance(
  attempt: (allowance: number) => Promise<Trial>,
  range: AllowanceRange = {},
): Promise<number | null> {
  const {
    most = MOST_ALLOWANCE,
    first = range.most ?? FIRST_ALLOWANCE,
    resolution = resolutionAt,
    step = first,
  } = range;
  const bisect = async (from: number, to: number, known: number | null, tooLittle: (trial: Trial) => boolean) => {
    let [short, ample, found] = [from, to, known];
    while (ample - short > resolution(ample)) {
      const allowance = Math.max((short + ample) / 2, short ? 0 : 2 * ample - first - step);
      const trial = await attempt(allowance);
      if (trial === 'good') found = allowance;
      if (tooLittle(trial)) short = allowance;
      else ample = allowance;
    }
    return found;
  };
  let [below, filledBelow] = [0, false];
  for (let allowance = first; below < most; allowance = Math.min(2 * allowance - first + step, most)) {
    const trial = await attempt(allowance);
    const known = trial === 'good' ? allowance : null;
    // Where filling begins, a fault means too much metal; once that has led nowhere, it means too little.
    if (trial !== 'short' && (!filledBelow || known)) {
      const tooLittle = (each: Trial) => (filledBelow ? each !== 'good' : each === 'short');
      const found = await bisect(below, allowance, known, tooLittle);
      if (found !== null) return found;
      filledBelow = true;
    }
    if (trial === 'over') break;
    below = allowance;
  }
  return null;
}

/** The least allowance with which a process fills, sound or not. */
export async function leastToFill(
  process: Process,
  journal?: Journal,
): Promise<{ allowance: number | null; simulations: number }> {
  let simulations = 0;
  const allowance = await leastAllowance(async (tried) => {
    await breathe();
    simulations++;
    try {
      const result = inspectOnce(withAllowance(process, tried), journal);
      return fillOf({ result }).filled ? 'good' : result.stages.some(({ press }) => press?.stalled) ? 'over' : 'short';
    } catch (error) {
      if (isRefusal(error)) return 'short';
      throw error;
    }
  });
  return { allowance, simulations };
}
