/** Plane affine maps, as block references apply them. */
import type { Point } from '../../geometry/path.ts';

/** The images of the x and y directions, and of the origin. */
export type Transform = readonly [x: Point, y: Point, origin: Point];

export const scaling = (x: number, y: number, origin: Point = [0, 0]): Transform => [[x, 0], [0, y], origin];

export const rotation = (angle: number, origin: Point): Transform => [
  [Math.cos(angle), Math.sin(angle)],
  [-Math.sin(angle), Math.cos(angle)],
  origin,
];

export const apply = ([u, v, origin]: Transform, [x, y]: Point): Point => [
  origin[0] + x * u[0] + y * v[0],
  origin[1] + x * u[1] + y * v[1],
];

/** The last acts first. */
export const compose = (...maps: Transform[]): Transform =>
  maps.reduce((outer, [u, v, origin]) => {
    const linear: Transform = [outer[0], outer[1], [0, 0]];
    return [apply(linear, u), apply(linear, v), apply(outer, origin)];
  });

/** 1 if circles stay circles, −1 if they do and are mirrored, 0 if they become ellipses. */
export function handOf([u, v]: Transform): number {
  const most = 1e-18 * (u[0] ** 2 + u[1] ** 2);
  const keeps = (hand: number) => (v[0] + hand * u[1]) ** 2 + (v[1] - hand * u[0]) ** 2 <= most;
  return keeps(1) ? 1 : keeps(-1) ? -1 : 0;
}
