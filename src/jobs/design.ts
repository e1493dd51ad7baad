/** Designs a loaded case, on this machine's cores. */
import { availableParallelism } from 'node:os';
import { design as designCase, type DesignProgress } from '../design/design.ts';
import { onThisThread, type Perform, type Task } from '../design/tasks.ts';
import { type LoadedCase, parseCase } from '../io/case/index.ts';
import type { DesignSummary } from '../model/design-summary.ts';
import { InputError } from '../model/errors.ts';
import type { OptimizationResult } from '../optimizer/optimization-result.ts';
import { located, type OptimizeRun, type Stamp, stamped, withStart } from './runs.ts';

export interface DesignRun extends Omit<OptimizeRun, 'result'> {
  /** Its `case` has the chosen billet, stages and dies. */
  readonly result: OptimizationResult & { readonly design: DesignSummary } & Stamp<'design'>;
}

export interface DesignOptions {
  /** Ends the work; the best design so far is still returned. If there is none yet, the signal's reason is thrown. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: DesignProgress) => void;
  /** Threads; 0 works on the caller's. The answer does not depend on it. By default one for each core, up to 6. */
  readonly workers?: number;
}

/** No round has more candidates. */
const MOST_WORKERS = 6;
/** MB. The searches make much short-lived data. */
const YOUNG_HEAP = 192;

async function threads(count: number): Promise<{ perform: Perform; close: () => Promise<void> }> {
  if (count === 0) return { perform: onThisThread(), close: () => Promise.resolve() };
  const { Piscina } = await import('piscina');
  const pool = new Piscina<Task, never>({
    filename: new URL('../design/tasks.js', import.meta.url).href,
    minThreads: count,
    maxThreads: count,
    recordTiming: false,
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP },
  });
  return { perform: (task, signal) => pool.run(task, { signal }), close: () => pool.destroy() };
}

export async function design(loaded: LoadedCase, options: DesignOptions = {}): Promise<DesignRun> {
  const { signal, onProgress, workers = Math.min(availableParallelism(), MOST_WORKERS) } = options;
  if (!Number.isInteger(workers) || workers < 0)
    throw new InputError(`workers is ${workers}; give a whole number, 0 or more`);
  const given = loaded.process.startMethod ? { ...loaded.given, stages: withStart(loaded).data.stages } : loaded.given;
  const { perform, close } = await threads(workers);
  try {
    const { result, data, film, startFilm } = await designCase(given, { perform, signal, onProgress });
    const { objective = 'billet' } = given.optimize ?? {};
    const unused =
      objective === 'billet' || objective === 'gap'
        ? []
        : ['optimize.objective is not used: design seeks the least metal.'];
    // The case's own billet may not be the chosen one.
    const onBillet = (warning: string) => /(^|: )billet: /.test(warning);
    const warnings = [
      ...loaded.warnings.filter((each) => !onBillet(each)),
      ...parseCase(data).warnings.filter(onBillet),
      ...unused,
    ];
    return { result: stamped('design', { ...loaded, warnings }, result, data), film, startFilm };
  } catch (error) {
    throw located(loaded, error);
  } finally {
    await close();
  }
}
