/** Puts a search's best design, its scenarios and its fine check into one result with one verdict. */
import { designVariables } from '../model/design-variables.ts';
import type { Film } from '../model/film.ts';
import { type ObjectiveName, OBJECTIVES, type OptimizeSettings } from '../model/optimize-settings.ts';
import type { LimitReport } from '../model/result.ts';
import { combineVerdicts, hasReason, verdictOf } from '../model/verdict.ts';
import { type Evaluation, fillOf } from './design-problem.ts';
import { fineWarnings } from './fine-check.ts';
import { inspect, type Inspection, withVerdict } from './inspect.ts';
import { conflictWarnings, reportDieLimits, reportLimits, withOthers } from './limit-report.ts';
import { termsOf } from './objective.ts';
import type { OptimizationResult, ScenarioReport, Verification } from './optimization-result.ts';
import { objectiveOf } from './search/problem.ts';
import type { Searcher } from './searcher.ts';

export type FinishedSearch = Pick<
  Searcher,
  'best' | 'start' | 'judge' | 'stop' | 'simulations' | 'trials' | 'iterations' | 'warnings'
>;

/** Unless it is given as `forged`, the best design is forged once more, for its film. Without a `verification` the design is unconfirmed. */
export function assembleResult(
  { best, start, judge, stop, simulations, trials, iterations, warnings }: FinishedSearch,
  verification: Verification | undefined,
  forged: Pick<Inspection, 'result' | 'film'> = inspect(best.process, { film: true }),
): { result: OptimizationResult; film: Film } {
  const { result, film } = forged;
  const limits = withOthers(reportLimits(judge, best), result.limits);
  const kept = limits.every(({ met }) => met);
  const scenarios = scenarioReports(best);
  const search = verdictOf({ ...result, limits: withOthers(reportDieLimits(best), result.limits) });
  const fill = fillOf({ result });
  const { optimize } = start.process;
  return {
    film,
    result: {
      ...result,
      verdict: combineVerdicts({ search, fine: verification?.verdict, scenarios }),
      fill: { ...fill, filled: [result, verification, ...scenarios].every((each) => each?.fill?.filled) },
      warnings: [
        ...warnings,
        // Only the search's own forging had derivatives to warn of.
        ...new Set([...result.warnings, ...best.result.warnings]),
        ...conflictWarnings(limits),
        ...(verification ? fineWarnings(verification, result.warnings) : []),
      ],
      optimization: {
        objective: objectiveName(optimize),
        method: optimize.method,
        stopReason: stop ?? (!kept ? 'stalled' : judge.fillOnly ? 'filled' : 'converged'),
        simulations,
        feasible: kept && !(verification && breaksLimits(verification, limits)),
        limits,
        varied: varied(start, best),
        figures: figuresOf(best),
        iterations,
        trials,
        start: withVerdict(start.problem, start),
      },
      ...(scenarios.length > 0 && { scenarios }),
      ...(verification && { verification }),
    },
  };
}

/** Fill is a limit only where the search was to hold it. */
const breaksLimits = ({ verdict }: Verification, limits: readonly LimitReport[]): boolean =>
  hasReason(verdict, 'lap', 'limit', 'stall') ||
  (hasReason(verdict, 'underfill') && limits.some(({ name }) => name === 'fill'));

function scenarioReports({ problem, process, scenarios }: Evaluation): ScenarioReport[] {
  return scenarios.map((outcome, k) => {
    const { verdict, laps, stages } = withVerdict(problem, outcome);
    const peakLoad = Math.max(...stages.map((stage) => stage.peakLoad));
    return { name: process.optimize.scenarios[k].name, verdict, fill: outcome.fill, laps, peakLoad };
  });
}

const objectiveName = ({ objective }: OptimizeSettings): string =>
  typeof objective === 'string'
    ? objective
    : Object.entries(objective)
        .map(([name, weight]) => `${weight} × ${name}`)
        .join(' + ');

function figuresOf({ problem, measures, result }: Evaluation): Record<ObjectiveName, number> {
  const entries = OBJECTIVES.map((name) => [name, objectiveOf(termsOf(name, problem.target, measures))]);
  return {
    ...(Object.fromEntries(entries) as Record<ObjectiveName, number>),
    strain: result.stages[result.stages.length - 1].strain.variance,
  };
}

function varied(start: Evaluation, best: Evaluation): OptimizationResult['optimization']['varied'] {
  const before = start.problem.variables.filter(({ chain }) => !chain);
  const after = designVariables(best.process).filter(({ chain }) => !chain);
  // Only a closing height is counted from where it starts.
  const moved = best.values.slice(-before.length).map((value, k) => value * before[k]?.shown.slope);
  return before.map(({ name, shown }, k) => ({
    name,
    start: shown.value,
    value: name.endsWith('.closingHeight') ? moved[k] : after[k].shown.value,
  }));
}
