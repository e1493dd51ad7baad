import { fileURLToPath } from 'node:url';
import { loadCase } from '../../dist/index.js';
import { simulate } from '../../dist/forward/simulate.js';
import { forge, loadAt, row } from './common.mjs';

const CASE = fileURLToPath(new URL('../../cases/extrusion.yaml', import.meta.url));

/** Günay's punch force after 2 mm, from an elastic-plastic code. `clearance` widens the container, mm. */
export const gunayExtrusion = (refines = [1, 2], clearance = 0) =>
  refines.map((refine) => {
    const bore = 8.964 + clearance;
    const { process } = loadCase(CASE, [
      `mesh.refine=${refine}`,
      `stages.0.upper.profile=[[0, 14], [${bore}, 14]]`,
      `stages.0.lower.profile=[[7.5, -2], [7.5, 0, 3], [${bore}, 5.464, 3], [${bore}, 18]]`,
    ]);
    const [stage] = simulate(process).result.stages;
    const fit = clearance ? `${clearance} mm of clearance` : 'exact fit';
    return row(`${fit}, refine ${refine}: force after 2 mm, N`, 29600, loadAt(stage, 2));
  });

const [BORE, EXIT, LAND, HALF_ANGLE, YIELD] = [10, 7, 2, Math.PI / 12, 100];
/** Of the billet, in the container at the end. */
const LEFT = 10;
const CONE = (BORE - EXIT) / Math.tan(HALF_ANGLE);

/**
 * Avitzur's upper bound on the steady pressure over the flow stress, from radial flow in the cone, with a `length` of
 * billet in the container: 2 f(α) ln(R/r) + (2/√3) [α/sin²α − cot α + m (cot α ln(R/r) + length/R + land/r)].
 */
function boundedPressure(m, length) {
  const [sin, cos] = [Math.sin(HALF_ANGLE), Math.cos(HALF_ANGLE)];
  const [k, root] = [Math.sqrt(11 / 12), Math.sqrt(1 - (11 / 12) * sin * sin)];
  const f = (1 - cos * root + Math.log((1 + k) / (k * cos + root)) / Math.sqrt(11 * 12)) / (sin * sin);
  const logRatio = Math.log(BORE / EXIT);
  const friction = m * ((cos / sin) * logRatio + length / BORE + LAND / EXIT);
  return 2 * f * logRatio + (2 / Math.sqrt(3)) * (HALF_ANGLE / (sin * sin) - cos / sin + friction);
}

/** Of a perfectly plastic rod whose nose is well clear of the die: the mean over the last 2 mm, over the flow stress. */
function steadyPressure(m, refine) {
  const [{ history }] = forge({
    format: 1,
    analysis: 'axisymmetric',
    material: { law: 'power', k: YIELD },
    friction: { law: 'shear', m },
    billet: {
      outline: [
        [0, 0],
        [EXIT, 0],
        [BORE, CONE],
        [BORE, CONE + LEFT + 8],
        [0, CONE + LEFT + 8],
      ],
    },
    mesh: { refine },
    stages: [
      {
        speed: 1,
        upper: { flat: CONE + LEFT },
        lower: {
          profile: [
            [EXIT, -LAND],
            [EXIT, 0],
            [BORE, CONE],
            [BORE, 40],
          ],
          open: true,
        },
      },
    ],
  }).stages;
  const end = history.at(-1).stroke;
  const loads = Array.from({ length: 20 }, (_, k) => loadAt({ history }, end - (k + 0.5) / 10));
  return loads.reduce((a, b) => a + b) / loads.length / (Math.PI * BORE * BORE * YIELD);
}

/** For each mesh: the smooth die's pressure between its two bounds, and what a friction factor of 0.1 adds to it. */
export const steadyExtrusion = (refines = [1, 2]) =>
  refines.flatMap((refine) => {
    const [smooth, rough] = [0, 0.1].map((m) => steadyPressure(m, refine));
    const [smoothBound, roughBound] = [0, 0.1].map((m) => boundedPressure(m, LEFT + 1));
    return [
      row(`refine ${refine}, smooth: against uniform work`, 2 * Math.log(BORE / EXIT), smooth),
      row(`refine ${refine}, smooth: against the upper bound`, smoothBound, smooth),
      row(`refine ${refine}: added by m = 0.1`, roughBound - smoothBound, rough - smooth),
    ];
  });
