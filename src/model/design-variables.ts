/** Lists what a process leaves free: control points first, then the billet, closing heights and flash. */
import { fullWidth, pathBox } from '../geometry/extent.ts';
import { pathVolume, type Point } from '../geometry/path.ts';
import type { Range } from '../material/material.ts';
import { findSlide, slideDirection } from '../param/flash-land.ts';
import type { SplineDie } from '../param/spline-die.ts';
import { InputError } from './errors.ts';
import { copies, type Process, type Side, wholeWidth } from './process.ts';
import { type DesignVariable, type DieChange, SIDES } from './variables.ts';

/** A control point moves in x by at most this share of the way to each neighbour, which keeps their order. */
const X_FREEDOM = 0.45;
/** What moving a die by the part's whole width would be worth in the logarithm of the billet's aspect, and of its volume. */
const [ASPECT_WORTH, VOLUME_WORTH] = [5, 0.5];
/** The same for the flash's thickness, in units of itself. */
const FLASH_WORTH = 5;
/** And for the billet's temperature, K. */
const TEMPERATURE_WORTH = 1500;

export function designVariables(process: Process): DesignVariable[] {
  const points = process.stages.flatMap((stage, index) =>
    SIDES.flatMap((side) => {
      const shape = stage[side]?.shape;
      if (shape?.kind !== 'spline') return [];
      return (shape.move === 'normal' ? normalVariables : controlVariables)(process, shape, index, side);
    }),
  );
  return [
    ...points,
    ...billetVariables(process),
    ...temperatureVariables(process),
    ...closingVariables(process),
    ...flashVariables(process),
  ];
}

function controlVariables(process: Process, die: SplineDie, stage: number, side: Side): DesignVariable[] {
  const { points, move, fixed, bounds, holdAxis } = die;
  const hasAxis = process.symmetry.axis;
  // The curve starts at (2 y₀ + y₁) / 3, so holding that height ties point 0 to point 1.
  const tied = (point: number, axis: number) =>
    holdAxis && axis === 1 && (point === 0 || (point === 1 && fixed.includes(0)));
  const onAxis = (point: number, axis: number) => hasAxis && axis === 0 && points[point][0] === 0;
  return (move === 'xy' ? [1, 0] : [1]).flatMap((axis) =>
    points.flatMap((at, point) => {
      if (fixed.includes(point) || tied(point, axis) || onAxis(point, axis)) return [];
      const motion = points.map((_, k): Point => {
        const amount = k === point ? 1 : holdAxis && axis === 1 && point === 1 && k === 0 ? -0.5 : 0;
        return axis ? [0, amount] : [amount, 0];
      });
      const towards = (other: Point | undefined, end: number) =>
        axis === 0 && other ? at[0] + X_FREEDOM * (other[0] - at[0]) : end;
      let [least, most] = [
        towards(points[point - 1], hasAxis && axis === 0 ? 0 : -Infinity),
        towards(points[point + 1], Infinity),
      ];
      for (const bound of bounds) {
        const amount = bound.axis === 'xy'[axis] ? motion[bound.point][axis] : 0;
        if (!amount) continue;
        const ends = [bound.least, bound.most].map((limit) => at[axis] + (limit - points[bound.point][axis]) / amount);
        [least, most] = [Math.max(least, Math.min(...ends)), Math.min(most, Math.max(...ends))];
      }
      const chain = `${process.stages[stage].name}.${side}.${'xy'[axis]}`;
      const dies: DieChange[] = [{ kind: 'points', stage, side, motion }];
      return [
        { name: `${chain}${point}`, value: at[axis], least, most, shown: { value: at[axis], slope: 1 }, chain, dies },
      ];
    }),
  );
}

/** Each starts at 0 and moves one point upwards along the normal of the chord between its neighbours. The ends move in y. */
function normalVariables(process: Process, { points, fixed }: SplineDie, stage: number, side: Side): DesignVariable[] {
  const chain = `${process.stages[stage].name}.${side}.n`;
  return points.flatMap((_, point) => {
    if (fixed.includes(point)) return [];
    const end = point === 0 || point === points.length - 1;
    const [dx, dy] = end ? [1, 0] : [0, 1].map((axis) => points[point + 1][axis] - points[point - 1][axis]);
    const length = Math.hypot(dx, dy);
    const motion = points.map((_, k): Point => (k === point ? [-dy / length, dx / length] : [0, 0]));
    const dies: DieChange[] = [{ kind: 'points', stage, side, motion }];
    const shown = { value: 0, slope: 1 };
    return [{ name: `${chain}${point}`, value: 0, least: -Infinity, most: Infinity, shown, chain, dies }];
  });
}

/** A variable that starts at 0 and multiplies `figure` by exp(rate × value), within a range. */
function growing(name: string, figure: number, rate: number, range: Range, billet: Point, offset = 0): DesignVariable {
  const [least, most] = range.map((end) => Math.log((end + offset) / figure) / rate);
  return { name, value: 0, least, most, shown: { value: figure - offset, slope: figure * rate }, dies: [], billet };
}

function billetVariables(process: Process): DesignVariable[] {
  const { billet, part, symmetry, optimize } = process;
  const { billetAspect, allowance } = optimize.vary;
  const axisymmetric = process.analysis === 'axisymmetric';
  const { bottom, top } = pathBox(billet.outline);
  const aspect = ((top - bottom) * copies(process).up) / fullWidth(billet.outline, symmetry);
  const [aspectRate, volumeRate] = [ASPECT_WORTH, VOLUME_WORTH].map((worth) => worth / wholeWidth(process));
  // At constant volume the height grows twice as fast as a diameter shrinks, or as fast as a width.
  const power = axisymmetric ? 2 : 1;
  const narrowing = -aspectRate / (1 + power);
  const metal = part && pathVolume(billet.outline, axisymmetric) / pathVolume(part, axisymmetric);
  return [
    ...(billetAspect
      ? [growing('billet.aspect', aspect, aspectRate, billetAspect, [narrowing, -power * narrowing])]
      : []),
    ...(allowance && metal ? [growing('billet.allowance', metal, volumeRate, allowance, [0, volumeRate], 1)] : []),
  ];
}

function temperatureVariables(process: Process): DesignVariable[] {
  const range = process.optimize.vary.billetTemperature;
  if (!range) return [];
  const [now, slope] = [process.billet.temperature, TEMPERATURE_WORTH / wholeWidth(process)];
  const [least, most] = range.map((end) => (end - now) / slope);
  return [
    { name: 'billet.temperature', value: 0, least, most, shown: { value: now, slope }, dies: [], temperature: slope },
  ];
}

function closingVariables(process: Process): DesignVariable[] {
  const range = process.optimize.vary.closingHeight;
  if (!range) return [];
  const { up } = copies(process);
  return process.stages.slice(0, -1).map(({ name, upper: { shape } }, stage) => {
    const place = { stage, side: 'upper' } as const;
    const change: DieChange =
      shape.kind === 'spline'
        ? { ...place, kind: 'points', motion: shape.points.map(() => [0, 1]), withBounds: true }
        : { ...place, kind: 'shift', vector: [0, 1] };
    return {
      name: `${name}.closingHeight`,
      value: 0,
      least: range[0] / up,
      most: range[1] / up,
      shown: { value: 0, slope: up },
      dies: [change],
    };
  });
}

function flashVariables(process: Process): DesignVariable[] {
  const { part, stages, symmetry, optimize } = process;
  const range = optimize.vary.flashThickness;
  if (!range || !part) return [];
  const stage = stages.length - 1;
  const { left, right } = pathBox(part);
  const edges = [{ x: right, way: 1 } as const, ...(symmetry.axis && left <= 0 ? [] : [{ x: left, way: -1 } as const])];
  let level = 0;
  const lands = SIDES.flatMap((side) => {
    const shape = stages[stage][side]?.shape;
    // A flat die has no land of its own.
    const flat = shape?.kind === 'profile' && pathBox(shape.path).top === pathBox(shape.path).bottom;
    if (flat) level += (side === 'upper' ? 1 : -1) * shape.path[0].from[1];
    return (shape && !flat ? edges : []).map(({ x, way }) => {
      const slide = shape?.kind === 'profile' ? findSlide(shape.path, x, way) : undefined;
      if (!slide || shape?.kind !== 'profile') {
        throw new InputError(
          `the finisher's ${side} die has no straight wall for the land at x = ${x} to slide along; draw one, or leave the flash as it is`,
          ['optimize', 'vary', 'flashThickness'],
        );
      }
      const { from, to } = shape.path[slide.wall];
      const beyond = way > 0 ? shape.path.slice(slide.wall) : shape.path.slice(0, slide.wall + 1);
      const { bottom, top } = pathBox(beyond);
      const sign = side === 'upper' ? 1 : -1;
      return {
        side,
        way,
        slide,
        sign,
        direction: slideDirection(shape.path, slide),
        wall: Math.abs(to[1] - from[1]),
        level: sign > 0 ? bottom : -top,
      };
    });
  });
  const thickness = lands.reduce((sum, land) => sum + (land.way > 0 ? land.level : 0), level) * copies(process).up;
  if (!lands.length)
    throw new InputError('flat dies have no flash land; remove this key', ['optimize', 'vary', 'flashThickness']);
  const movers = (lands.length / edges.length) * copies(process).up;
  const slope = (FLASH_WORTH * thickness) / wholeWidth(process);
  const dies = lands.map(({ side, slide, sign, direction: [x, y] }): DieChange => ({
    kind: 'shift',
    stage,
    side,
    slide,
    vector: [(sign * slope * x) / movers, (sign * slope * y) / movers],
  }));
  const most = Math.min((range[1] - 1) * thickness, ...lands.map(({ wall }) => 0.9 * movers * wall)) / slope;
  return [
    {
      name: `${stages[stage].name}.flashThickness`,
      value: 0,
      least: ((range[0] - 1) * thickness) / slope,
      most,
      shown: { value: thickness, slope },
      dies,
    },
  ];
}
