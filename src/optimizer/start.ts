/** The design that a search begins from, and gentler ones to fall back on. */
import type { Vector } from '../linalg/dense.ts';
import { SolveError } from '../model/errors.ts';
import { deriveStart } from '../param/auto-start.ts';
import type { DesignProblem, EvaluateOptions, Evaluation } from './design-problem.ts';
import { withinLimits } from './space.ts';
import { evaluateOrExplain, reachesEnd, STOPPED_BY_LAP } from './trial.ts';

/** Shares of the automatic start's relief and stroke. */
const GENTLER_SHARES = [0.6, 0.3, 0.1];

/** Only dies that move in y have them. */
export function* gentlerStarts(problem: DesignProblem): Generator<Vector> {
  if (problem.variables.some(({ chain }) => chain?.endsWith('.y')))
    for (const share of GENTLER_SHARES) yield gentlerStart(problem, share);
}

/** The automatic start, flatter and closed less far. Fixed points, bounds and the other variables are kept. */
function gentlerStart(problem: DesignProblem, share: number): Vector {
  const { billet, stages, analysis, symmetry } = problem.process;
  const values = problem.variables.map(({ value, chain, dies }) => {
    const change = chain?.endsWith('.y') ? dies[0] : undefined;
    const shape = change && stages[change.stage][change.side]?.shape;
    if (change?.kind !== 'points' || shape?.kind !== 'spline') return value;
    const heights = deriveStart({
      part: problem.target.path,
      billet: billet.outline,
      axisymmetric: analysis === 'axisymmetric',
      midplane: symmetry.midplane,
      side: change.side,
      xs: shape.points.map(([x]) => x),
      progress: share * Math.min((change.stage + 1) / (stages.length - 1), 1),
    });
    return heights[change.motion.findIndex(([, rise]) => rise === 1)];
  });
  return withinLimits(problem, values) ?? values;
}

export interface Start {
  readonly start: Evaluation;
  /** Why each other start that was tried could not be forged. */
  readonly failures: readonly string[];
  readonly warnings: readonly string[];
}

/**
 * The given start or, if that cannot be forged to the end, the first gentler one that can. If none can, a given start
 * that a lap stopped is still a result, and shows where the metal folds.
 */
export function forgeStart(problem: DesignProblem, wanted: Vector, options: EvaluateOptions): Start {
  const given = forgeGiven(problem, wanted, options);
  if (!(given instanceof SolveError) && reachesEnd(given)) return { start: given, failures: [], warnings: [] };
  const cause = given instanceof SolveError ? given.message : STOPPED_BY_LAP;
  const failures: string[] = [];
  for (const values of gentlerStarts(problem)) {
    const start = evaluateOrExplain(problem, values, options);
    if (typeof start !== 'string') {
      const warning = `The starting dies could not be forged (${cause}), so the search began from flatter ones.`;
      return { start, failures: [cause, ...failures], warnings: [warning] };
    }
    failures.push(start);
  }
  if (given instanceof SolveError) throw given;
  const warning =
    'Neither the starting dies nor flatter ones could be forged to the end, so there was no search; try a lower, thicker billet.';
  return { start: given, failures, warnings: [warning] };
}

/** Bad input is thrown: no other start may hide it. */
function forgeGiven(problem: DesignProblem, values: Vector, options: EvaluateOptions): Evaluation | SolveError {
  try {
    return problem.evaluate(values, options);
  } catch (error) {
    if (error instanceof SolveError) return error;
    throw error;
  }
}
