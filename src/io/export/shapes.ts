/** A run's dies and workpieces as CAD wants them: whole, except that a revolved section stays a half. */
import { fitArcs, polylinePath } from '../../geometry/arcs.ts';
import { anticlockwise } from '../../geometry/die-block.ts';
import { closePath, snapToZero, withMirrorImage } from '../../geometry/halves.ts';
import { mirrorPath } from '../../geometry/mirror.ts';
import { type Nurbs, nurbsSpans } from '../../geometry/nurbs.ts';
import { type Path, type Point, reversePath } from '../../geometry/path.ts';
import { boundingBox } from '../../geometry/polygon.ts';
import { copies, exitsOf, type Die, type Process } from '../../model/process.ts';
import { withPhantoms } from '../../param/spline.ts';

/** A face from left to right, in exact pieces. */
export type ExactFace = readonly (Path | Nurbs)[];

export const isSpline = (piece: Path | Nurbs): piece is Nurbs => 'knots' in piece;

/** The same curve with its end knots repeated, which is the form that every CAD system reads. */
function clamped(controlPoints: readonly Point[]): Nurbs {
  const all = withPhantoms(controlPoints);
  const endOf = ([a, b, c]: readonly Point[]): Point[] => [
    [b[0], (a[1] + 4 * b[1] + c[1]) / 6],
    [(2 * b[0] + c[0]) / 3, (2 * b[1] + c[1]) / 3],
  ];
  const spans = controlPoints.length - 1;
  return {
    degree: 3,
    knots: Array.from({ length: spans + 7 }, (_, k) => Math.min(Math.max(k - 3, 0), spans)),
    points: [...endOf(all), ...all.slice(2, -2), ...endOf(all.toReversed()).reverse()],
  };
}

const mirrored = (piece: Path | Nurbs): Path | Nurbs =>
  isSpline(piece)
    ? { ...piece, points: piece.points.map(([x, y]): Point => [0 - x, y]).reverse() }
    : reversePath(mirrorPath(piece, 'x'));

/**
 * Runs on level beyond its ends, as in the simulation, until it has passed all of the metal. An open exit
 * stays open, and one that parts a plane die in two leaves only the modelled half.
 */
export function exactFace(die: Die, process: Process, metal: readonly Point[]): ExactFace {
  const { shape } = die;
  const piece = shape.kind === 'spline' ? clamped(shape.points) : shape.path;
  const [first, last] = isSpline(piece)
    ? [piece.points[0], piece.points[piece.points.length - 1]]
    : [piece[0].from, piece[piece.length - 1].to];
  const { left, right } = boundingBox(metal);
  const margin = 0.05 * (right - left);
  const exits = exitsOf(die);
  const runsTo = process.symmetry.axis ? 0 : first[0] < left ? first[0] : Math.floor(left - margin);
  const start = exits.includes('left') ? first[0] : runsTo;
  const end = last[0] > right || exits.includes('right') ? last[0] : Math.ceil(right + margin);
  const half = [polylinePath([[start, first[1]], first]), piece, polylinePath([last, [end, last[1]]])].filter(
    (part) => isSpline(part) || part.length > 0,
  );
  return copies(process).across === 2 && !exits.includes('left') ? [...half.map(mirrored).reverse(), ...half] : half;
}

export const asArcs = (face: ExactFace, tolerance: number): Path =>
  face.flatMap((piece) =>
    isSpline(piece)
      ? nurbsSpans(piece).flatMap(({ curve, start, end }) => fitArcs(curve, start, end, tolerance))
      : piece,
  );

/** Anticlockwise; more than one only if the metal has left a mirror plane. */
export function wholeSections(outline: readonly Point[], process: Process): Path[] {
  const { across, up } = copies(process);
  const { left, right } = boundingBox(outline);
  // Contact lets metal sink a little into a mirror plane.
  const inside = outline.map(([x, y]): Point => [
    process.symmetry.axis ? Math.max(x, 0) : x,
    up === 2 ? Math.max(y, 0) : y,
  ]);
  const mirror = (loops: Path[], k: 0 | 1) =>
    loops.flatMap((loop) => withMirrorImage(snapToZero(loop, k, 1e-5 * (right - left)), k));
  const modelled = [closePath(polylinePath(inside))];
  const tall = up === 2 ? mirror(modelled, 1) : modelled;
  return (across === 2 ? mirror(tall, 0) : tall).map(anticlockwise);
}
