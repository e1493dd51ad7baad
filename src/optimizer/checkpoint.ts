/** One trial of a search as plain data. A search is deterministic, so with its trials at hand it retraces itself without forging. */
import type { Vector } from '../linalg/dense.ts';
import type { SimulationResult } from '../model/result.ts';
import { type DesignProblem, type Evaluation, fillOf, outcomesOf } from './design-problem.ts';
import type { Figures } from './measures/measures.ts';

export interface Checkpoint {
  readonly format: 1;
  readonly values: Vector;
  /** As the case has it, then in each scenario and on any finer mesh; or why it could not be forged. */
  readonly outcomes: readonly { readonly result: SimulationResult; readonly measures: Figures }[] | string;
}

export const checkpointOf = (values: Vector, trial: Evaluation | string): Checkpoint => ({
  format: 1,
  values,
  outcomes: typeof trial === 'string' ? trial : outcomesOf(trial).map(({ result, measures }) => ({ result, measures })),
});

/** Undefined if the checkpoint is of another design, as it would be after a change to the search. */
export function restore(
  checkpoint: Checkpoint | undefined,
  problem: DesignProblem,
  values: Vector,
): Evaluation | string | undefined {
  if (checkpoint?.values.length !== values.length || checkpoint.values.some((value, i) => value !== values[i]))
    return undefined;
  if (typeof checkpoint.outcomes === 'string') return checkpoint.outcomes;
  const [nominal, ...scenarios] = checkpoint.outcomes.map((outcome) => ({ ...outcome, fill: fillOf(outcome) }));
  const finer = problem.refinement ? scenarios.pop() : undefined;
  return { ...nominal, problem, values, process: problem.processAt(values), scenarios, finer };
}
