/** The wanted element size anywhere: the least of a ceiling and of sources, whose sizes grow with distance. */

const GROWTH = 0.3;

export class SizeField {
  readonly largest: number;
  readonly smallest: number;
  /** The size at a crease, which may be below `smallest`. */
  readonly finest: number;
  /** x, y, size */
  private readonly sources: number[] = [];

  constructor(smallest: number, largest: number, finest = smallest) {
    this.finest = finest;
    this.smallest = smallest;
    this.largest = largest;
  }

  /** Asks for a size at a point, no less than `floor`. A source that would change little is dropped. */
  add(x: number, y: number, size: number, floor = this.smallest): void {
    const wanted = Math.max(size, floor);
    if (wanted < 0.9 * this.largest && wanted < 0.9 * this.at(x, y)) this.sources.push(x, y, wanted);
  }

  at(x: number, y: number): number {
    const { sources } = this;
    let size = this.largest;
    for (let k = 0; k < sources.length; k += 3) {
      const room = size - sources[k + 2];
      const dx = GROWTH * (x - sources[k]);
      const dy = GROWTH * (y - sources[k + 1]);
      const squared = dx * dx + dy * dy;
      if (room > 0 && squared < room * room) size = sources[k + 2] + Math.sqrt(squared);
    }
    return size;
  }
}
