/** What the two ways to a front have in common. */
import type { CaseData } from '../../io/case/index.ts';
import type { Verdict } from '../../model/verdict.ts';
import { type DoneRun, doneRuns, type Run, type Values } from '../../report/campaign/result.ts';
import type { Job } from '../job.ts';
import type { Order } from '../runner.ts';
import type { ParetoObjective } from '../schema.ts';
import { nonDominated, type Pair } from './front.ts';

export type Objectives = readonly [ParetoObjective, ParetoObjective];

export const pairOf = ([first, second]: Objectives, { figures }: DoneRun): Pair => [
  figures[first] ?? NaN,
  figures[second] ?? NaN,
];

/** Where the gap is traded against something, a design that does not fill is part of the answer. */
export const needsFill = (objectives: Objectives, { optimize }: CaseData): boolean =>
  !objectives.includes('gap') && optimize?.constraints?.fill !== false;

export const isAdmissible = ({ reasons }: Verdict, mustFill: boolean): boolean =>
  reasons.every(({ kind }) => kind === 'underfill' && !mustFill);

export const frontOf = (runs: readonly Run[], objectives: Objectives, mustFill: boolean): DoneRun[] =>
  nonDominated(
    doneRuns(runs).filter((run) => isAdmissible(run.verdict, mustFill)),
    (run) => pairOf(objectives, run),
  );

export function orderOf(kind: Job['kind'], values: Values, data: CaseData): Order {
  const text = JSON.stringify(data);
  return { values, kind, case: () => text };
}
