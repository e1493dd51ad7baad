/** Starts to fall back on when the given dies cannot be forged. */
import type { Vector } from '../linalg/dense.ts';
import { deriveStart } from '../param/auto-start.ts';
import type { DesignProblem } from './design-problem.ts';
import { withinLimits } from './space.ts';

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
