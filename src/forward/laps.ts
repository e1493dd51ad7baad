/** Keeps the list of laps, and carries each with the metal so that it is known where it ends up. */
import { distance, type Point } from '../geometry/path.ts';
import type { Fold } from '../remesh/weld.ts';
import type { Forging, Observer } from './forging.ts';
import { Tracers } from './tracers.ts';

export interface TrackedLap {
  readonly stage: number;
  /** Of the modelled die, from first touch. */
  readonly travel: number;
  readonly formedAt: Point;
  /** The length of the seam when last it grew. */
  depth: number;
}

export class LapTracker implements Observer {
  readonly laps: TrackedLap[] = [];
  /** Root and mouth of each lap in turn. */
  private readonly tracers = new Tracers();

  note(forging: Forging, folds: readonly Pick<Fold, 'root' | 'mouth'>[]): void {
    if (!folds.length) return;
    const ends = this.tracers.points(forging);
    for (const { root, mouth } of folds) {
      const near = (point: Point) =>
        Math.min(distance(point, root), distance(point, mouth)) < forging.first.scales.leastLap;
      const known = this.laps.findIndex((_, k) => near(ends[2 * k + 1]) || near(ends[2 * k]));
      if (known < 0) {
        this.laps.push({
          stage: forging.stageIndex,
          travel: forging.firstOpening - forging.opening,
          formedAt: root,
          depth: distance(root, mouth),
        });
        ends.push(root, mouth);
      } else {
        ends[2 * known + 1] = mouth;
        this.laps[known].depth = Math.max(this.laps[known].depth, distance(ends[2 * known], mouth));
      }
    }
    this.tracers.place(forging, ends);
  }

  /** Root and mouth of each lap, now. */
  seams(forging: Forging): [Point, Point][] {
    const ends = this.tracers.points(forging);
    return this.laps.map((_, k) => [ends[2 * k], ends[2 * k + 1]]);
  }

  remeshing(forging: Forging): void {
    this.tracers.lift(forging);
  }

  remeshed(forging: Forging): void {
    this.tracers.land(forging);
  }
}
