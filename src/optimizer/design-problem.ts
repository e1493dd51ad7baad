/** A process seen as a function of its design variables. */
import { refined, simulate, type SimulateOptions, type Simulation } from '../forward/simulate.ts';
import type { Vector } from '../linalg/dense.ts';
import { designVariables } from '../model/design-variables.ts';
import { InputError } from '../model/errors.ts';
import type { Scenario } from '../model/optimize-settings.ts';
import type { Die, Process } from '../model/process.ts';
import type { Fill } from '../model/result.ts';
import { type DesignVariable, withBilletScaled, withValues } from '../model/variables.ts';
import { Sensitivity } from '../sensitivity/sensitivity.ts';
import { Target } from '../volume/target.ts';
import { type Journal, journalled } from './journal.ts';
import { type Figures, Measures, uses } from './measures/measures.ts';

export interface Outcome extends Simulation {
  readonly fill: Fill;
  readonly measures: Figures;
}

/** A design forged as the case has it, and in each scenario. */
export interface Evaluation extends Outcome {
  readonly problem: DesignProblem;
  readonly values: Vector;
  readonly process: Process;
  readonly scenarios: readonly Outcome[];
  /** As the case has it, on the problem's finer mesh. */
  readonly finer?: Outcome;
}

export interface EvaluateOptions extends Pick<SimulateOptions, 'film'> {
  readonly journal?: Journal;
}

export class DesignProblem {
  readonly process: Process;
  readonly variables: readonly DesignVariable[];
  readonly target: Target;
  /** Each design is also forged with the element size and the step divided by this. */
  readonly refinement: number | undefined;
  /** Whether a design is forged as the case has it. If not, the first scenario takes that place. */
  private readonly nominal: boolean;

  constructor(process: Process, { refinement, nominal = true }: { refinement?: number; nominal?: boolean } = {}) {
    this.nominal = nominal;
    this.refinement = refinement;
    if (!process.part) throw new InputError('missing; a design needs the part that it is to fill', ['part']);
    this.process = process;
    this.variables = designVariables(process);
    this.target = new Target(process.part, process.symmetry);
  }

  get start(): Vector {
    return this.variables.map(({ value }) => value);
  }

  /** Forgings for one design. */
  get cost(): number {
    return Number(this.nominal) + this.process.optimize.scenarios.length + (this.refinement ? 1 : 0);
  }

  processAt(values: Vector): Process {
    return withValues(this.process, this.variables, values);
  }

  /** Only the first forging is filmed. */
  evaluate(values: Vector, { journal, film }: EvaluateOptions = {}): Evaluation {
    const process = this.processAt(values);
    const forge = (each: Process, options: SimulateOptions) =>
      journalled(journal, ['with derivatives', this.process, values, each, options], () => this.forge(each, options));
    const varied = process.optimize.scenarios.map((scenario) => inScenario(process, scenario));
    const [nominal, ...scenarios] = [...(this.nominal ? [process] : []), ...varied].map((each, k) =>
      forge(each, k ? {} : { film }),
    );
    const finer = this.refinement ? forge(refined(process, this.refinement), {}) : undefined;
    return { ...nominal, problem: this, values, process, scenarios, finer };
  }

  /** One forging, with all its derivatives. */
  forge(process: Process, options: SimulateOptions): Outcome {
    const sensitivity = new Sensitivity(this.variables, {
      damage: uses(process, 'damage') || process.optimize.constraints.maxDamage < Infinity,
      heat: process.thermal !== undefined,
    });
    const measures = new Measures(this.target, sensitivity);
    const simulation = simulate(process, {
      ...options,
      observers: [sensitivity, measures, ...(options.observers ?? [])],
    });
    const result = { ...simulation.result, warnings: [...simulation.result.warnings, ...sensitivity.warnings()] };
    return { ...simulation, result, fill: fillOf(simulation), measures: measures.figures };
  }
}

/** For a command that has nothing to do without variables. */
export function problemToSearch(process: Process): DesignProblem {
  const problem = new DesignProblem(process);
  if (problem.variables.length) return problem;
  throw new InputError('nothing can be designed; make a die a spline with a point that is free to move', ['stages']);
}

export const outcomesOf = (evaluation: Evaluation): Outcome[] => [
  evaluation,
  ...evaluation.scenarios,
  ...(evaluation.finer ? [evaluation.finer] : []),
];

export function inScenario(process: Process, scenario: Scenario): Process {
  const { friction, frictionFactor = 1, volumeFactor, refine = process.numerics.refine } = scenario;
  const lubricated = (die: Die): Die => ({ ...die, friction: friction ?? die.friction.scaled(frictionFactor) });
  const stages = process.stages.map((stage) => ({
    ...stage,
    upper: lubricated(stage.upper),
    ...(stage.lower && { lower: lubricated(stage.lower) }),
  }));
  return withBilletScaled({ ...process, stages, numerics: { ...process.numerics, refine } }, 1, volumeFactor);
}

export function fillOf({ result }: Pick<Simulation, 'result'>): Fill {
  if (!result.fill) throw new Error('a fill needs a part');
  return result.fill;
}
