/** A profile that stops in a wall may be a socket whose floor was left out, or an exit that was not opened. */
import { endPoint, EXIT_SLOPE, recedingEnds } from '../../geometry/die-exit.ts';
import type { Polygon } from '../../geometry/polygon.ts';
import { place } from '../../model/place.ts';
import { ABOVE, type Process } from '../../model/process.ts';
import { SIDES } from '../../model/variables.ts';

/** Warns where a stage's last `outline` lies within `near` of the floor that such a profile runs on as. */
export function closedExitWarnings(process: Process, index: number, outline: Polygon, near: number): string[] {
  const stage = process.stages[index];
  return SIDES.flatMap((side) => {
    const shape = stage[side]?.shape;
    if (shape?.kind !== 'profile') return [];
    return recedingEnds(shape.path, ABOVE[side], process.symmetry.axis, EXIT_SLOPE).flatMap((end) => {
      const [at, way] = [endPoint(shape.path, end), end === 'left' ? -1 : 1];
      const onFloor = outline.some(([x, y]) => way * (x - at[0]) > near && Math.abs(y - at[1]) < near);
      if (!onFloor || shape.exits?.includes(end)) return [];
      return [
        `In stage "${stage.name}" the metal presses on a floor that was not drawn: the ${side} die runs on level beyond its end at ${place(at)}. If that is an exit, give the die open: true; if not, draw the floor.`,
      ];
    });
  });
}
