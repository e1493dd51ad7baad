/** Dies that work in a container. Each rule here gives a meaning only to a stage that would otherwise be refused. */
import { polylinePath } from '../../../geometry/arcs.ts';
import { type End, endPoint, EXIT_SLOPE, recedingEnds } from '../../../geometry/die-exit.ts';
import { boxSize, pathBox } from '../../../geometry/extent.ts';
import { uprightWalls } from '../../../geometry/first-touch.ts';
import type { Path, Point } from '../../../geometry/path.ts';
import { boundingBox } from '../../../geometry/polygon.ts';
import { insideOf } from '../../../geometry/punch-seal.ts';
import { rounded } from '../../../geometry/shape-error.ts';
import { InputError } from '../../../model/errors.ts';
import { ABOVE, type Die, type Side, type Stage } from '../../../model/process.ts';
import { SIDES } from '../../../model/variables.ts';
import type { Key } from '../key.ts';
import type { StageData } from '../schema/case.ts';
import { DieGap } from './die-gap.ts';
import { pointText } from './drawing.ts';
import type { DieSetting } from './setting.ts';

/** How far a shank that was not drawn stands out of its container, in billet sizes. */
const SHANK = 0.25;

/** The die of `open: true`. */
export function withExits(die: Die, side: Side, { symmetry }: DieSetting, key: Key): Die {
  const { shape } = die;
  const exits = shape.kind === 'profile' ? recedingEnds(shape.path, ABOVE[side], symmetry.axis) : [];
  if (shape.kind !== 'profile' || !exits.length)
    throw new InputError(
      'this die has no end to open; draw a profile that stops at the end of its land, with no floor beyond it',
      [...key, 'open'],
    );
  return { ...die, shape: { ...shape, exits } };
}

/** A flat die that would cut through the other die's bore, or a face that ends at that bore, is a punch that fits it. */
function withShank(stage: Stage, side: Side, flat: boolean, index: number, setting: DieSetting): Stage {
  const die = stage[side];
  if (die?.shape.kind !== 'profile') return stage;
  const { shape } = die;
  const dies = new DieGap(stage, setting);
  const { fit } = dies;
  const above = ABOVE[side];
  const container = side === 'upper' ? dies.lower : dies.upper;
  const billet = pathBox(setting.billet);
  const middle = insideOf(setting.billet, setting.symmetry.axis);
  const [left, right] = (['left', 'right'] as const).map((end) => {
    const [way, [x, y]] = [end === 'left' ? -1 : 1, endPoint(shape.path, end)];
    const walls = uprightWalls(container, above === 1 ? -1 : 1, fit).filter(
      (wall) => wall.steel === way && way * (wall.x - middle) > 0 && wall.bottom < y && y < wall.top,
    );
    const bore = walls.at(end === 'left' ? -1 : 0);
    if (!bore || shape.exits?.includes(end)) return undefined;
    // A platen that is drawn too low over a billet wider than the bore is a slip, not a punch.
    const fits = flat ? index > 0 || way * (billet[end] - bore.x) <= fit : Math.abs(x - bore.x) <= fit;
    return fits ? ([flat ? bore.x : x, y] as const) : undefined;
  });
  if (!left && !right) return stage;
  if (flat && index > 0)
    setting.warn(
      `the flat lies inside the other die's bore, so it is taken as a punch that fits it at x = ${rounded((right ?? left)?.[0] ?? 0)}; draw the punch to confirm that`,
      ['stages', index, side],
    );
  const face: Path = flat
    ? polylinePath([left ?? endPoint(shape.path, 'left'), right ?? endPoint(shape.path, 'right')])
    : shape.path;
  const rim = boundingBox(container.filter(([, y]) => Math.abs(y) < dies.outOfReach / 2));
  const back = (side === 'upper' ? rim.top : rim.bottom) + above * SHANK * boxSize(billet);
  const shank = (foot: Point | undefined): Point[] => (foot ? [foot, [foot[0], back]] : []);
  const path = [...polylinePath(shank(left).reverse()), ...face, ...polylinePath(shank(right))];
  return { ...stage, [side]: { ...die, shape: { ...shape, path } } };
}

/** Where a floor that nobody drew would shut in more metal than there is room for, the die is open. */
function withNeededExit(stage: Stage, side: Side, index: number, setting: DieSetting): Stage {
  const die = stage[side];
  if (die?.shape.kind !== 'profile') return stage;
  const { shape } = die;
  const ends = recedingEnds(shape.path, ABOVE[side], setting.symmetry.axis, EXIT_SLOPE);
  if (!ends.length) return stage;
  const dies = new DieGap(stage, setting);
  const cavity = dies.overfill();
  const inCavity = (end: End) => {
    const [x] = endPoint(shape.path, end);
    return cavity !== undefined && x > cavity.from + dies.fit && x < cavity.to - dies.fit;
  };
  const exits = ends.filter(inCavity);
  if (!exits.length) return stage;
  setting.warn(
    `the metal has no other way out, so the die is taken as open beyond ${pointText(endPoint(shape.path, exits[0]))}; give open: true to confirm that, or draw its floor`,
    ['stages', index, side],
  );
  return { ...stage, [side]: { ...die, shape: { ...shape, exits } } };
}

export function fitInContainer(drawn: Stage, data: StageData, index: number, setting: DieSetting): Stage {
  let stage = drawn;
  if (!stage.lower) return stage;
  for (const side of SIDES) stage = withShank(stage, side, data[side]?.flat !== undefined, index, setting);
  for (const side of SIDES) if (data[side]?.open === undefined) stage = withNeededExit(stage, side, index, setting);
  return stage;
}
