/** What a report is made from. Whatever it can do without is optional, so that older results stay readable. */
import type { DesignSummary } from '../../model/design-summary.ts';
import type { Film } from '../../model/film.ts';
import type { LimitReport, SimulationResult, StageResult } from '../../model/result.ts';
import type { Verdict } from '../../model/verdict.ts';
import type { OptimizationResult, Saving, ScenarioReport, Verification } from '../../optimizer/optimization-result.ts';

type Essential = 'name' | 'outline' | 'upperDie' | 'history' | 'peakLoad';

export type ReportedStage = Pick<StageResult, Essential> & Partial<StageResult>;

export interface Forging extends Omit<SimulationResult, 'stages'> {
  readonly verdict: Verdict;
  readonly limits?: readonly LimitReport[];
  readonly stages: readonly ReportedStage[];
}

type Search = OptimizationResult['optimization'];

export interface ReportedSearch
  extends
    Pick<Search, 'objective' | 'method' | 'stopReason' | 'simulations' | 'iterations' | 'trials'>,
    Partial<Pick<Search, 'limits' | 'varied'>> {
  readonly start: Forging;
}

export type ReportedCheck = Omit<Verification, 'limits' | 'warnings'> & Partial<Pick<Verification, 'limits'>>;

export interface ReportedResult extends Forging {
  readonly case?: unknown;
  readonly optimization?: ReportedSearch;
  readonly scenarios?: readonly ScenarioReport[];
  readonly saving?: Saving;
  readonly design?: DesignSummary;
  readonly verification?: ReportedCheck;
}

export interface ReportedRun {
  readonly result: ReportedResult;
  readonly film?: Film;
  readonly startFilm?: Film;
}

export const lastOf = <Item>(items: readonly Item[]): Item => items[items.length - 1];

export const peakLoadOf = ({ stages }: { readonly stages: readonly { readonly peakLoad: number }[] }): number =>
  Math.max(0, ...stages.map(({ peakLoad }) => peakLoad));

const LONGEST_NAME = 28;

/** A user's name for something, cut short enough to stand inside a sentence or a title. */
export function shortName(name: string): string {
  const characters = Array.from(name);
  return characters.length > LONGEST_NAME ? `${characters.slice(0, LONGEST_NAME - 1).join('')}…` : name;
}

export const stageTitle = ({ name }: { readonly name: string }, index: number): string =>
  `Stage ${index + 1}, ${shortName(name)}`;

/** A picture of a design marks a lap even if only the finer mesh shows it. */
export const withFineLaps = (result: ReportedResult): ReportedResult =>
  result.laps.length || !result.verification ? result : { ...result, laps: result.verification.laps };
