/** Die faces and sections as heights over x. */
import { distance, type Point } from './path.ts';

/** Points in rising x; it runs on level beyond both ends. */
export type Profile = readonly Point[];

export interface Cavity {
  readonly upper: Profile;
  /** The midplane, if there is one. */
  readonly lower: Profile;
}

export interface Span {
  readonly left: number;
  readonly right: number;
}

export function heightAt(profile: Profile, x: number): number {
  let [low, high] = [0, profile.length - 1];
  if (x <= profile[low][0]) return profile[low][1];
  if (x >= profile[high][0]) return profile[high][1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (profile[middle][0] <= x) low = middle;
    else high = middle;
  }
  const [[ax, ay], [bx, by]] = [profile[low], profile[high]];
  return ay + ((by - ay) * (x - ax)) / (bx - ax);
}

export const clipped = (profile: Profile, { left, right }: Span): Point[] => [
  [left, heightAt(profile, left)],
  ...profile.filter(([x]) => x > left && x < right),
  [right, heightAt(profile, right)],
];

/** Anticlockwise, cut upright at both ends. */
export function shapeBetween({ upper, lower }: Cavity, span: Span): Point[] {
  const points = [...clipped(lower, span), ...clipped(upper, span).reverse()];
  const apart = 1e-6 * (span.right - span.left);
  return points.filter((point, i) => distance(point, points[(i + 1) % points.length]) > apart);
}

/** The least value in a range at which a condition, false below and true above, holds. */
export function firstWhere(holds: (value: number) => boolean, low: number, high: number): number {
  for (let halving = 0; halving < 40; halving++) {
    const middle = (low + high) / 2;
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return high;
}
