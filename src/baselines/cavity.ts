/** The space between two dies as two height profiles, and the metal that fills it. */
import { meshScales } from '../forward/scales.ts';
import { facePolyline, toolsOf } from '../forward/tools.ts';
import { pathBox } from '../geometry/extent.ts';
import { distance, pathVolume, type Point, samplePath } from '../geometry/path.ts';
import { boundingBox, type Polygon, polygonVolume } from '../geometry/polygon.ts';
import type { Process } from '../model/process.ts';

/** Points in rising x; it runs on level beyond both ends. */
export type Profile = readonly Point[];

export interface Cavity {
  readonly upper: Profile;
  /** The midplane, if there is one. */
  readonly lower: Profile;
}

export interface Span {
  readonly left: number;
  readonly right: number;
}

export function heightAt(profile: Profile, x: number): number {
  let [low, high] = [0, profile.length - 1];
  if (x <= profile[low][0]) return profile[low][1];
  if (x >= profile[high][0]) return profile[high][1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (profile[middle][0] <= x) low = middle;
    else high = middle;
  }
  const [[ax, ay], [bx, by]] = [profile[low], profile[high]];
  return ay + ((by - ay) * (x - ax)) / (bx - ax);
}

export const clipped = (profile: Profile, { left, right }: Span): Point[] => [
  [left, heightAt(profile, left)],
  ...profile.filter(([x]) => x > left && x < right),
  [right, heightAt(profile, right)],
];

/** Anticlockwise, cut upright at both ends. */
export function shapeBetween({ upper, lower }: Cavity, span: Span): Point[] {
  const points = [...clipped(lower, span), ...clipped(upper, span).reverse()];
  const apart = 1e-6 * (span.right - span.left);
  return points.filter((point, i) => distance(point, points[(i + 1) % points.length]) > apart);
}

/** The least value in a range at which a condition, false below and true above, holds. */
export function firstWhere(holds: (value: number) => boolean, low: number, high: number): number {
  for (let halving = 0; halving < 40; halving++) {
    const middle = (low + high) / 2;
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/** A stage's closed dies. */
export function cavityOf(process: Process, stage: number): Cavity {
  const [upper, lower] = toolsOf(process, process.stages[stage], meshScales(process)).map(({ drawn, side }): Profile =>
    side ? facePolyline(drawn, Infinity, -Infinity) : [[0, 0]],
  );
  return { upper, lower };
}

export const volumeOf = (process: Process, shape: Polygon): number =>
  polygonVolume(shape, process.analysis === 'axisymmetric');

export const billetVolume = (process: Process): number =>
  pathVolume(process.billet.outline, process.analysis === 'axisymmetric');

/** Of the modelled region, seen along the press axis. */
export const planArea = ({ analysis }: Pick<Process, 'analysis'>, { left, right }: Span): number =>
  analysis === 'axisymmetric' ? Math.PI * (right * right - left * left) : right - left;

/** Whether a span's left end is the axis, and so no edge of the metal. */
export const reachesAxis = ({ symmetry }: Pick<Process, 'symmetry'>, { left, right }: Span): boolean =>
  symmetry.axis && left <= 1e-9 * right;

/** Flash leaves the land as a sheet and does not fill the gutter. `sign` is 1 for an upper die. */
function withoutGutters(profile: Profile, { left, right }: Span, sign: 1 | -1): Profile {
  const sheet = (edge: number, outward: Point[]) => {
    let level = sign * heightAt(profile, edge);
    return outward.map(([x, y]): Point => [x, sign * (level = Math.min(level, sign * y))]);
  };
  return [
    ...sheet(left, profile.filter(([x]) => x < left).reverse()).reverse(),
    ...profile.filter(([x]) => x >= left && x <= right),
    ...sheet(
      right,
      profile.filter(([x]) => x > right),
    ),
  ];
}

/** The last stage's dies, filled by the billet's metal: the excess runs equally far onto each land. */
export function filledFinisher(process: Process): { shape: Point[]; span: Span; cavity: Cavity } {
  const edges = pathBox(process.part ?? process.billet.outline);
  const { upper, lower } = cavityOf(process, process.stages.length - 1);
  const metal = process.part
    ? { upper: withoutGutters(upper, edges, 1), lower: withoutGutters(lower, edges, -1) }
    : { upper, lower };
  const spanFor = (overhang: number): Span => ({
    left: reachesAxis(process, edges) ? 0 : Math.max(edges.left - overhang, process.symmetry.axis ? 0 : -Infinity),
    right: edges.right + overhang,
  });
  const [width, wanted] = [edges.right - edges.left, billetVolume(process)];
  const holdsBillet = (overhang: number) => volumeOf(process, shapeBetween(metal, spanFor(overhang))) >= wanted;
  const span = spanFor(firstWhere(holdsBillet, -width / 2, 100 * width));
  return { shape: shapeBetween(metal, span), span, cavity: metal };
}

/** The billet as a polygon, its middle at the height of `level`'s unless a midplane fixes it. */
export function billetBeside(process: Process, level: Polygon): Polygon {
  const { right, left, top, bottom } = boundingBox(level);
  const billet = samplePath(process.billet.outline, 1e-4 * (right - left));
  const own = boundingBox(billet);
  const lift = process.symmetry.midplane ? 0 : (top + bottom - own.top - own.bottom) / 2;
  return billet.map(([x, y]) => [x, y + lift]);
}
