/** The open end of an extrusion die. Behind it the bore is relieved, so that the metal which has passed runs free. */
import { polylinePath } from './arcs.ts';
import type { Above } from './first-touch.ts';
import { type Path, type Point, tangentAt } from './path.ts';

export type End = 'left' | 'right';

/** A face that ends more steeply than this may have been meant as an exit. */
export const EXIT_SLOPE = 1;

export const endPoint = (face: Path, end: End): Point => (end === 'left' ? face[0].from : face[face.length - 1].to);

/** The ends at which a face leads away from the metal, with a slope of more than `leastSlope`. None lies on an axis. */
export function recedingEnds(face: Path, above: Above, axis: boolean, leastSlope = 1e-6): End[] {
  return (['left', 'right'] as const).filter((end) => {
    const [dx, dy] = end === 'left' ? tangentAt(face[0], 0) : tangentAt(face[face.length - 1], 1);
    const receding = above * (end === 'left' ? -dy : dy);
    return receding > leastSlope * Math.abs(dx) && !(axis && endPoint(face, end)[0] <= 0);
  });
}

/** From an open end: a step back into the steel, and then `length` along the press axis. */
export function relief([x, y]: Point, end: End, above: Above, step: number, length: number): [Point, Point] {
  const behind = end === 'left' ? x + step : x - step;
  return [
    [behind, y],
    [behind, y + above * length],
  ];
}

/** The face with a pocket beyond each exit, so that a ball mill of this diameter cuts the land to its very end. */
export function throughExits(face: Path, exits: readonly End[], above: Above, diameter: number, axis: boolean): Path {
  const pocket = (end: End): Point[] => {
    if (!exits.includes(end)) return [];
    const [x, y] = endPoint(face, end);
    const across = end === 'right' ? x + diameter : Math.max(x - diameter, axis ? 0 : -Infinity);
    return [
      [x, y],
      [x, y + above * diameter],
      [across, y + above * diameter],
    ];
  };
  return [...polylinePath(pocket('left').reverse()), ...face, ...polylinePath(pocket('right'))];
}

/** A face's polyline turns back in x only at a relief, which is how a stored result shows an open end. */
export function endsInRelief(face: readonly Point[], end: End): boolean {
  const [way, [x]] = end === 'left' ? [1, face[0]] : [-1, face[face.length - 1]];
  return face.some((point) => way * (x - point[0]) > 1e-6);
}
