/** The least of a quadratic model inside the bounds and the limits. */
import { dot, type Matrix, type Vector } from '../../linalg/dense.ts';
import { type Inequality, minimiseQuadratic } from '../../linalg/quadratic-program.ts';
import type { Linear, Space } from './problem.ts';

const RELINEARISATIONS = 12;
/** Limits are scaled so that this much excess is nothing. */
export const LIMIT_SLACK = 1e-3;

export const keepsLimits = (limits: readonly Linear[]): boolean => limits.every(({ value }) => value < LIMIT_SLACK);

/** The space with each limit replaced by its tangent plane at `centre`. */
export function linearised(space: Space, centre: Vector): Space {
  const planes = space.limits(centre);
  const limits = (values: Vector) => {
    const step = values.map((value, i) => value - centre[i]);
    return planes.map(({ value, gradient }) => ({ value: value + dot(gradient, step), gradient }));
  };
  return { ...space, limits };
}

/** The design nearest to `values` that keeps the bounds and limits. */
export const nearestFeasible = (space: Space, values: Vector): number[] | undefined =>
  feasibleStep(
    space,
    values,
    space.metric,
    values.map(() => 0),
  );

/** The model is ½ dᵀ H d + gᵀ d in the step d from `from`. Returns the new values, or undefined if none were found. */
export function feasibleStep(space: Space, from: Vector, hessian: Matrix, gradient: Vector): number[] | undefined {
  const unit = (i: number, sign: number) => from.map((_, k) => (k === i ? sign : 0));
  const bounds = from.flatMap((value, i): Inequality[] => [
    ...(space.most[i] < Infinity ? [{ row: unit(i, 1), limit: space.most[i] - value }] : []),
    ...(space.least[i] > -Infinity ? [{ row: unit(i, -1), limit: value - space.least[i] }] : []),
  ]);
  // The limits are curved but cheap, so they are linearised again at each answer until it keeps them.
  let step = from.map(() => 0);
  let limits = space.limits(from);
  for (let round = 0; round < RELINEARISATIONS; round++) {
    const linear = limits.map(({ value, gradient: row }) => ({ row, limit: dot(row, step) - value }));
    const optimum = minimiseQuadratic(hessian, gradient, [...bounds, ...linear]);
    if (!optimum) return undefined;
    // Late rounds go half way, which ends a see-saw between two linearisations.
    step = optimum.x.map((value, i) => (round < RELINEARISATIONS / 2 ? value : (value + step[i]) / 2));
    const values = from.map((value, i) => Math.min(space.most[i], Math.max(space.least[i], value + step[i])));
    limits = space.limits(values);
    if (keepsLimits(limits)) return values;
  }
  return undefined;
}
