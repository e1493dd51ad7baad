/** Results in a forger's words. */
import type { Analysis } from '../model/process.ts';
import type { Fill, Lap, LimitReport, SimulationResult } from '../model/result.ts';
import type { OptimizationResult, Saving, StopReason, TrialRecord } from '../optimizer/optimization-result.ts';
import { force, millimetres, percent, place, significant } from '../report/format.ts';

function fillLines(fill: Fill, verdict: string): string[] {
  const others = fill.regions.filter(({ gap, kind }) => gap < fill.maxGap || kind === 'suck-in');
  return [
    `${verdict}: the largest gap is ${millimetres(fill.maxGap)}, at ${place(fill.maxGapAt)} (tolerance ${millimetres(fill.tolerance)}).`,
    ...others
      .slice(0, 5)
      .map(
        ({ kind, gap, at }) =>
          `  ${kind === 'suck-in' ? 'Suck-in' : 'Also unfilled'}: ${millimetres(gap)} at ${place(at)}.`,
      ),
    `Underfill ${percent(fill.underfill)} and flash ${percent(fill.flash)} of the part's volume.`,
  ];
}

const lapLine = ({ stage, stroke, depth, at }: Lap): string =>
  `LAP at ${place(at)}, about ${millimetres(depth)} deep; it formed in "${stage}" after ${millimetres(stroke)} of stroke.`;

function unfilled({ stages }: SimulationResult): string {
  const { press } = stages[stages.length - 1];
  return press?.stalled
    ? `NOT FORGED TO SIZE, as the press stalls and leaves the part ${millimetres(press.opening)} too thick`
    : 'NOT FILLED';
}

export function simulationSummary(
  result: SimulationResult,
  verdict = result.fill?.filled ? 'Filled' : unfilled(result),
): string[] {
  const { name, fill, laps, stages, volume, analysis } = result;
  return [
    name,
    ...(fill ? fillLines(fill, verdict) : []),
    ...(laps.length ? laps.map(lapLine) : ['No laps.']),
    ...stages.map(({ name, peakLoad, history, strain, temperature, press }) => {
      const stroke = millimetres(history[history.length - 1].stroke);
      const heat = temperature ? `, ${temperature.min.toFixed(0)} to ${temperature.max.toFixed(0)} °C` : '';
      const blows = press && press.blows > 1 ? `, ${press.blows} blows` : '';
      const stall = press?.stalled ? ` THE PRESS STALLS with the dies ${millimetres(press.opening)} open.` : '';
      return `Stage "${name}": peak load ${force(peakLoad, analysis)}, stroke ${stroke}, strain up to ${strain.max.toFixed(2)}${heat}${blows}.${stall}`;
    }),
    `Volume kept to ${(100 * Math.abs(volume.final / volume.billet - 1)).toFixed(4)} %, after correcting ${percent(volume.correctedDrift)} of drift.`,
  ];
}

const STOPS: Record<StopReason, string> = {
  filled: 'the part fills',
  converged: 'no better design is near',
  stalled: 'it could improve no further',
  simulations: 'it reached optimize.maxSimulations',
  interrupted: 'it was interrupted',
};

function limitLines(limits: readonly LimitReport[]): string[] {
  const list = (some: readonly LimitReport[]) =>
    some
      .map(({ name, value, limit }) => `${name} ${significant(value, 4)} (limit ${significant(limit, 4)})`)
      .join(', ');
  const [missed, binding] = [limits.filter(({ met }) => !met), limits.filter(({ met, binding }) => met && binding)];
  return [
    ...(missed.length ? [`LIMITS NOT MET: ${list(missed)}.`] : []),
    ...(binding.length ? [`Limits that bind: ${list(binding)}.`] : []),
  ];
}

function savingLine({ allowance, startAllowance, fraction, kilograms, density }: Saving, analysis: Analysis): string {
  const own = `The billet has ${percent(Math.max(0, allowance))} extra metal`;
  if (startAllowance === null || fraction === null || kilograms === null)
    return `${own}; the starting dies do not fill with any billet that was tried.`;
  const weight =
    analysis === 'plane-strain' ? `${significant(1000 * kilograms)} kg a metre` : `${significant(kilograms)} kg a part`;
  return `${own}; the starting dies need ${percent(startAllowance)}. That saves ${percent(fraction)} of the billet, ${weight} at ${significant(density, 4)} kg/m³.`;
}

export function optimizationSummary(result: OptimizationResult): string[] {
  const { fill, verification, optimization } = result;
  const spoilt = result.scenarios?.some((scenario) => !scenario.fill.filled);
  const doubt = spoilt ? 'NOT FILLED in every scenario' : 'NOT CONFIRMED on a finer mesh';
  const unconfirmed = fill.maxGap <= fill.tolerance && !result.stages.at(-1)?.press?.stalled ? doubt : unfilled(result);
  return [
    ...simulationSummary(result, fill.filled ? 'Filled' : unconfirmed),
    `The start left a gap of ${millimetres(optimization.iterations[0].maxGap)}. The search stopped after ${optimization.simulations} simulation${optimization.simulations === 1 ? '' : 's'}, as ${STOPS[optimization.stopReason]}.`,
    ...optimization.varied.map(
      ({ name, start, value }) => `${name}: ${Number(value.toFixed(4))}, from ${Number(start.toFixed(4))}.`,
    ),
    ...limitLines(optimization.limits),
    ...(result.scenarios ?? []).map(
      ({ name, fill, laps, peakLoad }) =>
        `With ${name}: ${fill.filled ? 'filled' : 'NOT FILLED'}, gap ${millimetres(fill.maxGap)}, ${laps.length ? 'A LAP, ' : ''}peak load ${force(peakLoad, result.analysis)}.`,
    ),
    ...(result.saving ? [savingLine(result.saving, result.analysis)] : []),
    ...(verification?.fill
      ? [
          `On a mesh twice as fine the largest gap is ${millimetres(verification.fill.maxGap)}.`,
          ...verification.laps.map((lap) => `  ${lapLine(lap)}`),
        ]
      : []),
  ];
}

export function trialLine({
  simulation,
  phase,
  best,
  objective,
  maxGap,
  lapped,
  overLimit,
  failure,
}: TrialRecord): string {
  const figures =
    objective === undefined || maxGap === undefined
      ? `failed: ${failure ?? ''}`
      : `gap ${millimetres(maxGap).padStart(9)}   objective ${significant(Math.abs(objective) < 1e-12 ? 0 : objective).padEnd(9)}`;
  return `simulation ${String(simulation).padStart(2)}   ${figures}${phase === 'direct' ? '' : `   (${phase})`}${lapped ? '   lap' : ''}${overLimit ? '   over a limit' : ''}${best ? '   best so far' : ''}`.trimEnd();
}
