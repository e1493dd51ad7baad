/** The whole search for a design, and its check on a finer mesh. */
import type { Film } from '../model/film.ts';
import type { Process } from '../model/process.ts';
import { assembleResult } from './assemble-result.ts';
import { DesignProblem } from './design-problem.ts';
import { fineCheck, type FineCheckOptions } from './fine-check.ts';
import type { OptimizationResult } from './optimization-result.ts';
import { withSaving } from './saving.ts';
import { Searcher, type SearchOptions } from './searcher.ts';
import { search } from './strategy.ts';

export interface OptimizeOptions extends SearchOptions, FineCheckOptions {}

export interface Optimization {
  readonly result: OptimizationResult;
  /** With the best design as its start. */
  readonly process: Process;
  readonly film: Film;
  readonly startFilm: Film;
}

export async function optimize(process: Process, options: OptimizeOptions = {}): Promise<Optimization> {
  const searcher = new Searcher(new DesignProblem(process), options);
  await search(searcher);
  const { best, start, stop } = searcher;
  const verification = stop === 'interrupted' ? undefined : fineCheck(best.process, options);
  const { result, film } = assembleResult(searcher, verification);
  return {
    result: await withSaving(result, process, best.process, options),
    process: best.process,
    film,
    startFilm: start.film ?? film,
  };
}
