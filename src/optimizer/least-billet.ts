/** The least billet that fills with given dies. */
import { simulate, wholeVolumes } from '../forward/simulate.ts';
import { InputError, SolveError } from '../model/errors.ts';
import type { Process } from '../model/process.ts';
import { withBilletScaled } from '../model/variables.ts';
import { fillOf } from './design-problem.ts';

/** Beyond this much extra metal a die is taken not to fill at all. */
const MOST_ALLOWANCE = 0.64;

export const allowanceOf = (process: Process): number => {
  const { part = NaN, billet } = wholeVolumes(process);
  return billet / part - 1;
};

/**
 * Bisection on the billet's height, to a fiftieth of the answer or 0.05 % of the part. A billet that stalls the press
 * bounds the search from above, as more metal would not help. Undefined if interrupted.
 */
export async function leastAllowance(
  process: Process,
  signal?: AbortSignal,
): Promise<{ allowance: number | null; simulations: number } | undefined> {
  const found: { allowance: number | null; simulations: number } = { allowance: null, simulations: 0 };
  let [short, ample] = [0, Infinity];
  while (short < MOST_ALLOWANCE && (ample === Infinity || ample - short > Math.max(5e-4, ample / 50))) {
    await new Promise((resolve) => setTimeout(resolve));
    if (signal?.aborted) return undefined;
    const allowance = ample === Infinity ? Math.max(0.02, 2 * short) : (short + ample) / 2;
    const outcome = forgeWith(process, allowance);
    found.simulations++;
    if (outcome === 'fills') found.allowance = allowance;
    if (outcome === 'short') short = allowance;
    else ample = allowance;
  }
  return found;
}

function forgeWith(process: Process, allowance: number): 'fills' | 'short' | 'stalls' {
  try {
    const { result } = simulate(withBilletScaled(process, 1, (1 + allowance) / (1 + allowanceOf(process))));
    return fillOf({ result }).filled ? 'fills' : result.stages.some(({ press }) => press?.stalled) ? 'stalls' : 'short';
  } catch (error) {
    if (error instanceof SolveError || error instanceof InputError) return 'short';
    throw error;
  }
}
