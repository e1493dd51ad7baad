/**
 * A sharp punch that fits its bore lets no metal past. Blending its corner would open a cusp against the bore, and a
 * fin would creep up it; so for contact its face runs on into the container's steel.
 */
import { polylinePath } from './arcs.ts';
import { pathBox } from './extent.ts';
import { type Above, uprightWalls } from './first-touch.ts';
import { mirrorPath } from './mirror.ts';
import { type Path, type Point, reversePath, tangentAt } from './path.ts';

export interface Seal {
  /** The other die's face. */
  readonly container: Path;
  /** An x within the metal. */
  readonly inside: number;
  readonly fit: number;
  /** How far the face is to run on. */
  readonly depth: number;
}

/** An x within the billet: the axis if it reaches that, or else its middle. */
export function insideOf(billet: Path, axis: boolean): number {
  const { left, right } = pathBox(billet);
  return axis && left <= 1e-5 * right ? 0 : (left + right) / 2;
}

function sealRight(punch: Path, above: Above, { container, inside, fit, depth }: Seal): Path {
  const wallsOf = (segment: Path[number], side: Above) =>
    segment.kind === 'line' ? uprightWalls([segment.from, segment.to], side, fit) : [];
  const bores = container.flatMap((segment) => wallsOf(segment, above > 0 ? -1 : 1));
  const index = punch.findIndex((segment, k) => {
    const [x, y] = segment.from;
    if (k === 0 || x <= inside || !wallsOf(segment, above).some(({ steel }) => steel < 0)) return false;
    const sharp = tangentAt(punch[k - 1], 1)[0] > 0.01;
    return (
      sharp && bores.some((bore) => bore.steel > 0 && Math.abs(bore.x - x) <= fit && bore.bottom < y && y < bore.top)
    );
  });
  if (index < 0) return punch;
  const [{ from, to }, [alongX, alongY]] = [punch[index], tangentAt(punch[index - 1], 1)];
  const buried: Point = [from[0] + depth * alongX, from[1] + depth * alongY];
  return [...punch.slice(0, index), ...polylinePath([from, buried, [buried[0], buried[1] + to[1] - from[1]]])];
}

/** The same path if it is no such punch. */
export function sealPunch(punch: Path, above: Above, seal: Seal): Path {
  const flip = (path: Path) => reversePath(mirrorPath(path, 'x'));
  const right = sealRight(punch, above, seal);
  const flipped = flip(right);
  const both = sealRight(flipped, above, { ...seal, container: flip(seal.container), inside: -seal.inside });
  return both === flipped ? right : flip(both);
}
