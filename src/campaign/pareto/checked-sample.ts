/** A surrogate's sample, as it stands after its forging on the finer mesh. */
import { combineVerdicts, type Verdict, verdictOf } from '../../model/verdict.ts';
import type { DoneRun, Run, Values } from '../../report/campaign/result.ts';
import { judgement } from '../findings.ts';

export const checkValues = ({ number }: Run): Values => ({ method: 'check', of: number });

/** The number of the run that this one checks, if it is a check. */
export const checkedBy = ({ values }: Run): number | undefined =>
  values.method === 'check' ? Number(values.of) : undefined;

export const verdictOfCheck = (check: Run): Verdict =>
  check.status === 'done' ? check.verdict : verdictOf({ failure: check.cause, laps: [] });

export function withCheck(sample: DoneRun, check: Run): DoneRun {
  const fine = check.status === 'done' ? check : undefined;
  const verdict = combineVerdicts({ search: sample.verdict, fine: verdictOfCheck(check) });
  return {
    ...sample,
    ...judgement(verdict),
    sound: verdict.sound,
    laps: fine?.laps ?? 0,
    fill: sample.fill && { ...sample.fill, filled: sample.fill.filled && fine?.fill?.filled === true },
  };
}
