/** The bounds, limits and measure of length that a search works within. */
import { gram, type Vector } from '../linalg/dense.ts';
import { MOST_SLENDERNESS, type Process, slendernessOf } from '../model/process.ts';
import type { DesignProblem } from './design-problem.ts';
import { dieLimits } from './die-limits.ts';
import { times } from './measures/linear.ts';
import { nearestFeasible } from './search/feasible-step.ts';
import type { Linear, Space } from './search/problem.ts';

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
    limits: (values) => {
      const process = problem.processAt(values);
      return [...dieLimits(process, variables), ...slendernessLimits(problem, process)];
    },
  };
}

/** ln(slenderness / its limit). A billet that is given past the limit may stay as it is. */
function slendernessLimits({ process: given, variables }: DesignProblem, process: Process): Linear[] {
  if (!variables.some(({ billet }) => billet)) return [];
  const limit = Math.max(MOST_SLENDERNESS * 0.9999, slendernessOf(given));
  const gradient = variables.map(({ billet: [width, height] = [0, 0] }) => height - width);
  // Scaled so that the search's slack is a ten-thousandth of the height.
  return [times({ value: Math.log(slendernessOf(process) / limit), gradient }, 10)];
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
