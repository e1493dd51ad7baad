/** A shape as upright strips, and the shapes between two others if every strip keeps its share of the volume. */
import type { Point } from './path.ts';
import { boundingBox, heightsAt, type Polygon } from './polygon.ts';
import { type Cavity, heightAt, type Profile, shapeBetween } from './profile.ts';
import { between } from './polyline.ts';

const STRIPS = 240;

export class Strips implements Cavity {
  readonly upper: Profile;
  readonly lower: Profile;
  readonly left: number;
  readonly right: number;
  /** By x: the share of the volume that lies to its left. */
  private readonly shares: Profile;
  private readonly places: Profile;

  constructor(shape: Polygon, axisymmetric: boolean) {
    ({ left: this.left, right: this.right } = boundingBox(shape));
    const pitch = (this.right - this.left) / STRIPS;
    const cuts = Array.from({ length: STRIPS }, (_, k) => {
      const x = this.left + (k + 0.5) * pitch;
      const heights = heightsAt(shape, x);
      return { x, low: heights[0], high: heights[heights.length - 1] };
    });
    this.upper = cuts.map(({ x, high }) => [x, high]);
    this.lower = cuts.map(({ x, low }) => [x, low]);
    const sums = [0];
    for (const { x, low, high } of cuts) sums.push(sums[sums.length - 1] + (high - low) * (axisymmetric ? x : 1));
    this.shares = sums.map((sum, k) => [this.left + k * pitch, sum / sums[STRIPS]]);
    this.places = this.shares.map(([x, share]) => [share, x]);
  }

  /** Where a point would lie in another shape. */
  carry([x, y]: Point, other: Strips): Point {
    const there = heightAt(other.places, heightAt(this.shares, x));
    const [low, high] = [heightAt(this.lower, x), heightAt(this.upper, x)];
    const up = Math.min(1, Math.max(0, (y - low) / (high - low)));
    return [there, (1 - up) * heightAt(other.lower, there) + up * heightAt(other.upper, there)];
  }

  /** The shape that is this share of the way to another. */
  towards(other: Strips, share: number): Point[] {
    const moved = (point: Point) => between(point, this.carry(point, other), share);
    const span = { left: moved([this.left, 0])[0], right: moved([this.right, 0])[0] };
    return shapeBetween({ upper: this.upper.map(moved), lower: this.lower.map(moved) }, span);
  }
}
