/** The design that a search begins from, and gentler ones to fall back on. */
import type { Vector } from '../linalg/dense.ts';
import { SolveError } from '../model/errors.ts';
import { deriveStart } from '../param/auto-start.ts';
import type { DesignProblem, Evaluation } from './design-problem.ts';
import { withinLimits } from './space.ts';
import { evaluateOrExplain } from './trial.ts';

/** Shares of the automatic start's relief and stroke. */
export const GENTLER_SHARES = [0.6, 0.3, 0.1];

/** The automatic start, flatter and closed less far. Fixed points, bounds and the other variables are kept. */
export function gentlerStart(problem: DesignProblem, share: number): Vector {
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

/** The given start or, if that cannot be forged to the end, the first gentler one that can; and why the others failed. */
export function forgeStart(problem: DesignProblem): { start: Evaluation; failures: string[] } {
  // Only the given start can be bad input.
  let start = evaluateOrExplain(problem, problem.start, { film: true }, (error) => error instanceof SolveError);
  const failures: string[] = [];
  while (typeof start === 'string') {
    const share = GENTLER_SHARES.at(failures.push(start) - 1);
    if (!share)
      throw new SolveError(
        `neither the starting dies nor flatter ones could be forged (${failures[0]}); check the billet and the dies that are not splines`,
      );
    start = evaluateOrExplain(problem, gentlerStart(problem, share), { film: true });
  }
  return { start, failures };
}
