import { describe, expect, it } from 'vitest';
import { simulate } from '../../src/forward/simulate.ts';
import { DesignProblem } from '../../src/optimizer/design-problem.ts';
import { gradient } from '../../src/optimizer/gradient.ts';
import { optimize } from '../../src/optimizer/optimize.ts';
import { flatStart, processOf } from '../cases.ts';

const softening = (saturation, strainScale) => [
  'mesh.refine=0.4',
  'stages.0.upper.spline.points=4',
  `material={law: voce, y: 100, saturation: ${saturation}, strainScale: ${strainScale}}`,
];

describe('a law that softens', () => {
  it('has derivatives that agree with central differences', () => {
    const { relativeError, warnings } = gradient(processOf('h-axisymmetric', ...softening(20, 0.2)), true);
    expect(relativeError).toBeLessThan(1e-4);
    expect(warnings.join()).not.toMatch(/not exact/);
  });

  it('is forged the same with derivatives as without', () => {
    const process = processOf('h-axisymmetric', ...softening(20, 0.2));
    const { result } = new DesignProblem(process).forge(process, {});
    expect(result.stages[1].outline).toEqual(simulate(process).result.stages[1].outline);
  });

  // Between smooth platens uniform plane flow is in equilibrium, however unstable it is.
  it('warns where it makes the flow unstable', async () => {
    const process = processOf(
      'h-plane-strain',
      ...softening(50, 0.3),
      flatStart(17),
      'friction.m=0',
      'optimize.maxSimulations=1',
    );
    expect(gradient(process, false).warnings.join()).toMatch(/derivatives are not exact/);
    const { result } = await optimize(process);
    expect(result.warnings.join()).toMatch(/derivatives are not exact/);
  });
});
