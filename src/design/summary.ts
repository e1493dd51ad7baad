/** Says what was chosen, what it saves, and why each other sequence lost. */
import { wholeVolumes } from '../forward/simulate.ts';
import { fullWidth, pathBox } from '../geometry/extent.ts';
import {
  type ChosenBillet,
  type Cure,
  type DesignSummary,
  isSimple,
  type SequenceReport,
  type Standing,
} from '../model/design-summary.ts';
import { percent } from '../model/place.ts';
import { copies, type Process, slendernessOf } from '../model/process.ts';
import { faultNames } from '../model/verdict.ts';
import { allowanceOf } from '../optimizer/least-billet.ts';
import { savedOver } from '../optimizer/saving.ts';
import type { Brief } from './brief.ts';
import type { Contest, Entry } from './contest.ts';
import type { Finalist } from './finalist.ts';

export interface Choice {
  readonly entry: Entry;
  readonly finalist: Finalist;
  readonly process: Process;
  readonly sound: boolean;
  readonly pressNeeded: number;
}

/** Of the sound ones. */
const leanest = (entries: readonly Entry[]): { entry: Entry; finalist: Finalist } | undefined =>
  entries
    .flatMap((entry) => entry.finalists.filter(({ sound }) => sound).map((finalist) => ({ entry, finalist })))
    .sort((a, b) => a.finalist.allowance - b.finalist.allowance)
    .at(0);

function billetOf({ finalist, process }: Choice): ChosenBillet {
  const { diameter, bore, width } = finalist.data.billet;
  const { top, bottom } = pathBox(process.billet.outline);
  const across = diameter ?? width ?? fullWidth(process.billet.outline, process.symmetry);
  const round = process.analysis === 'axisymmetric' || finalist.data.billet.shape === 'round';
  return {
    ...(round ? { diameter: across, ...(bore && { bore }) } : { width: across }),
    cutLength: (top - bottom) * copies(process).up,
    slenderness: slendernessOf(process),
    allowance: finalist.data.billet.allowance ?? allowanceOf(process),
    kilograms: wholeVolumes(process).billet * process.optimize.density * 1e-9,
  };
}

function reportOf(contest: Contest, entry: Entry, choice: Choice, interrupted: boolean): SequenceReport {
  const { sequence, stages, state, simulations, field } = entry;
  const chosen = entry === choice.entry;
  const best = chosen ? (choice.sound ? choice.finalist : undefined) : leanest([entry])?.finalist;
  const simpler = leanest(contest.entries.slice(0, contest.entries.indexOf(entry)))?.finalist;
  const saving = best && simpler ? 1 - (1 + best.allowance) / (1 + simpler.allowance) : null;
  const judged = (): [Standing, string] => {
    const owed = contest.dieCost(entry) - contest.dieCost(choice.entry);
    if (chosen && choice.sound && sequence === 'given') return ['chosen', 'The case holds them.'];
    if (chosen && choice.sound)
      return [
        'chosen',
        saving === null
          ? 'It is the simplest sequence that is sound.'
          : `It saves ${percent(saving)} of the billet over the best simpler sequence.`,
      ];
    if (interrupted && (chosen || state === 'searching' || (state === 'waiting' && contest.canWin(entry))))
      return ['interrupted', 'The run was stopped before it was finished.'];
    if (state === 'waiting')
      return [
        'skipped',
        `With ${percent(choice.finalist.allowance)} extra metal in the chosen design, no allowance could pay for ${owed > 0 ? 'a further stage' : 'it'}.`,
      ];
    if (state === 'dropped') return ['dropped', 'On the coarse mesh it promised too little to be finished.'];
    if (!best) {
      const nearest = contest.nearest.find((each) => each.entry === entry)?.finalist;
      const faults = nearest && faultNames(nearest.verdict).join(', ');
      const cause = faults
        ? `the nearest, with ${percent(nearest.allowance)} extra metal: ${faults}`
        : (field.starts.at(0)?.failure ?? 'it has no start');
      return [
        'unsound',
        `No design of it was sound ${simpler ? `with less metal than ${percent(simpler.allowance)}` : 'with the margins'} (${cause}).`,
      ];
    }
    const saved = 1 - (1 + best.allowance) / (1 + choice.finalist.allowance);
    if (saved <= 0)
      return [
        'lost',
        `It needs ${percent(best.allowance)} extra metal, against ${percent(choice.finalist.allowance)}.`,
      ];
    return [
      'lost',
      `It would save ${percent(saved)} of the billet, ${saved < owed ? `and its further dies must save ${percent(owed)}` : 'which does not pay for its higher load'}.`,
    ];
  };
  const [standing, why] = judged();
  const load = best ? Math.max(...best.loads) : null;
  return {
    sequence,
    stages,
    standing,
    why,
    allowance: best?.allowance ?? null,
    saving,
    load,
    simulations,
    starts: field.starts,
  };
}

/** `simple` is the contest that holds the processes without a preform die, at their least allowance. */
export function summaryOf(
  brief: Brief,
  {
    contest,
    simple,
    choice,
    cures,
    interrupted,
  }: { contest: Contest; simple: Contest; choice: Choice; cures: readonly Cure[]; interrupted: boolean },
): DesignSummary {
  const billet = billetOf(choice);
  const leanestOf = (entries: readonly Entry[]) => {
    if (interrupted && entries.some(({ state }) => state === 'waiting' || state === 'searching')) return undefined;
    return entries.includes(choice.entry) && choice.sound ? choice : leanest(entries);
  };
  const rival = leanestOf(simple.entries.filter(({ sequence }) => isSimple(sequence)));
  const { fraction, kilograms } = savedOver(choice.process, rival?.finalist.allowance ?? null);
  return {
    sequence: choice.entry.sequence,
    start: choice.finalist.candidate.label,
    billet,
    yield: 1 / (1 + billet.allowance),
    pressNeeded: choice.pressNeeded,
    margins: brief.margins,
    baseline: { allowance: leanestOf(simple.entries.slice(0, 1))?.finalist.allowance ?? null },
    saving:
      rival && choice.sound && fraction !== null && kilograms !== null
        ? { sequence: rival.entry.sequence, allowance: rival.finalist.allowance, fraction, kilograms }
        : null,
    interrupted,
    candidates: contest.entries.map((entry) => reportOf(contest, entry, choice, interrupted)),
    cures,
  };
}
