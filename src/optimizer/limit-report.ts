/** Says of each limit whether a design keeps it, and whether it is what holds the design back. */
import type { LimitReport } from '../model/result.ts';
import { type ForgingLimit, forgingLimits } from './constraints.ts';
import { type Evaluation, outcomesOf } from './design-problem.ts';
import { dieLimits } from './die-limits.ts';
import type { Judge } from './judge.ts';

/** A figure this close to its limit binds. */
const CLOSE = 0.03;

interface Standing extends Pick<LimitReport, 'name' | 'limit' | 'value'> {
  /** How far past the limit, and how far inside it the figure still binds, as shares. */
  readonly excess: number;
  readonly close: number;
}

const reportOf = ({ name, limit, value, excess, close }: Standing): LimitReport => ({
  name,
  limit,
  value,
  met: excess <= 0,
  binding: excess > -close,
});

const worstOfEach = (all: readonly Standing[]): LimitReport[] =>
  [...new Set(all.map(({ name }) => name))].map((name) =>
    reportOf(all.filter((entry) => entry.name === name).reduce((a, b) => (b.excess > a.excess ? b : a))),
  );

const standingOf = ({ name, limit, figure, excess, margin }: ForgingLimit): Standing => ({
  name,
  limit,
  value: figure.value,
  excess: excess.value,
  close: 2 * margin,
});

/** The limits, and those of `others` that have another name. */
export const withOthers = (limits: readonly LimitReport[], others: readonly LimitReport[] = []): LimitReport[] => [
  ...limits,
  ...others.filter(({ name }) => !limits.some((limit) => limit.name === name)),
];

export const reportForgingLimit = (limit: ForgingLimit): LimitReport => reportOf(standingOf(limit));

/** The limits on the shape of the designed dies. */
export function reportDieLimits({ process, problem }: Pick<Evaluation, 'process' | 'problem'>): LimitReport[] {
  const standings = dieLimits(process, problem.variables).map(({ name, limit, figure }) => ({
    name,
    limit,
    value: figure,
    excess: (limit - figure) / (limit || 1),
    close: CLOSE,
  }));
  return worstOfEach(standings.filter(({ value }) => Number.isFinite(value)));
}

export function reportLimits(judge: Judge, evaluation: Evaluation): LimitReport[] {
  const { process, problem } = evaluation;
  const { fillTolerance } = process.optimize;
  const onForging = outcomesOf(evaluation).flatMap(({ measures }) => forgingLimits(problem, measures).map(standingOf));
  const gap = judge.worstGap(evaluation);
  const close = judge.holdsFill ? 0.5 : 0;
  const fill = { name: 'fill', limit: fillTolerance, value: gap, excess: gap / fillTolerance - 1, close };
  const laps = Math.max(...outcomesOf(evaluation).map(({ result }) => result.laps.length));
  return [
    ...reportDieLimits(evaluation),
    ...worstOfEach([
      ...onForging,
      ...(judge.fillOnly || judge.holdsFill ? [fill] : []),
      { name: 'laps', limit: 0, value: laps, excess: laps, close: 0 },
    ]),
  ];
}

export function conflictWarnings(limits: readonly LimitReport[]): string[] {
  const figure = (value: number) => Number(value.toPrecision(4));
  const broken = limits.filter(({ met }) => !met);
  const binding = limits.filter(({ met, binding }) => met && binding);
  if (!broken.length || (!binding.length && broken.every(({ name }) => name === 'fill'))) return [];
  const missed = broken
    .map(({ name, value, limit }) => `${name} (${figure(value)} against ${figure(limit)})`)
    .join(', ');
  const held = binding.length
    ? ` It is held back by ${binding.map(({ name, limit }) => `${name} (${figure(limit)})`).join(', ')}.`
    : '';
  const loaded = [...broken, ...binding].some(({ name }) => /\.(maxLoad|opening)$/.test(name));
  const reason = loaded
    ? ' The last of the fill needs the load that pushes the spare metal through the flash land: use less metal or a thicker flash, or free them with optimize.vary.'
    : '';
  return [`No design was found that keeps every limit; this is the nearest. It misses ${missed}.${held}${reason}`];
}
