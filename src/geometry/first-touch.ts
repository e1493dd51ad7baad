/** Where a shape that moves along the press axis first meets a die. A die's face is a polyline from left to right. */
import type { Point } from './path.ts';
import { boundingBox, heightsAt, type Polygon } from './polygon.ts';

/** 1 for a die that lies above the metal, −1 for one below it. */
export type Above = 1 | -1;

/** A stretch of a face that lies along the press axis: a bore, a mandrel, a punch's shank. */
export interface UprightWall {
  /** Where it stands furthest out of the steel. */
  readonly x: number;
  readonly bottom: number;
  readonly top: number;
  /** 1 if the steel lies towards +x, −1 if towards −x. */
  readonly steel: 1 | -1;
}

/** An interference up to this share of the workpiece's whole width is rounding, or what contact lets metal sink in. */
const FIT = 5e-4;
/** The least ratio of an upright wall's height to its lean. */
const UPRIGHT = 200;

/** How much too large a workpiece may be, on each side, and still slide along an upright wall. */
export function fitTolerance(outline: Polygon, axis: boolean): number {
  const { left, right } = boundingBox(outline);
  return FIT * (axis ? 2 * right : right - left);
}

export function uprightWalls(face: readonly Point[], above: Above, fit: number): UprightWall[] {
  return face.slice(1).flatMap(([bx, by], k) => {
    const [ax, ay] = face[k];
    const [lean, height] = [Math.abs(bx - ax), Math.abs(by - ay)];
    if (lean > fit || height <= Math.max(fit, UPRIGHT * lean)) return [];
    const steel = above * (by - ay) < 0 ? 1 : -1;
    return [{ x: steel > 0 ? ax : bx, bottom: Math.min(ay, by), top: Math.max(ay, by), steel }];
  });
}

/** Moves the points that lie on a wall, or up to `fit` behind it, to just in front of it. */
export function clearOfWalls(points: Polygon, walls: readonly UprightWall[], fit: number): Polygon {
  const hair = 1e-6 * fit;
  return walls.reduce(
    (cleared, { x: wall, steel }) =>
      cleared.map(([x, y]): Point => {
        const behind = steel * (x - wall);
        return [behind > -hair && behind <= fit + hair ? wall - steel * hair : x, y];
      }),
    points,
  );
}

/** How far the deepest point lies, vertically, in a die; −Infinity if all pass it by. */
export function deepestPoint(points: Polygon, face: readonly Point[], above: Above, fit: number): number {
  const cleared = clearOfWalls(points, uprightWalls(face, above, fit), fit);
  let deepest = -Infinity;
  for (let k = 1; k < face.length; k++) {
    const [[ax, ay], [bx, by]] = [face[k - 1], face[k]];
    for (const point of cleared) {
      if (ax > point[0] === bx > point[0]) continue;
      deepest = Math.max(deepest, above * (point[1] - ay - ((by - ay) * (point[0] - ax)) / (bx - ax)));
    }
  }
  return deepest;
}

/** The same for a whole outline, its edges included. A snug fit slides along its wall. */
export function overlap(outline: Polygon, face: readonly Point[], above: Above, fit: number): number {
  const metal = clearOfWalls(outline, uprightWalls(face, above, fit), fit);
  let deepest = deepestPoint(outline, face, above, fit);
  for (const [x, y] of face.slice(1))
    for (const height of heightsAt(metal, x)) deepest = Math.max(deepest, above * (height - y));
  return deepest;
}
