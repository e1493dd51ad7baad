/** Open chains of points. */
import { distance, type Point } from './path.ts';

export const between = (a: Point, b: Point, share: number): Point => [
  a[0] + share * (b[0] - a[0]),
  a[1] + share * (b[1] - a[1]),
];

/** From the first point to each. */
export function lengthsAlong(line: readonly Point[]): number[] {
  let sum = 0;
  return line.map((point, i) => (sum += i ? distance(line[i - 1], point) : 0));
}

/** Points at even steps of at most `spacing`, both ends included. */
export function evenPoints(line: readonly Point[], spacing: number): Point[] {
  const lengths = lengthsAlong(line);
  const count = Math.ceil(lengths[lengths.length - 1] / spacing);
  let edge = 1;
  return Array.from({ length: count + 1 }, (_, k) => {
    const along = (k * lengths[lengths.length - 1]) / count;
    while (edge < line.length - 1 && lengths[edge] < along) edge++;
    return between(line[edge - 1], line[edge], (along - lengths[edge - 1]) / (lengths[edge] - lengths[edge - 1]) || 0);
  });
}
