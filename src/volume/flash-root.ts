/** Where a die's cavity ends and its flash begins, found from the die's own shape, since it may have been drawn by hand. */
import { distance, type Point } from '../geometry/path.ts';

/** A dense polyline of an upper die that runs towards +x; other dies and sides are mirrored to look like it. */
export type DieLine = readonly Point[];

/** Radians: the least turn that counts as rounding, the turn back that ends it, and the steepest land or chamfer. */
const [TURN, TURN_BACK, STEEPEST_CHAMFER] = [0.01, 0.05, 0.9];

/** The index of the land: the die's lowest point between the part's `edge` and the gutter or the `tip` of the metal. */
export function landOf(die: DieLine, edge: number, tip: number, tolerance: number): number {
  let land = die.findIndex(([x]) => x >= edge);
  for (let k = land; k < die.length && die[k][0] <= tip && die[k][1] <= die[land][1] + tolerance; k++)
    if (die[k][1] < die[land][1]) land = k;
  return land;
}

/**
 * The index of the cavity's last point. From the land inwards the die steepens round the land radius, and the cavity
 * begins where it stops doing so: at a wall longer than `straight`, or where it curves the other way.
 * Over a thin or rounded edge the land itself reaches in, as far as `overlap`.
 */
export function cavityEnd(die: DieLine, land: number, edge: number, overlap: number, straight: number): number {
  let [end, steepest, run] = [land, -Infinity, 0];
  for (let k = land; k > 0 && run <= straight; k--) {
    const [[outerX, outerY], [x, y]] = [die[k], die[k - 1]];
    const slope = Math.atan2(y - outerY, outerX - x);
    if (slope < steepest - TURN_BACK) break;
    run += distance(die[k], die[k - 1]);
    if (slope > steepest + TURN) [end, steepest, run] = [k, slope, 0];
    if (x > edge ? slope < STEEPEST_CHAMFER : x > edge - overlap && slope < TURN_BACK) [end, run] = [k - 1, 0];
  }
  return end;
}
