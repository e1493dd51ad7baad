/** Exact profiles: chains of lines and circular arcs. */

export type Point = readonly [x: number, y: number];

export interface Line {
  readonly kind: 'line';
  readonly from: Point;
  readonly to: Point;
}

export interface Arc {
  readonly kind: 'arc';
  readonly from: Point;
  readonly to: Point;
  readonly centre: Point;
  readonly radius: number;
  /** Radians, anticlockwise positive. */
  readonly sweep: number;
}

export type Segment = Line | Arc;

/** Each segment starts where the one before ends; a closed path also ends where it starts. */
export type Path = readonly Segment[];

export const distance = (a: Point, b: Point): number => Math.sqrt((b[0] - a[0]) ** 2 + (b[1] - a[1]) ** 2);

export const startAngle = (arc: Arc): number => Math.atan2(arc.from[1] - arc.centre[1], arc.from[0] - arc.centre[0]);

export const segmentLength = (segment: Segment): number =>
  segment.kind === 'line' ? distance(segment.from, segment.to) : segment.radius * Math.abs(segment.sweep);

/** The point at the fraction t of a segment's length. */
export function pointAt(segment: Segment, t: number): Point {
  const { from, to } = segment;
  if (t === 0) return from;
  if (t === 1) return to;
  if (segment.kind === 'line') return [from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])];
  const angle = startAngle(segment) + t * segment.sweep;
  return [segment.centre[0] + segment.radius * Math.cos(angle), segment.centre[1] + segment.radius * Math.sin(angle)];
}

/** The unit direction of travel at the fraction t of a segment's length. */
export function tangentAt(segment: Segment, t: number): Point {
  if (segment.kind === 'line') {
    const length = segmentLength(segment);
    return [(segment.to[0] - segment.from[0]) / length, (segment.to[1] - segment.from[1]) / length];
  }
  const angle = startAngle(segment) + t * segment.sweep;
  const turn = Math.sign(segment.sweep);
  return [-turn * Math.sin(angle), turn * Math.cos(angle)];
}

/** The signed angle from one direction to another, anticlockwise positive. */
export const turnBetween = (a: Point, b: Point): number =>
  Math.atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]);

export const reversePath = (path: Path): Path =>
  path.toReversed().map((segment) => {
    const ends = { from: segment.to, to: segment.from };
    return segment.kind === 'line' ? { ...segment, ...ends } : { ...segment, ...ends, sweep: -segment.sweep };
  });

/** A polyline within `tolerance` of the path, with no edge over `maxEdge`. A closed path's first point is not repeated. */
export function samplePath(path: Path, tolerance: number, maxEdge = Infinity): Point[] {
  const points = path.flatMap((segment) => {
    // A chord of length c lies c² / 8r from its arc.
    const chord =
      segment.kind === 'arc' ? Math.min(Math.sqrt(8 * segment.radius * tolerance), segment.radius) : Infinity;
    const count = Math.max(1, Math.ceil(segmentLength(segment) / Math.min(chord, maxEdge) - 1e-9));
    return Array.from({ length: count }, (_, k) => pointAt(segment, k / count));
  });
  const end = path[path.length - 1].to;
  return distance(end, points[0]) < 1e-9 ? points : [...points, end];
}

/** The volume of the modelled region: area, or the full revolution about x = 0. Negative for a clockwise path. */
export function pathVolume(path: Path, axisymmetric: boolean): number {
  // Green's theorem: ∮ x dy, or ∮ π x² dy.
  return path.reduce(
    (sum, segment) => sum + (axisymmetric ? Math.PI * integralX2dy(segment) : integralXdy(segment)),
    0,
  );
}

function integralXdy(segment: Segment): number {
  const [[x0, y0], [x1, y1]] = [segment.from, segment.to];
  if (segment.kind === 'line') return ((x0 + x1) / 2) * (y1 - y0);
  const [cx, cy] = segment.centre;
  return cx * (y1 - y0) + (segment.radius ** 2 * segment.sweep + (x1 - cx) * (y1 - cy) - (x0 - cx) * (y0 - cy)) / 2;
}

function integralX2dy(segment: Segment): number {
  const [[x0, y0], [x1, y1]] = [segment.from, segment.to];
  if (segment.kind === 'line') return ((x0 * x0 + x0 * x1 + x1 * x1) / 3) * (y1 - y0);
  const [cx, cy] = segment.centre;
  const rise = y1 - y0;
  const aboutCentre = segment.radius ** 2 * rise - ((y1 - cy) ** 3 - (y0 - cy) ** 3) / 3;
  return 2 * cx * integralXdy(segment) - cx * cx * rise + aboutCentre;
}

export const polygonPath = (polygon: readonly Point[]): Path =>
  polygon.map((from, i) => ({ kind: 'line', from, to: polygon[(i + 1) % polygon.length] }));
