/** What a shop can do without a preform die: one blow in the finisher, or a flat upset and then the finisher. */
import { pathBox } from '../geometry/extent.ts';
import { pathVolume } from '../geometry/path.ts';
import { millimetres } from './place.ts';
import { copies, type Die, type Process, type Stage } from './process.ts';

/** The upset runs on the first stage's press, with its friction and its limit. `height` is that between its dies. */
export function simpleProcess(process: Process, height: number | null): Process {
  const { stages, optimize, billet, symmetry, part = billet.outline } = process;
  const last = stages.length - 1;
  const { left, right } = pathBox(billet.outline);
  const { top, bottom } = pathBox(part);
  const middle = symmetry.midplane ? 0 : (top + bottom) / 2;
  const flat = ({ friction }: Die, y: number): Die => ({
    friction,
    shape: { kind: 'profile', path: [{ kind: 'line', from: [symmetry.axis ? 0 : left, y], to: [right, y] }] },
  });
  const upset = ({ name, upper, lower, ...rest }: Stage, half: number): Stage => ({
    ...rest,
    name: last > 0 ? name : `before ${name}`,
    upper: flat(upper, middle + half),
    ...(lower && { lower: flat(lower, middle - half) }),
  });
  const maxLoad = (height === null ? [last] : [0, last]).map((stage) => optimize.constraints.maxLoad[stage]);
  return {
    ...process,
    stages: [...(height === null ? [] : [upset(stages[0], height / 2)]), stages[last]],
    startMethod: undefined,
    optimize: { ...optimize, constraints: { ...optimize.constraints, maxLoad } },
  };
}

/** From the whole billet's height down to that of a flat blank of its volume that covers the part. */
export function upsetRange(process: Process): { tallest: number; lowest: number } {
  const { billet, analysis, part = billet.outline } = process;
  const axisymmetric = analysis === 'axisymmetric';
  const [{ top, bottom }, { left, right }] = [pathBox(billet.outline), pathBox(part)];
  const plan = axisymmetric ? Math.PI * (right ** 2 - left ** 2) : right - left;
  const { up } = copies(process);
  return { tallest: (top - bottom) * up, lowest: (pathVolume(billet.outline, axisymmetric) * up) / plan };
}

export const simpleProcessText = (upsetHeight: number | null): string =>
  upsetHeight === null ? 'one blow in the finisher' : `a flat upset to ${millimetres(upsetHeight)}, then the finisher`;
