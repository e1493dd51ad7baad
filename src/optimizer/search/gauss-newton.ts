/** Gauss-Newton with Levenberg-Marquardt damping, chosen to keep each step within a trusted length. */
import { dot, multiply, norm, type Vector } from '../../linalg/dense.ts';
import { feasibleStep, keepsLimits, linearised, nearestFeasible } from './feasible-step.ts';
import { LocalModel } from './local-model.ts';
import { gradientOf, largestChange, objectiveOf, type Search, type Space, type Trial } from './problem.ts';

/** The trusted length, as shares of the first step. */
const LONGEST = 2;
const SHORTEST = 0.03;
/** Damping never falls below this share of the mean curvature: weaker directions are mostly mesh noise. */
const LEAST_DAMPING = 1e-3;
const REMEMBERED = 3;
/** Following a curved limit may lengthen a step by this much. */
const OVERSHOOT = 1.25;

export const gaussNewton: Search = function* (start, space) {
  let centre = start;
  let others: Trial[] = [];
  let radius = space.firstStep;
  while (radius > SHORTEST * space.firstStep) {
    const near = others.filter(({ values }) => largestChange(centre.values, values) < 2.5 * radius);
    const model = new LocalModel(centre, near);
    const values = dampedStep(model, centre, space, radius);
    if (!values) return;
    const length = largestChange(centre.values, values);
    const predicted = objectiveOf(centre) - model.valueAt(stepTo(centre.values, values));
    if (length < (SHORTEST / 3) * space.firstStep || !(predicted > 0)) {
      if (!near.length) return;
      others = [];
      radius /= 2;
      continue;
    }
    const trial = yield values;
    const gain = trial ? (objectiveOf(centre) - objectiveOf(trial)) / predicted : -1;
    if (trial) others = [...others, gain > 0 ? centre : trial].slice(-REMEMBERED);
    if (trial && gain > 0) centre = trial;
    if (gain > 0.5) radius = Math.min(LONGEST * space.firstStep, Math.max(radius, 1.6 * length));
    else if (gain < 0.15) radius = Math.max(length, radius / 2) * (gain > 0 ? 0.8 : trial ? 0.6 : 0.4);
  }
};

const stepTo = (from: Vector, to: Vector): number[] => to.map((value, i) => value - from[i]);

/**
 * The least damped step that stays within the radius, by bisection on the damping's logarithm. Curved limits are
 * dear to follow, so the bisection sees only their tangent planes.
 */
function dampedStep(model: LocalModel, centre: Trial, space: Space, radius: number): number[] | undefined {
  const trace = (matrix: readonly Vector[]) => matrix.reduce((sum, row, i) => sum + row[i], 0);
  const { hessian } = model.pieceAt(centre.values.map(() => 0));
  const natural = norm(gradientOf(centre)) / radius;
  if (!(natural > 0)) return undefined;
  const lengthOf = (values?: Vector) => (values ? largestChange(centre.values, values) : Infinity);
  const flat = linearised(space, centre.values);
  let low = Math.max((LEAST_DAMPING * trace(hessian)) / trace(space.metric), 1e-3 * natural);
  let high = Math.max(1e3 * natural, 10 * low);
  let best: number[] | undefined;
  for (let round = 0, damping = low; round < 9; round++, damping = Math.sqrt(low * high)) {
    const values = minimiseModel(model, centre.values, flat, damping);
    const length = lengthOf(values);
    if (length > radius) low = damping;
    else [best, high] = [values, damping];
    if (length <= radius && (round === 0 || length > 0.85 * radius)) break;
  }
  if (best && keepsLimits(space.limits(best))) return best;
  for (const factor of [1, 3, 10, 100]) {
    const values = minimiseModel(model, centre.values, space, factor * high);
    if (lengthOf(values) <= OVERSHOOT * radius) return values;
  }
  return undefined;
}

/** The model is quadratic in pieces: minimise the present piece, and move towards that answer while it helps. */
function minimiseModel(model: LocalModel, from: Vector, space: Space, damping: number): number[] | undefined {
  const cost = (step: Vector) => model.valueAt(step) + (damping / 2) * dot(step, multiply(space.metric, step));
  let step = from.map(() => 0);
  let kept: { values: number[]; cost: number } | undefined;
  for (let round = 0; round < 8; round++) {
    const { hessian, gradient } = model.pieceAt(step);
    const damped = hessian.map((row, i) => row.map((entry, j) => entry + damping * space.metric[i][j]));
    const values = feasibleStep(space, from, damped, gradient);
    if (!values) break;
    const [now, target] = [step, stepTo(from, values)];
    const tries = [1, 0.5, 0.25, 0.1].map((share) => now.map((value, i) => value + share * (target[i] - value)));
    const costs = tries.map(cost);
    const least = Math.min(...costs);
    if (kept && least > kept.cost - 1e-3 * Math.abs(kept.cost)) break;
    step = tries[costs.indexOf(least)];
    kept = { values: step.map((change, i) => from[i] + change), cost: least };
  }
  // Part of the way between two designs that keep curved limits need not keep them.
  return kept && nearestFeasible(space, kept.values);
}
