/** One forging of a candidate, held to everything that a design must keep. */
import { MOST_SLENDERNESS, type Process, slendernessOf } from '../model/process.ts';
import type { LimitReport, StageResult } from '../model/result.ts';
import { verdictOf } from '../model/verdict.ts';
import { DesignProblem, type Evaluation, fillOf, type Outcome } from '../optimizer/design-problem.ts';
import { inspect, type InspectedResult } from '../optimizer/inspect.ts';
import { Judge } from '../optimizer/judge.ts';
import { reportDieLimits } from '../optimizer/limit-report.ts';
import { type Rating, ratingOf, seatingLimits } from './rating.ts';

export interface Forged extends Outcome {
  readonly result: InspectedResult;
  readonly rating: Rating;
}

export function forgeAndJudge(process: Process, film = false): Forged {
  const inspected = inspect(process, { film });
  const [value, limit] = [slendernessOf(process), MOST_SLENDERNESS];
  const limits = [
    ...inspected.result.limits,
    ...reportDieLimits({ process, problem: new DesignProblem(process) }),
    ...pressLimits(process, inspected.result.stages),
    ...seatingLimits(process, inspected.result),
    { name: 'billet.slenderness', limit, value, met: value <= limit * (1 + 1e-9), binding: value > 0.97 * limit },
  ];
  const result = { ...inspected.result, limits, verdict: verdictOf({ ...inspected.result, limits }) };
  const outcome = { result, fill: fillOf({ result }), measures: inspected.measures, film: inspected.film };
  const evaluation = evaluationOf(process, outcome);
  return { ...outcome, rating: ratingOf(new Judge(evaluation), evaluation) };
}

/** A hydraulic press that stalls within the tolerance has closed, but a design may not count on that. */
export const pressLimits = (
  { stages }: Process,
  forged: readonly Pick<StageResult, 'name' | 'peakLoad' | 'press'>[],
): LimitReport[] =>
  forged.flatMap(({ name, peakLoad, press: ran }, k) => {
    const { press } = stages[k];
    if (press?.type !== 'hydraulic') return [];
    const [limit, met] = [press.maxLoad, !ran?.stalled];
    return [{ name: `${name}.press.maxLoad`, limit, value: peakLoad, met, binding: peakLoad > 0.97 * limit }];
  });

/** Forgings without derivatives, in the form that the search's judge and results take. */
export function evaluationOf(process: Process, nominal: Outcome, scenarios: readonly Outcome[] = []): Evaluation {
  const problem = new DesignProblem(process);
  return { ...nominal, problem, values: problem.start, process, scenarios };
}
