/** Adds control points in the spans where finer detail would take most off the goal. */
import type { Point } from '../geometry/path.ts';
import { dot, multiply } from '../linalg/dense.ts';
import type { Process, Side } from '../model/process.ts';
import { SIDES } from '../model/variables.ts';
import { regathered } from '../param/gathered-points.ts';
import type { SplineDie } from '../param/spline-die.ts';
import { subdivided, withPointsIn } from '../param/spline-refinement.ts';
import { DesignProblem, type Evaluation } from './design-problem.ts';
import type { Goal } from './judge.ts';
import { LocalModel } from './search/local-model.ts';
import type { Searcher } from './searcher.ts';
import { withinLimits } from './space.ts';

const MOST_POINTS = 40;
/** Of a die's spans, each time. */
const SHARE = 0.3;

/** Dies whose points are fixed, bounded or held keep their numbering, and so their points. */
function reshaped(process: Process, reshape: (die: SplineDie, chain: string) => readonly Point[]): Process {
  const stages = process.stages.map((stage) => {
    const dies = SIDES.flatMap((side: Side) => {
      const die = stage[side];
      if (die?.shape.kind !== 'spline') return [];
      const { points, fixed, bounds, holdAxis } = die.shape;
      if (fixed.length || bounds.length || holdAxis || points.length >= MOST_POINTS) return [];
      return [
        [side, { ...die, shape: { ...die.shape, points: reshape(die.shape, `${stage.name}.${side}.y`) } }] as const,
      ];
    });
    return { ...stage, ...Object.fromEntries(dies) };
  });
  return { ...process, stages };
}

/** Dies that move along the normal get as many points as their present shape needs, where it needs them. */
export const withPointsRegathered = (process: Process): Process =>
  reshaped(process, ({ points, move }) => (move === 'normal' ? regathered(points) : points));

/** For dies that move in y, two forgings: one of the same curve with twice the points, which rates every span, and one of the richer die. */
export async function addPoints(searcher: Searcher, from: Evaluation, goal: Goal): Promise<Evaluation | undefined> {
  if (from.problem.variables.some(({ chain }) => chain?.endsWith('.n'))) {
    const gathered = new DesignProblem(withPointsRegathered(from.process));
    return searcher.attempt('direct', gathered, withinLimits(gathered, gathered.start) ?? gathered.start);
  }
  const doubled = new DesignProblem(reshaped(from.process, ({ points }) => subdivided(points)));
  if (doubled.variables.length === from.problem.variables.length || searcher.trialsLeft < 5) return undefined;
  const probe = await searcher.attempt('direct', doubled, doubled.start, false);
  if (!probe) return undefined;
  const { hessian, gradient } = new LocalModel({ ...goal(probe), values: probe.values }, []).pieceAt(
    probe.values.map(() => 0),
  );
  const damping = (0.1 * hessian.reduce((sum, row, i) => sum + row[i], 0)) / hessian.length;
  const richer = new DesignProblem(
    reshaped(from.process, ({ points }, chain) => {
      const gains = points.slice(1).map((_, span) => {
        // A bump that the coarse points cannot make.
        const shares = {
          [`${chain}${2 * span}`]: -0.5,
          [`${chain}${2 * span + 1}`]: 1,
          [`${chain}${2 * span + 2}`]: -0.5,
        };
        const bump = doubled.variables.map(({ name }) => shares[name] ?? 0);
        return { span, gain: dot(gradient, bump) ** 2 / (dot(bump, multiply(hessian, bump)) + damping || 1) };
      });
      const chosen = gains.sort((a, b) => b.gain - a.gain).slice(0, Math.ceil(SHARE * gains.length));
      return withPointsIn(
        points,
        chosen.filter(({ gain }) => gain > 0).map(({ span }) => span),
      );
    }),
  );
  return searcher.attempt('direct', richer, richer.start);
}
