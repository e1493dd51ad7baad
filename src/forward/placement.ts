/** Sets the workpiece down at rest on the lower die. */
import { fitTolerance, overlap } from '../geometry/first-touch.ts';
import type { Point } from '../geometry/path.ts';
import { centroidOf, type Polygon, polygonVolume } from '../geometry/polygon.ts';

/** A turn about the origin, then a shift. */
export interface RigidMove {
  readonly angle: number;
  readonly x: number;
  readonly y: number;
}

/** A workpiece slides only on a slope steeper than this. */
const REST_FRICTION = 0.1;

export function movePoints(points: Polygon, { angle, x, y }: RigidMove): Point[] {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return points.map(([px, py]) => [cos * px - sin * py + x, sin * px + cos * py + y]);
}

/** Straight down, or, if the workpiece is `free` of any axis, rocking and sliding until its centre can sink no further. */
export function setDown(outline: Polygon, lower: readonly Point[], free: boolean): RigidMove {
  const fit = fitTolerance(outline, !free);
  const straight = { angle: 0, x: 0, y: overlap(outline, lower, -1, fit) };
  if (!free || straight.y === -Infinity) return straight;
  const [centreX, centreY] = centroidOf(outline);
  const size = Math.sqrt(polygonVolume(outline, false));
  const rest = (shift: number, angle: number) => {
    const [[x, y]] = movePoints([[centreX, centreY]], { angle, x: 0, y: 0 });
    const aloft = { angle, x: centreX + shift - x, y: -y };
    const height = overlap(movePoints(outline, aloft), lower, -1, fit);
    return { shift, angle, height, move: { ...aloft, y: height - y } };
  };
  let best = rest(0, 0);
  for (let step = 0.02, tries = 0; step > 1e-4 && tries < 200; tries++) {
    const now = best;
    const cost = (next: typeof now) =>
      next.height + REST_FRICTION * Math.abs(next.shift - now.shift) + 1e-3 * size * Math.abs(next.angle - now.angle);
    for (const slide of [-1, 0, 1]) {
      for (const rock of [-1, 0, 1]) {
        const next = slide || rock ? rest(now.shift + slide * step * size, now.angle + rock * step) : now;
        if (cost(next) < cost(best)) best = next;
      }
    }
    if (best === now) step /= 2;
  }
  return best.move;
}
