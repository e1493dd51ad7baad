/** A design forged again on a finer mesh. */
import { refined } from '../forward/simulate.ts';
import { isRefusal } from '../model/errors.ts';
import type { Process } from '../model/process.ts';
import { verdictOf } from '../model/verdict.ts';
import { inspect } from './inspect.ts';
import type { Verification } from './optimization-result.ts';

/** Divides the element size and the step. */
export const FINE = 2;
/** A gap or a lap can first show at this `refine`, with no sign of it on the two meshes before. */
const LAST_WORD = 3;

export interface FineCheckOptions {
  /** Called as the check begins; what it returns is forged, so a caller can forge the very case that it will store. */
  readonly prepareFine?: (process: Process) => Process;
}

/**
 * Forges a design on a mesh twice as fine. If it is `promising` on its own mesh and has no fault there either, it is
 * forged at `LAST_WORD` too, unless its own mesh is coarser than the default: that asks for a quick answer.
 */
export function fineCheck(design: Process, options: FineCheckOptions = {}, promising = true): Verification {
  const { refine } = design.numerics;
  const first = forgeFiner(refined(design, FINE), options);
  const unfaulted = first.verdict.sound || first.failure !== undefined;
  const goesOn = promising && unfaulted && refine >= 1 && first.refine < LAST_WORD;
  return goesOn ? forgeFiner({ ...design, numerics: { ...design.numerics, refine: LAST_WORD } }, options) : first;
}

function forgeFiner(fine: Process, { prepareFine }: FineCheckOptions): Verification {
  const { refine } = fine.numerics;
  try {
    const { verdict, completed, fill, laps, limits, warnings, stages } = inspect(prepareFine?.(fine) ?? fine).result;
    return {
      refine,
      verdict,
      completed,
      fill,
      laps,
      limits,
      warnings,
      stages: stages.map(({ name, peakLoad, elements, outline, press }) => ({
        name,
        peakLoad,
        elements,
        outline,
        ...(press && { press }),
      })),
    };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    const failed = { completed: false, failure: error.message, laps: [], limits: [], warnings: [], stages: [] };
    return { refine, verdict: verdictOf(failed), ...failed };
  }
}

/** The fine run's warnings, less those that differ only in a figure from one that has been `given`. */
export function fineWarnings({ warnings }: Pick<Verification, 'warnings'>, given: readonly string[]): string[] {
  // A stage's name is in quotes, and its digits are no figure.
  const gist = (warning: string) => warning.replace(/("[^"]*")|-?\d+(?:\.\d+)?(?:e[+-]?\d+)?/g, '$1');
  const known = new Set(given.map(gist));
  return warnings.filter((warning) => !known.has(gist(warning))).map((warning) => `On the finer mesh: ${warning}`);
}
