/** The pieces of work of a design. Each is plain data in and out, so it gives the same answer on any thread. */
import { traceFinisher } from '../baselines/tracing/traced-design.ts';
import { refined } from '../forward/simulate.ts';
import type { Polygon } from '../geometry/polygon.ts';
import { type CaseData, parseCase, withDesign } from '../io/case/index.ts';
import { isRefusal } from '../model/errors.ts';
import type { ProcessFreedom, Scenario } from '../model/optimize-settings.ts';
import type { Process } from '../model/process.ts';
import { verdictOf } from '../model/verdict.ts';
import { withPointsRegathered } from '../optimizer/add-points.ts';
import { DesignProblem, inScenario, outcomesOf } from '../optimizer/design-problem.ts';
import { forgeFiner } from '../optimizer/fine-check.ts';
import { breathe } from '../optimizer/least-billet.ts';
import type { TrialRecord, Verification } from '../optimizer/optimization-result.ts';
import { Searcher } from '../optimizer/searcher.ts';
import { reachesEnd, STOPPED_BY_LAP } from '../optimizer/trial.ts';
import { NOMINAL } from './brief.ts';
import { forgeAndJudge, type Forged, pressLimits } from './forged.ts';
import { costGoal, nearlyLaps, type Rating, ratingOf, type Weights } from './rating.ts';

/** A scenario with its friction as a factor or, to cross threads, as its place among the case's own. */
export type Condition = Omit<Scenario, 'friction'> & { readonly own?: number };

export interface Descent {
  readonly data: CaseData;
  readonly refine: number;
  /** Every trial is forged in each. */
  readonly conditions: readonly Condition[];
  readonly vary: ProcessFreedom;
  readonly weights: Weights;
  readonly trials: number;
  readonly boldness: number;
  readonly regather: boolean;
  /** Ends at the first design that fills and is clear of laps and limits. */
  readonly untilSound?: boolean;
}

export interface Descended {
  readonly data: CaseData;
  readonly rating: Rating;
  readonly trials: readonly TrialRecord[];
}

const scenarioOf = ({ optimize }: Process, { own, ...rest }: Condition): Scenario => ({
  ...rest,
  friction: own === undefined ? undefined : optimize.scenarios[own].friction,
});

/** One forging without derivatives. */
function forge({ data, condition }: { data: CaseData; condition: Condition }): Forged {
  const { process } = parseCase(data);
  return forgeAndJudge(inScenario(process, scenarioOf(process, condition)));
}

/** A design as its result shows it: searched for the least metal, with these variables beside its dies. */
export function forLeastMetal(data: CaseData, vary: ProcessFreedom, scenarios: readonly Scenario[] = []): Process {
  const { process } = parseCase(data);
  return { ...process, optimize: { ...process.optimize, objective: 'billet', vary, scenarios } };
}

function film({ data, vary, refine }: { data: CaseData; vary: ProcessFreedom; refine?: number }): Forged {
  const process = forLeastMetal(data, vary);
  return forgeAndJudge(refine ? inScenario(process, { ...NOMINAL, refine }) : process, true);
}

function verify({ data, refine }: { data: CaseData; refine: number }): Verification {
  const { process } = parseCase({ ...data, mesh: { ...data.mesh, refine } });
  const fine = forgeFiner(process);
  const limits = [...fine.limits, ...pressLimits(process, fine.stages)];
  return { ...fine, limits, verdict: verdictOf({ ...fine, limits }) };
}

async function descend(descent: Descent, signal?: AbortSignal): Promise<Descended | string> {
  const { data, refine, conditions, vary, weights, trials, boldness, regather, untilSound } = descent;
  const given = parseCase(data).process;
  const scenarios = conditions.map((condition) => scenarioOf(given, condition));
  const process: Process = {
    ...(regather ? withPointsRegathered(given) : given),
    numerics: { ...given.numerics, refine },
    optimize: {
      ...given.optimize,
      objective: 'billet',
      method: 'gauss-newton',
      maxSimulations: Infinity,
      addPoints: false,
      vary,
      scenarios,
    },
  };
  const searcher = new Searcher(new DesignProblem(process, { nominal: false }), { signal }, true);
  if (!reachesEnd(searcher.start)) return STOPPED_BY_LAP;
  const { judge, start } = searcher;
  const best = !start.values.length
    ? start
    : await searcher.descend(start, {
        phase: refine > given.numerics.refine ? 'fine' : 'direct',
        goal: costGoal(judge, weights),
        patience: { trials: 4, gain: 0.1 * judge.unit, absolute: true },
        mostTrials: trials,
        boldness,
        ...(untilSound && {
          until: (evaluation) =>
            judge.holds(evaluation) && outcomesOf(evaluation).every(({ result }) => !nearlyLaps(process, result)),
        }),
      });
  if (judge.violations(best)[0]) return 'its dies could not be brought within the limits on radius, draft and gap';
  const designed = withDesign(data, best.process);
  // A size that was not varied keeps its very figure.
  const { diameter, bore, width } = vary.billetAspect ? designed.billet : data.billet;
  const billet = Object.fromEntries(
    Object.entries({ ...designed.billet, diameter, bore, width }).filter(([, value]) => value !== undefined),
  );
  return { data: { ...designed, billet }, rating: ratingOf(judge, best), trials: searcher.trials };
}

/** A shape well back along the trace from the filled finisher. */
function trace({ data, refine }: { data: CaseData; refine: number }): Polygon | string {
  const { process } = parseCase(data);
  const coarse = refined(process, refine / process.numerics.refine);
  const { shapes, stoppedBy } = traceFinisher(coarse, process.part ?? [], 'complexity', { simulations: 0 });
  return shapes.length > 1
    ? shapes[Math.ceil(0.7 * (shapes.length - 1))].outline
    : (stoppedBy ?? 'no shape was traced');
}

export interface Outputs {
  forge: Forged;
  film: Forged;
  verify: Verification;
  descend: Descended;
  trace: Polygon;
}

export type TaskKind = keyof Outputs;
/** A string says why it could not be done. */
export type TaskOutput<Kind extends TaskKind> = Outputs[Kind] | string;

const WORK = { forge, film, verify, descend, trace };

export type TaskInput<Kind extends TaskKind> = Parameters<(typeof WORK)[Kind]>[0];

export interface Task<Kind extends TaskKind = TaskKind> {
  readonly kind: Kind;
  readonly input: TaskInput<Kind>;
}

export type Perform = <Kind extends TaskKind>(task: Task<Kind>, signal?: AbortSignal) => Promise<TaskOutput<Kind>>;

export default async function perform<Kind extends TaskKind>(
  { kind, input }: Task<Kind>,
  signal?: AbortSignal,
): Promise<TaskOutput<Kind>> {
  type Work = (input: TaskInput<Kind>, signal?: AbortSignal) => TaskOutput<Kind> | Promise<TaskOutput<Kind>>;
  try {
    return await (WORK[kind] as Work)(input, signal);
  } catch (error) {
    if (isRefusal(error)) return error.message;
    throw error;
  }
}

/** Does the tasks one after another, letting a signal in between them. */
export function onThisThread(): Perform {
  let last: Promise<unknown> = Promise.resolve();
  return (task, signal) => {
    const done = last.then(() => breathe(signal)).then(() => perform(task, signal));
    last = done.catch(() => undefined);
    return done;
  };
}
