/** Curves drawn in characters, for a terminal. */
import { evenPoints } from '../geometry/polyline.ts';
import type { Point } from '../geometry/path.ts';
import { boundingBox } from '../geometry/polygon.ts';

export interface Curve {
  readonly mark: string;
  readonly points: readonly Point[];
}

const COLUMNS = 96;

/** The curves' box fills the given rows; later curves cover earlier ones. */
export function textPlot(curves: readonly Curve[], rows: number): string[] {
  const { left, right, bottom, top } = boundingBox(curves.flatMap(({ points }) => points));
  const grid = Array.from({ length: rows }, () => new Array<string>(COLUMNS).fill(' '));
  for (const { mark, points } of curves) {
    const cells = points.map(([x, y]): Point => [
      ((COLUMNS - 1) * (x - left)) / (right - left),
      ((rows - 1) * (top - y)) / (top - bottom || 1),
    ]);
    for (const [column, row] of evenPoints(cells, 0.5)) grid[Math.round(row)][Math.round(column)] = mark;
  }
  const label = (value: number) => value.toFixed(1);
  return [
    ...grid.map((row, k) =>
      `${(k === 0 ? label(top) : k === rows - 1 ? label(bottom) : '').padStart(7)} |${row.join('')}`.trimEnd(),
    ),
    `${' '.repeat(9)}${label(left)}${`${label(right)} mm`.padStart(COLUMNS - label(left).length)}`,
  ];
}

/** The first column is set left, the others right. */
export function textTable(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, k) => Math.max(...rows.map((row) => row[k].length)));
  return rows.map((row) =>
    row
      .map((cell, k) => (k ? cell.padStart(widths[k]) : cell.padEnd(widths[k])))
      .join('  ')
      .trimEnd(),
  );
}
