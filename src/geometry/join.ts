/** Loose lines and arcs, in any order and direction, joined into chains. */
import { segmentThrough, sweepOf } from './arcs.ts';
import { distance, type Path, type Point, type Segment } from './path.ts';

export interface Chain<Label> {
  /** Empty if it branches. */
  readonly path: Path;
  readonly closed: boolean;
  readonly labels: readonly Label[];
  readonly segments: Path;
  /** A place where three or more lines meet. */
  readonly branch?: Point;
  /** What led to loose ends and was taken off, from each end inwards. */
  readonly spurs?: readonly Path[];
}

export interface Joint<Label> {
  readonly point: Point;
  readonly edges: Set<Edge<Label>>;
}

export interface Edge<Label> {
  readonly from: Joint<Label>;
  readonly to: Joint<Label>;
  readonly sweep: number;
  readonly label: Label;
}

/** Numbers repeat after this many cells, which keeps them exact however far out a drawing lies. */
const PERIOD = 2 ** 26;
const cellNumber = (column: number, row: number): number => (column & (PERIOD - 1)) + PERIOD * (row & (PERIOD - 1));

/** Of the square, `size` wide, that a point lies in. A number is looked up much faster than a text. */
export const cellOf = ([x, y]: Point, size: number): number => cellNumber(Math.round(x / size), Math.round(y / size));

/** Lines that are drawn twice count once. */
export function connect<Label>(pieces: readonly (readonly [Segment, Label])[], tolerance: number): Joint<Label>[] {
  const cells = new Map<number, Joint<Label>[]>();
  const jointAt = (point: Point): Joint<Label> => {
    const [column, row] = [Math.round(point[0] / tolerance), Math.round(point[1] / tolerance)];
    for (let i = 0; i < 9; i++) {
      const cell = cells.get(cellNumber(column + (i % 3) - 1, row + Math.floor(i / 3) - 1));
      const near = cell?.find((joint) => distance(joint.point, point) <= tolerance);
      if (near) return near;
    }
    const joint = { point, edges: new Set<Edge<Label>>() };
    const key = cellNumber(column, row);
    if (!cells.get(key)?.push(joint)) cells.set(key, [joint]);
    return joint;
  };
  let last: Joint<Label> | undefined;
  for (const [segment, label] of pieces) {
    // Most pieces start exactly where the one before ended.
    const from = last && distance(last.point, segment.from) === 0 ? last : jointAt(segment.from);
    const [to, sweep] = [(last = jointAt(segment.to)), sweepOf(segment)];
    const fewer = from.edges.size < to.edges.size ? from.edges : to.edges;
    const repeats = (edge: Edge<Label>) =>
      (edge.from === from && edge.to === to && Math.abs(edge.sweep - sweep) < 1e-4) ||
      (edge.from === to && edge.to === from && Math.abs(edge.sweep + sweep) < 1e-4);
    if (from === to || (fewer.size < 16 && [...fewer].some(repeats))) continue;
    const edge = { from, to, sweep, label };
    from.edges.add(edge);
    to.edges.add(edge);
  }
  return [...cells.values()].flat();
}

const otherEnd = <Label>(edge: Edge<Label>, joint: Joint<Label>) => (edge.from === joint ? edge.to : edge.from);

/** Takes off every edge that leads to a loose end, and returns them. */
export function pruneSpurs<Label>(joints: readonly Joint<Label>[]): Path[] {
  return joints.flatMap((end) => {
    const spur: Segment[] = [];
    for (let joint = end; joint.edges.size === 1;) {
      const [edge] = joint.edges;
      const next = otherEnd(edge, joint);
      spur.push(segmentThrough(joint.point, next.point, edge.from === joint ? edge.sweep : -edge.sweep));
      joint.edges.clear();
      next.edges.delete(edge);
      joint = next;
    }
    return spur.length ? [spur] : [];
  });
}

function chainOf<Label>(group: readonly Joint<Label>[]): Chain<Label> {
  const edges = [...new Set(group.flatMap((joint) => [...joint.edges]))];
  const labels = [...new Set(edges.map(({ label }) => label))];
  const segments = edges.map(({ from, to, sweep }) => segmentThrough(from.point, to.point, sweep));
  const branch = group.find((joint) => joint.edges.size > 2)?.point;
  if (branch) return { path: [], closed: false, labels, segments, branch };
  const end = group.find((joint) => joint.edges.size === 1);
  const path: Segment[] = [];
  for (let joint = end ?? edges[0].from; joint.edges.size > 0;) {
    const [edge] = joint.edges;
    const next = otherEnd(edge, joint);
    path.push(segmentThrough(joint.point, next.point, edge.from === joint ? edge.sweep : -edge.sweep));
    joint.edges.delete(edge);
    next.edges.delete(edge);
    joint = next;
  }
  return { path, closed: !end, labels, segments };
}

/** Ends within `tolerance` of each other become one. Each piece's label, such as its layer, is kept with its chain. */
export function joinSegments<Label>(pieces: readonly (readonly [Segment, Label])[], tolerance: number): Chain<Label>[] {
  const chains: Chain<Label>[] = [];
  for (const start of connect(pieces, tolerance)) {
    // Making a chain uses up its edges, except where it branches.
    if (start.edges.size === 0) continue;
    const reached = new Set([start]);
    for (const joint of reached) for (const edge of joint.edges) reached.add(otherEnd(edge, joint));
    const group = [...reached];
    // Leaders and overshoots go, but only from a group that has a loop to be left with.
    const hasLoop = group.reduce((ends, { edges }) => ends + edges.size, 0) >= 2 * group.length;
    const spurs = hasLoop ? pruneSpurs(group) : [];
    chains.push({ ...chainOf(group), spurs });
    for (const joint of reached) joint.edges.clear();
  }
  return chains;
}
