/** The public library. Everything here is kept working in later releases, so add to it with care. */
import type { EstimateResult } from './baselines/estimate.ts';
import type { LoadedCase } from './io/case/index.ts';
import { compare as compareWith, type CompareRun } from './jobs/compare.ts';
import { estimate as estimateWith } from './jobs/estimate.ts';
import {
  type OptimizeOptions as AllOptions,
  type OptimizeRun,
  optimize as optimizeWith,
  type Stamp,
} from './jobs/runs.ts';

export type { EstimateResult } from './baselines/estimate.ts';
export type { ComparisonResult } from './baselines/comparison-result.ts';
export { loadCampaign, runCampaign, saveCampaign } from './campaign/index.ts';
export type {
  CampaignOptions,
  CampaignProgress,
  CampaignResult,
  LoadedCampaign,
  SaveCampaignOptions,
} from './campaign/index.ts';
export { loadCase, parseCase } from './io/case/index.ts';
export type { CaseData, LoadedCase } from './io/case/index.ts';
export type { DesignProgress } from './design/design.ts';
export { design, type DesignOptions, type DesignRun } from './jobs/design.ts';
export type { DesignSummary } from './model/design-summary.ts';
export type { CompareRun } from './jobs/compare.ts';
export { type ReportOptions, writeReports } from './jobs/reports.ts';
export { check, gradient, simulate } from './jobs/runs.ts';
export type { CheckResult, OptimizeRun, SimulateRun } from './jobs/runs.ts';
export { saveRun } from './jobs/store.ts';
export { InputError, SolveError } from './model/errors.ts';
export type { Film, Frame } from './model/film.ts';
export type { Fill, Lap, SimulationResult, StageResult } from './model/result.ts';
export type { Reason, ReasonKind, Verdict } from './model/verdict.ts';
export type { GradientResult } from './optimizer/gradient.ts';
export type { OptimizationResult, TrialRecord } from './optimizer/optimization-result.ts';

export type OptimizeOptions = Pick<AllOptions, 'signal' | 'onTrial' | 'onFineCheck'>;

/** Searches for the best dies, then forges them on a finer mesh. */
export const optimize: (loaded: LoadedCase, options?: OptimizeOptions) => Promise<OptimizeRun> = optimizeWith;

/** The slab method's load and the inverse approaches' strain, without simulating. */
export const estimate: (loaded: LoadedCase) => EstimateResult & Stamp<'estimate'> = estimateWith;

/** Designs the preform by every method, and forges each design on the same fine mesh. */
export const compare: (loaded: LoadedCase) => Promise<CompareRun> = compareWith;
