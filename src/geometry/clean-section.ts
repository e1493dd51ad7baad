/** Outlines that may cross and touch, as rings that do neither, on a grid. */
import { alongOf, type Edge, edgesOf, gridUnion, nearPairs, sideOf } from './grid-union.ts';
import { distance, type Point } from './path.ts';
import { contains, type Polygon, polygonVolume } from './polygon.ts';

/** Whether two edges have any point in common, other than the corner between neighbours. */
function touches(rings: readonly Polygon[]): boolean {
  for (const [a, b] of nearPairs(edgesOf(rings))) {
    const [start, end] = [sideOf(a, b.from), sideOf(a, b.to)];
    const meet =
      a.to === b.from || b.to === a.from
        ? start === 0 && end === 0 && alongOf(a, b.to) <= alongOf(a, b.from)
        : start * end <= 0 && sideOf(b, a.from) * sideOf(b, a.to) <= 0;
    if (meet) return true;
  }
  return false;
}

/** Of rings that do not touch: whether those inside an odd number of others are the clockwise ones. */
const holesLieInside = (rings: readonly Polygon[]): boolean =>
  rings.every((ring) => {
    const around = rings.filter((other) => other !== ring && contains(other, ...ring[0])).length;
    return Math.sign(polygonVolume(ring, false)) === (around % 2 ? -1 : 1);
  });

/** Corners that are visited twice, and those that touch the axis alone, which would be the tip of two cones. */
function pinchesOf(rings: readonly Polygon[], revolved: boolean): Point[] {
  const seen = new Set<string>();
  return rings.flatMap((ring) =>
    ring.filter((corner, k) => {
      const offAxis = [1, ring.length - 1].every((step) => ring[(k + step) % ring.length][0] > 0);
      return seen.size === seen.add(corner.join()).size || (revolved && corner[0] === 0 && offAxis);
    }),
  );
}

/** In steps of the grid: half the width of the squares that join the metal at pinches, for each try. */
const JOINTS = [2, 3, 5, 8, 13, 21, 34];

/**
 * What anticlockwise `outlines` cover, as anticlockwise rings and clockwise ones round holes, with corners on multiples
 * of `step`. A section that is `revolved` ends at x = 0. There are no rings if they cannot be kept from touching.
 */
export function cleanSection(outlines: readonly Polygon[], step: number, revolved: boolean): Polygon[] {
  const onGrid = (x: number, y: number): Point => [Math.round(revolved ? Math.max(x, 0) : x) + 0, Math.round(y) + 0];
  const isClean = (rings: readonly Polygon[]) =>
    pinchesOf(rings, revolved).length === 0 && !touches(rings) && holesLieInside(rings);
  const squareAt = ([x, y]: Point, half: number): Polygon => [
    onGrid(x - half, y - half),
    onGrid(x + half, y - half),
    onGrid(x + half, y + half),
    onGrid(x - half, y + half),
  ];
  const stripAlong = ({ from, to }: Edge, half: number): Polygon => {
    const scale = half / distance(from, to);
    const [x, y] = [scale * (from[1] - to[1]), scale * (to[0] - from[0])];
    const aside = ([px, py]: Point, side: number) => onGrid(px + side * x, py + side * y);
    return [aside(from, -1), aside(to, -1), aside(to, 1), aside(from, 1)];
  };
  let rings: Polygon[] = outlines.map((outline) => outline.map(([x, y]) => onGrid(x / step, y / step)));
  if (!isClean(rings)) rings = gridUnion(rings);
  for (const half of JOINTS) {
    if (isClean(rings)) return rings.map((ring) => ring.map(([x, y]): Point => [x * step, y * step]));
    const pinches = pinchesOf(rings, revolved);
    // A pinch that outlasts its square is the tip of a sliver narrower than the grid, which is widened or filled.
    const slivers =
      half === JOINTS[0] ? [] : edgesOf(rings).filter(({ from, to }) => pinches.includes(from) || pinches.includes(to));
    const joints = [...pinches, ...slivers.flatMap(({ from, to }) => [from, to])].map((at) => squareAt(at, half));
    rings = gridUnion([...rings, ...joints, ...slivers.map((edge) => stripAlong(edge, half))]);
  }
  return [];
}
