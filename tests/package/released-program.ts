/** A program written against the types of the first release. It is compiled, never run, and must never need a change. */
import {
  check,
  compare,
  estimate,
  gradient,
  InputError,
  loadCase,
  optimize,
  parseCase,
  saveRun,
  simulate,
  SolveError,
  writeReports,
} from 'preform';
import type {
  CaseData,
  CheckResult,
  CompareRun,
  ComparisonResult,
  EstimateResult,
  Fill,
  Film,
  Frame,
  GradientResult,
  Lap,
  LoadedCase,
  OptimizationResult,
  OptimizeOptions,
  OptimizeRun,
  ReportOptions,
  SimulateRun,
  SimulationResult,
  StageResult,
  TrialRecord,
} from 'preform';

const billet: CaseData['billet'] = { diameter: 30, height: 40 };
const stages: CaseData['stages'] = [
  {
    upper: {
      spline: {
        start: [
          [0, 1],
          [1, 1],
        ],
        move: 'xy',
      },
    },
  },
];
const data: CaseData = { format: 1, analysis: 'axisymmetric', material: { law: 'power', k: 100 }, billet, stages };
// @ts-expect-error The keys keep their types.
export const wrong: CaseData['billet'] = { diameter: 'wide' };

const loaded: LoadedCase = loadCase('case.yaml', ['friction.m=0.2']);
const resolved: LoadedCase['process'] = parseCase(data).process;
export const texts: string[] = [loaded.process.name, resolved.stages[0].name, ...loaded.warnings, ...loaded.notes];
export const lengthUnit: string | undefined = loaded.units.length;
export const place: string = loaded.locate(new InputError('too wide', ['billet']));
export const diameter: number | undefined = loaded.data.billet.diameter;

export const checked: CheckResult = check(loaded);
export const estimated: EstimateResult = estimate(loaded);
export const estimatedCase: CaseData = estimate(loaded).case;
export const derivatives: GradientResult = gradient(loaded, { check: true });

const simulated: SimulateRun = simulate(loaded);
const result: SimulationResult = simulated.result;
const film: Film = simulated.film;
export const frames: readonly Frame[] = film.frames;
export const fill: Fill | undefined = result.fill;
export const laps: readonly Lap[] = result.laps;
export const stage: StageResult = result.stages[0];
export const load: number = stage.history[0].load;

const options: OptimizeOptions = {
  signal: new AbortController().signal,
  onTrial: (trial: TrialRecord) => trial.simulation,
  onFineCheck: () => undefined,
};
export const passedOn: { signal?: AbortSignal } = options;
const run: OptimizeRun = await optimize(loaded, options);
export const optimized: OptimizationResult = run.result;
export const stopReason: OptimizationResult['optimization']['stopReason'] = 'converged';

const compared: CompareRun = await compare(loaded);
export const comparison: ComparisonResult = compared.result;

const paper: ReportOptions = { figures: ['svg'] };
export const files: string[] = [
  ...saveRun(run, 'out'),
  ...saveRun(simulated, 'out'),
  ...(await writeReports(run, 'out', paper)),
  ...(await writeReports(simulated, 'out')),
  ...(await writeReports(compared, 'out')),
];

export const keyOf = (error: unknown) => (error instanceof InputError ? error.key : error instanceof SolveError);
