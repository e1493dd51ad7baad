/** A design forged to its end, or the reason why it could not be. */
import type { Vector } from '../linalg/dense.ts';
import { isRefusal } from '../model/errors.ts';
import { type DesignProblem, type Evaluation, outcomesOf } from './design-problem.ts';

/** Errors that `explains` does not accept are thrown. */
export function evaluateOrExplain(
  problem: DesignProblem,
  values: Vector,
  options: { readonly film?: boolean } = {},
  explains: (error: unknown) => error is Error = isRefusal,
): Evaluation | string {
  try {
    const evaluation = problem.evaluate(values, options);
    return outcomesOf(evaluation).every(({ result }) => result.completed) ? evaluation : 'a lap shut in a hollow';
  } catch (error) {
    if (explains(error)) return error.message;
    throw error;
  }
}
