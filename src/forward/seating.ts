/** How steadily a workpiece lies on a die. */
import { fitTolerance, overlap } from '../geometry/first-touch.ts';
import type { Point } from '../geometry/path.ts';
import { centroidOf, type Polygon } from '../geometry/polygon.ts';
import type { Symmetry } from '../model/process.ts';
import type { StageResult } from '../model/result.ts';
import { movePoints } from './placement.ts';

/** Degrees; beyond it the measure stops. */
export const STEADY_TILT = 15;

const mirrored = (points: readonly Point[], [byX, byY]: Point): Point[] =>
  points.map(([x, y]): Point => [byX * x, byY * y]).reverse();

/**
 * The tilt, in whole degrees, from which the workpiece falls back into its seat on the lower die: up to there its
 * centre of mass rises, whichever way it is tipped. A revolved workpiece is judged by its section.
 */
export function tippingAngle(
  { startOutline, upperDie, lowerDie }: Pick<StageResult, 'startOutline' | 'upperDie' | 'lowerDie'>,
  { axis, midplane }: Symmetry,
  axisymmetric: boolean,
): number {
  const half = lowerDie ?? upperDie.map(([x, y]): Point => [x, -y]);
  const inner = axis ? [...mirrored(half, [-1, 1]), ...half] : half;
  const far = 10 * (inner[inner.length - 1][0] - inner[0][0]);
  const die: Point[] = [[inner[0][0] - far, inner[0][1]], ...inner, [inner[0][0] + far, inner[inner.length - 1][1]]];
  const below: Polygon = midplane ? mirrored(startOutline, [1, -1]) : startOutline;
  const [x, y] = centroidOf(startOutline, axisymmetric);
  const centre: Point = [axis ? 0 : x, midplane ? 0 : y];
  const pieces = (axis ? [below, mirrored(below, [-1, 1])] : [below]).map((piece) =>
    movePoints(piece, { angle: 0, x: -centre[0], y: -centre[1] }),
  );
  const fit = fitTolerance(startOutline, axis);
  const heightAt = (degrees: number) => {
    const move = { angle: (degrees * Math.PI) / 180, x: centre[0], y: 0 };
    return Math.max(...pieces.map((piece) => overlap(movePoints(piece, move), die, -1, fit)));
  };
  const [one, other] = (axis ? [1] : [1, -1]).map((way) => {
    // A dip within the fit is the mesh's facets.
    for (let tilt = 1, highest = heightAt(0), at = 0; tilt <= STEADY_TILT; tilt++) {
      const height = heightAt(way * tilt);
      if (height < highest - fit) return at;
      if (height > highest) [highest, at] = [height, tilt];
    }
    return STEADY_TILT;
  });
  return axis ? one : Math.min(one, other);
}
