/**
 * The union of polygons whose corners are whole numbers below 2^24, by snap rounding. Every test is exact, so edges may
 * lie along each other or double back, as those of folded metal do; Clipper then loses area, or never ends.
 */
import type { Point } from './path.ts';
import { boundingBox, type Box, type Polygon } from './polygon.ts';

export interface Edge extends Box {
  readonly from: Point;
  readonly to: Point;
}

export const edgesOf = (rings: readonly Polygon[]): Edge[] =>
  rings.flatMap((ring) =>
    ring.map((from, k) => {
      const to = ring[(k + 1) % ring.length];
      return { from, to, ...boundingBox([from, to]) };
    }),
  );

/** Positive if the point is on the left. */
export const sideOf = ({ from, to }: Pick<Edge, 'from' | 'to'>, [x, y]: Point): number =>
  (to[0] - from[0]) * (y - from[1]) - (to[1] - from[1]) * (x - from[0]);

/** How far the point lies along the edge, times its length. */
export const alongOf = ({ from, to }: Edge, [x, y]: Point): number =>
  (to[0] - from[0]) * (x - from[0]) + (to[1] - from[1]) * (y - from[1]);

/** The pairs of edges whose boxes meet. */
export function* nearPairs(edges: readonly Edge[]): Generator<[Edge, Edge]> {
  const sorted = edges.toSorted((a, b) => a.left - b.left);
  for (const [i, a] of sorted.entries())
    for (let j = i + 1; j < sorted.length && sorted[j].left <= a.right; j++)
      if (sorted[j].bottom <= a.top && a.bottom <= sorted[j].top) yield [a, sorted[j]];
}

/** The grid point nearest to where two edges cross; halves round up. */
function crossingOf(a: Edge, b: Edge): Point[] {
  const [start, end] = [sideOf(b, a.from), sideOf(b, a.to)];
  if (start * end >= 0 || sideOf(a, b.from) * sideOf(a, b.to) >= 0) return [];
  const [near, far] = [start, end].map((side) => BigInt(Math.abs(side)));
  const rounded = (k: 0 | 1) => {
    const [twice, over] = [2n * (BigInt(a.from[k]) * far + BigInt(a.to[k]) * near) + near + far, 2n * (near + far)];
    return Number(twice / over) - (twice % over < 0n ? 1 : 0);
  };
  return [[rounded(0), rounded(1)]];
}

/** Whether the edge passes through the square of all that rounds to the point. */
function passes(edge: Edge, point: Point): boolean {
  const { from, to, left, right, bottom, top } = edge;
  if (point[0] < left || point[0] > right || point[1] < bottom || point[1] > top) return false;
  const side = sideOf(edge, point);
  const beyond = 2 * Math.abs(side) - (right - left) - (top - bottom);
  return beyond < 0 || (beyond === 0 && side * (to[1] - from[1]) < 0);
}

interface Piece {
  readonly from: Point;
  readonly to: Point;
  /** How often the outlines run along it, less how often they run back. */
  readonly count: number;
}

/** Each edge is led through the corners and crossings that it passes, so that pieces meet only at their ends. */
function piecesOf(edges: readonly Edge[]): Piece[] {
  const crossings = [...nearPairs(edges)].flatMap(([a, b]) => crossingOf(a, b));
  const points = [...new Map([...edges.map(({ from }) => from), ...crossings].map((at) => [at.join(), at])).values()];
  const pieces = new Map<string, Piece>();
  for (const edge of edges) {
    const route = points.filter((point) => passes(edge, point)).sort((a, b) => alongOf(edge, a) - alongOf(edge, b));
    route.slice(1).forEach((next, k) => {
      const rises = (next[1] - route[k][1] || next[0] - route[k][0]) > 0;
      const [from, to] = rises ? [route[k], next] : [next, route[k]];
      const name = [from, to].join();
      pieces.set(name, { from, to, count: (pieces.get(name)?.count ?? 0) + (rises ? 1 : -1) });
    });
  }
  return [...pieces.values()].filter(({ count }) => count !== 0);
}

/** What anticlockwise outlines cover: anticlockwise rings, and clockwise ones round holes. They may share corners. */
export function gridUnion(outlines: readonly Polygon[]): Polygon[] {
  const pieces = piecesOf(edgesOf(outlines));
  const leaving = new Map<Point, Point[]>();
  for (const { from, to, count } of pieces) {
    // Just above the piece's middle and just to its right: on the right of one that rises, on the left of a level one.
    const middle: Point = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
    let winding = 0;
    for (const other of pieces)
      if (other.from[1] <= middle[1] && middle[1] < other.to[1] && sideOf(other, middle) > 0) winding += other.count;
    const onLeft = from[1] === to[1] ? winding : winding + count;
    if (onLeft > 0 === onLeft - count > 0) continue;
    const [start, end] = onLeft > 0 ? [from, to] : [to, from];
    leaving.set(start, [...(leaving.get(start) ?? []), end]);
  }
  const rings: Point[][] = [];
  for (const ends of leaving.values())
    while (ends.length > 0) {
      const ring: Point[] = [];
      for (let next = ends.pop(); next; next = leaving.get(next)?.pop()) ring.push(next);
      rings.push(ring);
    }
  return rings;
}
