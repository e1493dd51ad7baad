/** What a design for the least billet saves: against the best simple process, and against its own starting dies. */
import { wholeVolumes } from '../forward/simulate.ts';
import type { Process } from '../model/process.ts';
import { SimpleSearch } from './best-simple.ts';
import { allowanceOf, leastToFill } from './least-billet.ts';
import { uses } from './measures/measures.ts';
import type { OptimizationResult, Saving, SimpleSaving } from './optimization-result.ts';

export interface SavingOptions {
  readonly signal?: AbortSignal;
  /** The design is sound, and the search for the billets to set beside it begins. */
  readonly onSaving?: () => void;
}

/** Adds the saving, if the billet was minimised and the design is sound. */
export async function withSaving(
  result: OptimizationResult,
  start: Process,
  design: Process,
  { signal, onSaving }: SavingOptions,
): Promise<OptimizationResult> {
  if (!uses(start, 'billet') || !result.verdict.sound) return result;
  onSaving?.();
  try {
    const simple = await simpleSaving(design, signal);
    const { allowance: startAllowance, simulations } = await leastToFill(start, signal);
    const [allowance, { density }] = [allowanceOf(design), design.optimize];
    const saving = { simple, allowance, startAllowance, ...savedOver(design, startAllowance), density, simulations };
    return { ...result, saving };
  } catch (error) {
    if (!signal?.aborted || error !== signal.reason) throw error;
    const unsought = 'The run was interrupted before it found what the design saves.';
    return { ...result, warnings: [...result.warnings, unsought] };
  }
}

/** The simple process gets the design's billet section and finisher, so that only the preform die earns the saving. */
async function simpleSaving(design: Process, signal: AbortSignal | undefined): Promise<SimpleSaving> {
  const search = new SimpleSearch(design, signal);
  const best = await search.leastMetal();
  const allowance = best?.allowance ?? null;
  return {
    allowance,
    upsetHeight: best?.upsetHeight ?? null,
    oneBlowAllowance: await search.oneBlowAllowance(),
    ...savedOver(design, allowance),
    ...(best && { fineVerdict: best.fineVerdict }),
    simulations: search.simulations,
  };
}

export function savedOver(design: Process, otherAllowance: number | null): Pick<Saving, 'fraction' | 'kilograms'> {
  if (otherAllowance === null) return { fraction: null, kilograms: null };
  const { part = NaN } = wholeVolumes(design);
  const saved = otherAllowance - allowanceOf(design);
  return { fraction: saved / (1 + otherAllowance), kilograms: saved * part * design.optimize.density * 1e-9 };
}
