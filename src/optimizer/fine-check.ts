/** A design forged again on a finer mesh. */
import { isQuick } from '../forward/scales.ts';
import { refined } from '../forward/simulate.ts';
import { isRefusal } from '../model/errors.ts';
import type { Process } from '../model/process.ts';
import { verdictOf } from '../model/verdict.ts';
import { inspectOnce } from './inspect.ts';
import type { Journal } from './journal.ts';
import type { Verification } from './optimization-result.ts';

/** Divides the element size and the step. */
export const FINE = 2;
/**
 * The `refine` that has the last word on a design. A gap or a lap can first show at 3, with no sign of it at 1 or 2.
 * A quick mesh gets no more than the fine check.
 */
export const finestRefine = ({ numerics }: Process): number =>
  Math.max(FINE * numerics.refine, isQuick(numerics) ? 0 : 3);

export interface FineCheckOptions {
  /** Called as the check begins; what it returns is forged, so a caller can forge the very case that it will store. */
  readonly prepareFine?: (process: Process) => Process;
  readonly journal?: Journal;
}

/** Forges a design on a mesh twice as fine; then on the finest, if it is `promising` on its own and has no fault there. */
export function fineCheck(design: Process, options: FineCheckOptions = {}, promising = true): Verification {
  const first = forgeFiner(refined(design, FINE), options);
  const unfaulted = first.verdict.sound || first.failure !== undefined;
  return (promising && unfaulted ? finestCheck(design, options) : undefined) ?? first;
}

/** Undefined if no mesh is finer than that of the fine check. */
export function finestCheck(design: Process, options: FineCheckOptions = {}): Verification | undefined {
  const refine = finestRefine(design);
  if (refine === FINE * design.numerics.refine) return undefined;
  return forgeFiner({ ...design, numerics: { ...design.numerics, refine } }, options);
}

export function forgeFiner(fine: Process, { prepareFine, journal }: FineCheckOptions = {}): Verification {
  const { refine } = fine.numerics;
  try {
    const prepared = prepareFine?.(fine) ?? fine;
    const { verdict, completed, fill, laps, limits, warnings, stages } = inspectOnce(prepared, journal);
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
    return failedCheck(refine, error.message);
  }
}

export function failedCheck(refine: number, failure: string): Verification {
  const failed = { completed: false, failure, laps: [], limits: [], warnings: [], stages: [] };
  return { refine, verdict: verdictOf(failed), ...failed };
}

/** The fine run's warnings, less those that differ only in a figure from one that has been `given`. */
export function fineWarnings({ warnings }: Pick<Verification, 'warnings'>, given: readonly string[]): string[] {
  // A stage's name is in quotes, and its digits are no figure.
  const gist = (warning: string) => warning.replace(/("[^"]*")|-?\d+(?:\.\d+)?(?:e[+-]?\d+)?/g, '$1');
  const known = new Set(given.map(gist));
  return warnings.filter((warning) => !known.has(gist(warning))).map((warning) => `On the finer mesh: ${warning}`);
}
