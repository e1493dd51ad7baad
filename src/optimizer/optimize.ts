/** The whole search for a design, and its check on a finer mesh. */
import type { Film } from '../model/film.ts';
import type { Process } from '../model/process.ts';
import { hasReason } from '../model/verdict.ts';
import { assembleResult } from './assemble-result.ts';
import { problemToSearch } from './design-problem.ts';
import { fineCheck, type FineCheckOptions } from './fine-check.ts';
import { withVerdict } from './inspect.ts';
import type { OptimizationResult, Verification } from './optimization-result.ts';
import { withSaving } from './saving.ts';
import { Searcher, type SearchOptions } from './searcher.ts';
import { search, searchFiner } from './strategy.ts';
import { reachesEnd } from './trial.ts';

export interface OptimizeOptions extends SearchOptions, FineCheckOptions {}

export interface Optimization {
  readonly result: OptimizationResult;
  /** With the best design as its start. */
  readonly process: Process;
  readonly film: Film;
  readonly startFilm: Film;
}

export async function optimize(process: Process, options: OptimizeOptions = {}): Promise<Optimization> {
  const searcher = new Searcher(problemToSearch(process), options);
  if (reachesEnd(searcher.start)) await search(searcher);
  const verification = await verify(searcher, options);
  const { best, start } = searcher;
  const { result, film } = assembleResult(searcher, verification);
  return {
    result: await withSaving(result, process, best.process, options),
    process: best.process,
    film,
    startFilm: start.film ?? film,
  };
}

/** The fine check of the best design. While it finds a fault, the search goes on with that mesh beside its own. */
async function verify(searcher: Searcher, options: OptimizeOptions): Promise<Verification | undefined> {
  while (searcher.stop !== 'interrupted') {
    const checked = searcher.best;
    // By the verdict and not by the search's own standard, so that no design is called sound without the finest check.
    const promising = [checked, ...checked.scenarios].every((each) => withVerdict(checked.problem, each).verdict.sound);
    const verification = fineCheck(checked.process, options, promising);
    const refinement = verification.refine / checked.process.numerics.refine;
    const mendable = hasReason(verification.verdict, 'lap', 'limit', 'stall', 'underfill');
    if (mendable && refinement > (checked.problem.refinement ?? 1)) await searchFiner(searcher, refinement);
    if (searcher.best.values === checked.values) return verification;
  }
  return undefined;
}
