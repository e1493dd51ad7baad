/** What a design for the least billet saves. */
import { wholeVolumes } from '../forward/simulate.ts';
import type { Process } from '../model/process.ts';
import { allowanceOf, leastAllowance } from './least-billet.ts';
import { uses } from './measures/measures.ts';
import type { OptimizationResult, Saving } from './optimization-result.ts';

export interface SavingOptions {
  readonly signal?: AbortSignal;
}

/** Adds the saving, if the billet was minimised and the design is sound. */
export async function withSaving(
  result: OptimizationResult,
  start: Process,
  design: Process,
  { signal }: SavingOptions,
): Promise<OptimizationResult> {
  if (!uses(start, 'billet') || !result.verdict.sound) return result;
  const needed = await leastAllowance(start, signal);
  if (needed) return { ...result, saving: savingOf(design, needed) };
  const unsought = 'The run was interrupted before it found the billet that the starting dies need.';
  return { ...result, warnings: [...result.warnings, unsought] };
}

function savingOf(design: Process, start: { allowance: number | null; simulations: number }): Saving {
  const { part = NaN } = wholeVolumes(design);
  const { density } = design.optimize;
  const allowance = allowanceOf(design);
  const saved = start.allowance === null ? null : start.allowance - allowance;
  return {
    allowance,
    startAllowance: start.allowance,
    fraction: saved === null ? null : saved / (1 + allowance + saved),
    kilograms: saved === null ? null : saved * part * density * 1e-9,
    density,
    simulations: start.simulations,
  };
}
