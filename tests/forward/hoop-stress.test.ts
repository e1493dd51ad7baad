import { expect, it } from 'vitest';
import { meshBillet } from '../../src/forward/forge.ts';
import { largestDeviator } from '../../src/forward/stress.ts';
import { System } from '../../src/forward/system.ts';
import { Heap } from '../../src/linalg/heap.ts';
import { centresOf } from '../../src/remesh/mesh.ts';
import { processOf } from '../cases.ts';

// A ring that flows at u = r/2 + a/r, v = −y has the rates 1/2 − a/r² (radial), 1/2 + a/r² (hoop) and −1 (axial).
// Its largest deviatoric stress over the flow stress is ⅔ × the largest of them / the equivalent rate.
it.each([
  ['hoop stress of a ring that opens', 300],
  ['radial stress of a ring that closes', -300],
])('takes as the largest principal stress the %s', (_, a) => {
  const { mesh, position } = meshBillet(processOf('ring-test'));
  const system = new System(new Heap(), mesh, position, 0);
  system.middle.set(position);
  system.velocity.set(position.map((value, i) => (i % 2 ? -value : value / 2 + a / value)));
  system.formOperators(true);
  system.measureRates(0);
  const centres = centresOf(mesh, position);
  for (let e = 0; e < system.elementCount; e++) {
    const spread = Math.abs(a) / centres[2 * e] ** 2;
    const exact = ((2 / 3) * (1 / 2 + spread)) / Math.sqrt(1 + (4 / 3) * spread ** 2);
    expect(largestDeviator(system.records, e)).toBeCloseTo(exact, 2);
  }
});
