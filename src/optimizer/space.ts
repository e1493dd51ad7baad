/** The bounds, limits and measure of length that a search works within. */
import { gram, type Vector } from '../linalg/dense.ts';
import type { DesignProblem } from './design-problem.ts';
import { dieLimits } from './die-limits.ts';
import { nearestFeasible } from './search/feasible-step.ts';
import type { Space } from './search/problem.ts';

/** Of the part's width. */
const FIRST_STEP = 0.03;
/** What moving a point counts for, beside moving it against its neighbour. */
const OWN_WEIGHT = 0.3;
const MOST_SMOOTHINGS = 40;

export function searchSpace(problem: DesignProblem, boldness: number): Space {
  const { variables, target } = problem;
  const row = (entries: Record<number, number>) => variables.map((_, k) => entries[k] ?? 0);
  // Differences between neighbours keep the die smooth, and make a point that touches no metal follow those that do.
  const differences = variables.slice(1).flatMap((variable, i) => {
    return variable.chain && variable.chain === variables[i].chain ? [row({ [i]: -1, [i + 1]: 1 })] : [];
  });
  return {
    least: variables.map(({ least }) => least),
    most: variables.map(({ most }) => most),
    metric: gram(
      [...differences, ...variables.map(({ chain }, i) => row({ [i]: chain ? OWN_WEIGHT : 1 }))],
      variables.length,
    ),
    firstStep: boldness * FIRST_STEP * target.width,
    limits: (values) => dieLimits(problem.processAt(values), variables),
  };
}

/**
 * A design near `values` that keeps the bounds and the limits on the dies. Far outside them, as at a spike in a die,
 * the linearised limits contradict each other; the dies are then smoothed, y ← (y₋ + 2 y + y₊) / 4, until they do not.
 */
export function withinLimits(problem: DesignProblem, values: Vector): Vector | undefined {
  const space = searchSpace(problem, 1);
  const { variables } = problem;
  let smoothed = values;
  for (let round = 0; round <= MOST_SMOOTHINGS; round++) {
    const found = nearestFeasible(space, smoothed);
    if (found) return found;
    smoothed = smoothed.map((value, i, all) => {
      const { chain } = variables[i];
      const beside = (k: number) => (k in variables && variables[k].chain === chain ? all[k] : value);
      return chain?.endsWith('.y') ? (beside(i - 1) + 2 * value + beside(i + 1)) / 4 : value;
    });
  }
  return undefined;
}
