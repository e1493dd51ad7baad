/** A design forged again on a finer mesh. */
import { refined } from '../forward/simulate.ts';
import { isRefusal } from '../model/errors.ts';
import type { Process } from '../model/process.ts';
import { verdictOf } from '../model/verdict.ts';
import { inspect } from './inspect.ts';
import { SAFE_TURN } from './measures/notching.ts';
import type { Verification } from './optimization-result.ts';

/** Divides the element size and the step. */
export const FINE = 2;
const FINEST = 3;
/** Of the tolerance. */
const NEAR_GAP = 0.6;

export interface FineCheckOptions {
  /** Called as the check begins; what it returns is forged, so a caller can forge the very case that it will store. */
  readonly prepareFine?: (process: Process) => Process;
}

/**
 * Forges a design on a mesh twice as fine. Where that finds it sound but close to a gap or a lap, or cannot be
 * computed, a mesh three times as fine has the last word, unless the design is not `promising` on its own mesh.
 */
export function fineCheck(design: Process, options: FineCheckOptions = {}, promising = true): Verification {
  const { verification, close } = forgeFiner(design, FINE, options);
  const settled = !close || !promising || verification.refine >= FINEST;
  return settled ? verification : forgeFiner(design, FINEST, options).verification;
}

function forgeFiner(
  design: Process,
  factor: number,
  { prepareFine }: FineCheckOptions,
): { verification: Verification; close: boolean } {
  const fine = refined(design, factor);
  const { refine } = fine.numerics;
  try {
    const { result, measures } = inspect(prepareFine?.(fine) ?? fine);
    const { verdict, completed, fill, laps, limits, warnings, stages } = result;
    const verification = {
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
    const nearGap = fill !== undefined && fill.maxGap > NEAR_GAP * fill.tolerance;
    return { verification, close: verdict.sound && (nearGap || measures.notching.sharpest > SAFE_TURN) };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    const failed = { completed: false, failure: error.message, laps: [], limits: [], warnings: [], stages: [] };
    return { verification: { refine, verdict: verdictOf(failed), ...failed }, close: true };
  }
}

/** The fine run's warnings, less those that differ only in a figure from one that has been `given`. */
export function fineWarnings({ warnings }: Pick<Verification, 'warnings'>, given: readonly string[]): string[] {
  // A stage's name is in quotes, and its digits are no figure.
  const gist = (warning: string) => warning.replace(/("[^"]*")|-?\d+(?:\.\d+)?(?:e[+-]?\d+)?/g, '$1');
  const known = new Set(given.map(gist));
  return warnings.filter((warning) => !known.has(gist(warning))).map((warning) => `On the finer mesh: ${warning}`);
}
