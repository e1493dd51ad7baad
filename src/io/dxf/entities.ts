/** The lines and arcs of one entity. Ellipses and splines become tangent arcs. */
import { fitArcs, movePath, polylinePath, segmentThrough } from '../../geometry/arcs.ts';
import { splineThrough } from '../../geometry/interpolating-spline.ts';
import { type Nurbs, nurbsSpans } from '../../geometry/nurbs.ts';
import { distance, type Path, type Point, pointAt, type Segment } from '../../geometry/path.ts';
import { InputError } from '../../model/errors.ts';
import { LIMITS } from '../limits.ts';
import { ownAxes, type Plane, pointOf, pointsOf } from './plane.ts';
import { type DxfRecord, numberOf, numbersOf, toNumber } from './records.ts';
import { apply, compose, handOf, scaling, type Transform } from './transform.ts';

export interface Entity extends DxfRecord {
  /** Of an old-style POLYLINE. */
  readonly vertices: DxfRecord[];
}

/** Where an entity is drawn to, and how closely. */
export interface Pen {
  readonly transform: Transform;
  readonly plane: Plane;
  readonly tolerance: number;
  /** Counts pieces against the limit, and hands them back. */
  readonly counted: (path: Path) => Path;
}

/** An entity that has a shape which cannot be read; that matters only if its layer is wanted. */
export class UnreadableEntity extends InputError {}

const TURN = 2 * Math.PI;

/** Arcs, polylines, hatching and block references have coordinates of their own, in which x is reversed if seen from behind. */
export function ownPlane(entity: DxfRecord, plane: Plane): Transform {
  const axes = ownAxes(entity, plane);
  if (axes) return axes;
  throw new UnreadableEntity(
    `${entity.place}: this ${entity.type} does not lie in the plane of the drawing; export the section as a flat drawing`,
  );
}

function drawPath(path: Iterable<Segment>, transform: Transform, { tolerance, counted }: Pen): Path {
  const [hand, move] = [handOf(transform), (point: Point) => apply(transform, point)];
  const drawn: Segment[] = [];
  for (const segment of path) {
    const pieces =
      hand || segment.kind === 'line'
        ? movePath([segment], move, hand)
        : fitArcs((t) => move(pointAt(segment, t)), 0, 1, tolerance);
    for (const piece of counted(pieces)) drawn.push(piece);
  }
  // A list that has grown keeps room for sixteen more, and most paths have one segment.
  return drawn.slice();
}

/** Of the unit circle, anticlockwise; in two halves if it is long, so that its ends are never taken for one point. */
function unitArc(start: number, end: number): Path {
  const sweep = (((end - start) % TURN) + TURN) % TURN;
  const whole = sweep < 1e-9 ? TURN : sweep;
  const count = whole > Math.PI ? 2 : 1;
  const at = (k: number): Point => [Math.cos(start + (k * whole) / count), Math.sin(start + (k * whole) / count)];
  return Array.from({ length: count }, (_, k) => segmentThrough(at(k), at(k + 1), whole / count));
}

function circular(entity: Entity, pen: Pen): Path {
  const [start, end] = [50, 51].map((code) => (entity.type === 'ARC' ? (numberOf(entity, code) * Math.PI) / 180 : 0));
  const radius = numberOf(entity, 40);
  if (entity.type === 'ARC' && start === end) return [];
  return drawPath(
    unitArc(start, end),
    compose(pen.transform, ownPlane(entity, pen.plane), scaling(radius, radius, pointOf(entity))),
    pen,
  );
}

function ellipse(entity: Entity, pen: Pen): Path {
  const major = pointOf(entity, 11, pen.plane);
  const ratio = handOf(ownPlane(entity, pen.plane)) * numberOf(entity, 40, 1);
  const [start, end] = [numberOf(entity, 41), numberOf(entity, 42, TURN)];
  // A whole turn is often written with a rounded 2π.
  const arc = unitArc(start, Math.abs(end - start - TURN) < 1e-4 ? start : end);
  return drawPath(
    arc,
    compose(pen.transform, [major, [-ratio * major[1], ratio * major[0]], pointOf(entity, 10, pen.plane)]),
    pen,
  );
}

interface Vertex {
  point: Point;
  bulge: number;
}

/** One by one, so that a polyline with too many is refused before the rest are read. */
function* lightVertices(entity: Entity): Generator<Vertex> {
  const { groups } = entity;
  let last: Vertex | undefined;
  for (let k = 0; k < groups.length; k++) {
    const code = groups.codeAt(k);
    if (code !== 10 && !(last && (code === 20 || code === 42))) continue;
    const value = toNumber(entity, [code, groups.valueAt(k)]);
    if (code === 10) {
      if (last) yield last;
      last = { point: [value, 0], bulge: 0 };
    } else if (last && code === 20) last.point = [last.point[0], value];
    else if (last) last.bulge = value;
  }
  if (last) yield last;
}

function* segmentsBetween(vertices: Iterable<Vertex>, closed: boolean): Generator<Segment> {
  let first: Vertex | undefined;
  let last: Vertex | undefined;
  const joined = (from: Vertex, to: Vertex) => segmentThrough(from.point, to.point, 4 * Math.atan(from.bulge));
  for (const vertex of vertices) {
    if (last && distance(last.point, vertex.point) > 0) yield joined(last, vertex);
    first ??= vertex;
    last = vertex;
  }
  if (closed && first && last && distance(last.point, first.point) > 0) yield joined(last, first);
}

const [CLOSED, SPATIAL, MESH, SPLINE_FRAME] = [1, 8, 16 | 64, 16];

function polyline(entity: Entity, pen: Pen): Path {
  const flags = numberOf(entity, 70);
  if (flags & MESH) return [];
  const vertices =
    entity.type === 'LWPOLYLINE'
      ? lightVertices(entity)
      : entity.vertices
          .filter((vertex) => !(numberOf(vertex, 70) & SPLINE_FRAME))
          .map((vertex) => ({
            point: pointOf(vertex, 10, flags & SPATIAL ? pen.plane : undefined),
            bulge: numberOf(vertex, 42),
          }));
  const path = segmentsBetween(vertices, (flags & CLOSED) > 0);
  return drawPath(path, flags & SPATIAL ? pen.transform : compose(pen.transform, ownPlane(entity, pen.plane)), pen);
}

/** A spline that is given only by points on it. */
export const hasOnlyFitPoints = (entity: DxfRecord): boolean =>
  entity.type === 'SPLINE' && numbersOf(entity, 10).length === 0;

function throughFitPoints(entity: Entity, pen: Pen): Path {
  const given = pointsOf(entity, 11, pen.plane);
  const distinct = given.filter((point, i) => i === 0 || distance(point, given[i - 1]) > 0);
  if (distinct.length < 2) throw new UnreadableEntity(`${entity.place}: this SPLINE has no points; delete it`);
  const returns = distinct.length > 2 && distance(distinct[0], distinct[distinct.length - 1]) === 0;
  const closed = (numberOf(entity, 70) & CLOSED) > 0 && distinct.length > 2 + Number(returns);
  const ends = [12, 13].map((code) =>
    pointsOf(entity, code, pen.plane).find((direction) => Math.hypot(...direction) > 0),
  );
  return splineThrough(closed && returns ? distinct.slice(0, -1) : distinct, closed, ends).flatMap((curve) =>
    pen.counted(fitArcs((t) => apply(pen.transform, curve(t)), 0, 1, pen.tolerance)),
  );
}

function nurbsOf(entity: Entity, { transform, plane }: Pen): Nurbs {
  const [points, knots, signed] = [pointsOf(entity, 10, plane), numbersOf(entity, 40), numbersOf(entity, 41)];
  // A factor that all weights share cancels, and some programs write −1 for none.
  const weights = signed.every((weight) => weight < 0) ? signed.map(Math.abs) : signed;
  const degree = numberOf(entity, 71, 3);
  const refusal = (fault: string) =>
    new UnreadableEntity(
      `${entity.place}: this SPLINE ${fault}; in CAD, convert it to control vertices or to a polyline`,
    );
  if (!Number.isInteger(degree) || degree < 1 || degree > LIMITS.splineDegree)
    throw refusal(`has degree ${degree}, and the limit is ${LIMITS.splineDegree}`);
  const counts =
    numbersOf(entity, 20).length === points.length &&
    knots.length === points.length + degree + 1 &&
    [0, points.length].includes(weights.length);
  if (!counts || knots.some((knot, i) => knot < knots[i - 1]) || weights.some((weight) => weight <= 0))
    throw refusal('has knots or weights that do not suit its control points');
  return { degree, knots, weights, points: points.map((point) => apply(transform, point)) };
}

/** Empty for what has no outline: text, dimensions, hatching. */
export function drawEntity(entity: Entity, pen: Pen): Path {
  switch (entity.type) {
    case 'LINE':
      return drawPath(
        segmentsBetween(
          [10, 11].map((code) => ({ point: pointOf(entity, code, pen.plane), bulge: 0 })),
          false,
        ),
        pen.transform,
        pen,
      );
    // An endless line is given as its first unit of length.
    case 'XLINE':
    case 'RAY': {
      const [[x, y], [dx, dy]] = [10, 11].map((code) => pointOf(entity, code, pen.plane));
      return drawPath(
        polylinePath([
          [x, y],
          [x + dx, y + dy],
        ]),
        pen.transform,
        pen,
      );
    }
    case 'ARC':
    case 'CIRCLE':
      return circular(entity, pen);
    case 'ELLIPSE':
      return ellipse(entity, pen);
    case 'LWPOLYLINE':
    case 'POLYLINE':
      return polyline(entity, pen);
    case 'SPLINE':
      if (hasOnlyFitPoints(entity)) return throughFitPoints(entity, pen);
      return nurbsSpans(nurbsOf(entity, pen)).flatMap(({ curve, start, end }) =>
        pen.counted(fitArcs(curve, start, end, pen.tolerance)),
      );
    default:
      return [];
  }
}
