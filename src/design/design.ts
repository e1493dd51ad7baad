/** From a part to a forging sequence: the billet, the stages and their dies. */
import type { CaseData } from '../io/case/index.ts';
import type { Cure, DesignSummary, Sequence } from '../model/design-summary.ts';
import { isInterruption, isRefusal, SolveError } from '../model/errors.ts';
import type { Film } from '../model/film.ts';
import type { RunProgress } from '../model/progress.ts';
import { FINE } from '../optimizer/fine-check.ts';
import type { OptimizationResult } from '../optimizer/optimization-result.ts';
import { type Assembled, assembleDesign } from './assemble.ts';
import { type Brief, briefOf, choosing } from './brief.ts';
import { Contest, type Entry } from './contest.ts';
import { curesFor } from './cures.ts';
import type { Finalist } from './finalist.ts';
import { Runner, type RunnerOptions } from './runner.ts';
import { summaryOf } from './summary.ts';

export interface DesignProgress extends RunProgress {
  /** The candidate in hand. */
  readonly sequence?: Sequence;
  readonly simulations: number;
  /** The sound design that costs least so far; it may yet have to face the finer meshes. */
  readonly best?: { readonly sequence: Sequence; readonly allowance: number };
}

export interface Design {
  readonly result: OptimizationResult & { readonly design: DesignSummary };
  /** Forges the design again. */
  readonly data: CaseData;
  readonly film: Film;
  readonly startFilm: Film;
}

export interface DesignOptions extends RunnerOptions {
  /** Ends the work; the best design so far is still returned. If there is none yet, its reason is thrown. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: DesignProgress) => void;
}

export async function design(given: CaseData, options: DesignOptions): Promise<Design> {
  const { signal, onProgress } = options;
  const brief = briefOf(given);
  let afterwards: string | undefined;
  const runner: Runner = new Runner(options, () => {
    const { entry, doing } = contest.activity;
    const leader = contest.leaderOf();
    const { pace } = runner;
    onProgress?.({
      ...(afterwards ? { activity: afterwards } : { sequence: entry?.sequence, activity: doing }),
      simulations: runner.simulations,
      ...(leader && { best: { sequence: leader.entry.sequence, allowance: leader.finalist.allowance } }),
      ...(!afterwards && pace !== undefined && { secondsLeft: pace * contest.effortLeft }),
    });
  });
  const contest = new Contest(brief, runner);
  const simple = baselineContest(brief, runner) ?? contest;
  const cures: Cure[] = [];
  let interrupted = false;
  try {
    await contest.run();
    afterwards = 'finding what a process without a preform needs';
    if (simple !== contest) await simple.run(false);
    const nearest = contest.leaderOf() ? undefined : contest.nearest.at(0)?.finalist;
    if (nearest) {
      afterwards = 'trying what would cure the nearest design';
      if (!nearest.verification) await nearest.verify([FINE * brief.process.numerics.refine]);
      for await (const cure of curesFor(brief, runner, nearest)) cures.push(cure);
    }
  } catch (error) {
    if (!isInterruption(error, signal)) throw error;
    interrupted = true;
  }
  afterwards = 'filming the design';
  const { entry, finalist, assembled } = await firstThatForges(
    contest,
    (each) => assembleDesign(brief, runner, each, signal),
    signal,
  );
  const { result, process, film, startFilm } = assembled;
  const loads = [result, result.verification].flatMap((forged) => forged?.stages ?? []);
  const pressNeeded = Math.max(...[...loads, ...(result.scenarios ?? [])].map(({ peakLoad }) => peakLoad));
  const choice = { entry, finalist, process, sound: result.verdict.sound, pressNeeded };
  const summary = summaryOf(brief, { contest, simple, choice, cures, interrupted });
  return { result: { ...result, design: summary }, data: finalist.data, film, startFilm };
}

/** Where the case holds its allowance or its stages, the processes without a preform are sought apart. */
function baselineContest({ given, allowance, stages, maxStages }: Brief, runner: Runner): Contest | undefined {
  if (allowance && !stages) return undefined;
  const brief = briefOf(choosing(given, 'allowance', 'sequence'));
  return new Contest(brief, runner, maxStages > 1 ? ['one-blow', 'upset'] : ['one-blow']);
}

async function firstThatForges(
  contest: Contest,
  assemble: (finalist: Finalist) => Promise<Assembled>,
  signal: AbortSignal | undefined,
): Promise<{ entry: Entry; finalist: Finalist; assembled: Assembled }> {
  const leader = contest.leaderOf();
  let cause = contest.entries.flatMap(({ field }) => field.starts).at(0)?.failure ?? 'there was no start';
  for (const { entry, finalist } of leader ? [leader] : contest.nearest) {
    try {
      return { entry, finalist, assembled: await assemble(finalist) };
    } catch (error) {
      if (!isRefusal(error)) throw error;
      cause = error.message;
    }
  }
  signal?.throwIfAborted();
  throw new SolveError(`no candidate could be forged; for one of them: ${cause}`);
}
