/** The limits that only a forging can judge: loads, a stalled press, damage, temperature, and that each preform drops into the finisher. */
import { pathBox } from '../geometry/extent.ts';
import { boundingBox } from '../geometry/polygon.ts';
import type { DesignProblem } from './design-problem.ts';
import { times } from './measures/linear.ts';
import type { Figures } from './measures/measures.ts';
import type { Linear } from './search/problem.ts';

export interface ForgingLimit {
  /** As "finish.maxLoad". */
  readonly name: string;
  readonly limit: number;
  readonly figure: Linear;
  /** How far the figure is past the limit, as a share of the limit or, for a place, of the part's width. */
  readonly excess: Linear;
  /** The search aims this far inside the limit, since the figure moves by about so much from mesh to mesh. */
  readonly margin: number;
}

/** The margin of a limit on load, damage, strain variance, energy or wear. */
export const LIMIT_MARGIN = 0.02;

/** K: the excess of a temperature is a share of this. */
const TEMPERATURE_SCALE = 2000;

export function forgingLimits(
  { process, target }: Pick<DesignProblem, 'process' | 'target'>,
  measures: Figures,
): ForgingLimit[] {
  const { maxLoad, maxDamage, maxStrainVariance, maxEnergy, maxWear, fit, temperature } = process.optimize.constraints;
  const atMost = (name: string, figure: Linear, limit: number): ForgingLimit[] =>
    limit < Infinity ? [{ name, limit, figure, excess: times(figure, 1 / limit, -1), margin: LIMIT_MARGIN }] : [];
  const beyond = (name: string, figure: Linear, limit: number, way: number, scale: number): ForgingLimit[] => [
    { name, limit, figure, excess: times(figure, way / scale, (-way * limit) / scale), margin: 0.002 },
  ];
  const within = (name: string, figure: Linear, limit: number, way: number) =>
    beyond(name, figure, limit, way, target.width);
  // A billet that is itself wider than the part cannot be made to fit.
  const [part, billet] = [boundingBox(target.outline), pathBox(process.billet.outline)];
  const hasLeft = !process.symmetry.axis || part.left > 0;
  return [
    ...measures.stages.flatMap(({ peakLoad, opening, left, right }, index) => {
      const { name, press, upper } = process.stages[index];
      // A closed impression's own flash may lie on the next die's land.
      const hasFlash = upper.shape.kind === 'spline' && upper.shape.flash !== undefined;
      const fits = fit && !hasFlash && index < process.stages.length - 1;
      return [
        ...atMost(
          `${name}.maxLoad`,
          peakLoad,
          Math.min(maxLoad[index], press?.type === 'crank' ? press.ratedLoad : Infinity),
        ),
        ...(press
          ? beyond(`${name}.opening`, opening, process.optimize.fillTolerance, 1, 200 * process.optimize.fillTolerance)
          : []),
        ...(fits && billet.right < part.right ? within(`${name}.fit.outer`, right, part.right, 1) : []),
        ...(fits && hasLeft && billet.left > part.left ? within(`${name}.fit.inner`, left, part.left, -1) : []),
      ];
    }),
    ...atMost('maxDamage', measures.damage, maxDamage),
    ...atMost('maxStrainVariance', measures.strainVariance, maxStrainVariance),
    ...atMost('maxEnergy', measures.energy, maxEnergy),
    ...atMost('maxWear', measures.rubbing, maxWear),
    ...(temperature && measures.coldest
      ? beyond('temperature.least', measures.coldest, temperature[0], -1, TEMPERATURE_SCALE)
      : []),
    ...(temperature && measures.hottest
      ? beyond('temperature.most', measures.hottest, temperature[1], 1, TEMPERATURE_SCALE)
      : []),
  ];
}
