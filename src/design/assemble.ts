/** A finalist as an optimisation's result. */
import { isInterruption, SolveError } from '../model/errors.ts';
import type { Film } from '../model/film.ts';
import { millimetres } from '../model/place.ts';
import type { Process } from '../model/process.ts';
import { ROUGH_WARNING } from '../model/progress.ts';
import { verdictFrom } from '../model/verdict.ts';
import { assembleResult } from '../optimizer/assemble-result.ts';
import { inScenario } from '../optimizer/design-problem.ts';
import { Judge } from '../optimizer/judge.ts';
import type { OptimizationResult } from '../optimizer/optimization-result.ts';
import { iterationOf } from '../optimizer/searcher.ts';
import { type Brief, NOMINAL } from './brief.ts';
import type { Finalist } from './finalist.ts';
import { evaluationOf } from './forged.ts';
import { nearlyLaps } from './rating.ts';
import { coarseMesh, conditionsOf } from './rounds.ts';
import type { Runner } from './runner.ts';
import { forLeastMetal } from './tasks.ts';

export interface Assembled {
  readonly result: OptimizationResult;
  readonly process: Process;
  readonly film: Film;
  readonly startFilm: Film;
}

/** It forges the design and its start once more, for their films. After `signal` it is forged at no new margin. */
export async function assembleDesign(
  brief: Brief,
  runner: Runner,
  finalist: Finalist,
  signal?: AbortSignal,
): Promise<Assembled> {
  const { data, candidate, check, verification } = finalist;
  const known = new Map([...(check?.forged ?? [])].map(([{ name }, forged]) => [name, forged]));
  const stopped = (error: unknown) => {
    if (isInterruption(error, signal)) return 'the run was interrupted';
    throw error;
  };
  const margins = await Promise.all(
    conditionsOf(brief).map(
      async (condition) => known.get(condition.name) ?? (await runner.forge(data, condition).catch(stopped)),
    ),
  );
  const { flashThickness, billetTemperature } = brief.process.optimize.vary;
  const scenarios = brief.scenarios.filter((_, k) => typeof margins[k] !== 'string');
  const [vary, refine] = [{ flashThickness, billetTemperature }, coarseMesh(brief)];
  const [process, first] = [data, candidate.start].map((each) => forLeastMetal(each, vary, scenarios));
  const [forgedStart, forged] = (
    await Promise.all([runner.film(candidate.start, vary, refine), runner.film(data, vary)])
  ).map((found) => {
    if (typeof found === 'string') throw new SolveError(found);
    return found;
  });
  const start = evaluationOf(inScenario(first, { ...NOMINAL, refine }), forgedStart);
  const best = evaluationOf(
    process,
    forged,
    margins.filter((each) => typeof each !== 'string'),
  );
  const judge = new Judge(start);
  const trials = candidate.trials.map((trial, k) => ({ ...trial, simulation: k + 1 }));
  const search = {
    best,
    start,
    judge,
    stop: signal?.aborted ? ('interrupted' as const) : undefined,
    simulations: runner.simulations,
    trials,
    iterations: [iterationOf(judge, start, 1), iterationOf(judge, best, trials.length + 1)],
    warnings: margins.flatMap((margin, k) =>
      typeof margin !== 'string' && !margin.result.laps.length && nearlyLaps(process, margin.result)
        ? [
            `With ${brief.scenarios[k].name}, the surface creases ${millimetres(margin.result.deepestFold ?? 0)} deep, which is close to a lap.`,
          ]
        : [],
    ),
  };
  const { result, film } = assembleResult(search, verification, forged);
  const unforged = margins.flatMap((cause, k) =>
    typeof cause === 'string'
      ? [
          {
            kind: 'incomplete',
            check: 'scenario',
            message: `With ${brief.scenarios[k].name}, it was not forged: ${cause}.`,
          } as const,
        ]
      : [],
  );
  const verdict = verdictFrom([...result.verdict.reasons, ...unforged]);
  const rough = forged.result.refine !== process.numerics.refine;
  const warnings = [...(rough ? [ROUGH_WARNING] : []), ...result.warnings];
  return { result: { ...result, verdict, warnings }, process, film, startFilm: start.film };
}
