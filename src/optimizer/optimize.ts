/** The whole search for a design, and its check on a finer mesh. */
import type { Film } from '../model/film.ts';
import type { Process } from '../model/process.ts';
import { hasReason } from '../model/verdict.ts';
import { assembleResult } from './assemble-result.ts';
import { problemToSearch } from './design-problem.ts';
import { fineCheck, type FineCheckOptions } from './fine-check.ts';
import { withVerdict } from './inspect.ts';
import type { OptimizationResult, Verification } from './optimization-result.ts';
import { hasSaving, savingOf } from './saving.ts';
import { Searcher, type SearchOptions } from './searcher.ts';
import { search, searchFiner } from './strategy.ts';
import { reachesEnd } from './trial.ts';

export interface OptimizeOptions extends Pick<SearchOptions, 'onTrial'>, FineCheckOptions {
  /** The design is sound, and the search for the billets to set beside it begins. */
  readonly onSaving?: () => void;
  /** Takes what the answer would be if the run were interrupted now, whenever that changes. */
  readonly onInterim?: (interim: Optimization) => void;
}

export interface Optimization {
  readonly result: OptimizationResult;
  /** With the best design as its start. */
  readonly process: Process;
  readonly film: Film;
  readonly startFilm: Film;
}

const UNSOUGHT_SAVING = 'The run was interrupted before it found what the design saves.';

export async function optimize(process: Process, options: OptimizeOptions = {}): Promise<Optimization> {
  const { onTrial, onInterim, journal } = options;
  const tell = (interim: Optimization) => {
    const { result } = interim;
    const unsought = hasSaving(result, process) ? [UNSOUGHT_SAVING] : [];
    onInterim?.({ ...interim, result: { ...result, warnings: [...result.warnings, ...unsought] } });
  };
  const onState = onInterim && ((state: Searcher) => tell(unfinished(state)));
  const searcher = new Searcher(problemToSearch(process), { onTrial, onState, journal });
  if (reachesEnd(searcher.start)) await search(searcher);
  const verification = await verify(searcher, options);
  if (onInterim) tell(unfinished(searcher, verification));
  const { best, start } = searcher;
  const found = { ...assembleResult(searcher, verification), process: best.process, startFilm: start.film };
  if (!hasSaving(found.result, process)) return found;
  tell(found);
  options.onSaving?.();
  return { ...found, result: { ...found.result, saving: await savingOf(process, best.process, journal) } };
}

/** From the best trial itself, without forging it again for a whole film. */
function unfinished(searcher: Searcher, verification?: Verification): Optimization {
  const { best, start, judge, simulations, trials, iterations, warnings } = searcher;
  const stop = verification ? searcher.stop : 'interrupted';
  const state = { best, start, judge, stop, simulations, trials, iterations, warnings };
  const forged = { result: withVerdict(best.problem, best), film: best.film };
  return { ...assembleResult(state, verification, forged), process: best.process, startFilm: start.film };
}

/** The fine check of the best design. While it finds a fault, the search goes on with that mesh beside its own. */
async function verify(searcher: Searcher, options: OptimizeOptions): Promise<Verification> {
  for (;;) {
    const checked = searcher.best;
    // By the verdict and not by the search's own standard, so that no design is called sound without the finest check.
    const promising = [checked, ...checked.scenarios].every((each) => withVerdict(checked.problem, each).verdict.sound);
    const verification = fineCheck(checked.process, options, promising);
    const refinement = verification.refine / checked.process.numerics.refine;
    const mendable = hasReason(verification.verdict, 'lap', 'limit', 'stall', 'underfill');
    if (mendable && refinement > (checked.problem.refinement ?? 1)) await searchFiner(searcher, refinement);
    if (searcher.best.values === checked.values) return verification;
  }
}
