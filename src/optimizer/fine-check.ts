/** A design forged again on a finer mesh. */
import { refined } from '../forward/simulate.ts';
import { isRefusal } from '../model/errors.ts';
import type { Process } from '../model/process.ts';
import { verdictOf } from '../model/verdict.ts';
import { inspect } from './inspect.ts';
import type { Verification } from './optimization-result.ts';

/** Divides the element size and the step. */
export const FINE = 2;

export interface FineCheckOptions {
  /** Called as the check begins; what it returns is forged, so a caller can forge the very case that it will store. */
  readonly prepareFine?: (process: Process) => Process;
}

export function fineCheck(design: Process, { prepareFine }: FineCheckOptions = {}): Verification {
  const fine = refined(design, FINE);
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
