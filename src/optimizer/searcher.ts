/** Runs search methods on a design problem, counts the forgings and keeps the best design seen. */
import type { Vector } from '../linalg/dense.ts';
import { DesignProblem, type Evaluation } from './design-problem.ts';
import type { Journal } from './journal.ts';
import { blend, type Goal, Judge } from './judge.ts';
import type { Iteration, Phase, StopReason, TrialRecord } from './optimization-result.ts';
import { bfgs } from './search/bfgs.ts';
import { gaussNewton } from './search/gauss-newton.ts';
import { largestChange, objectiveOf } from './search/problem.ts';
import { searchSpace, withinLimits } from './space.ts';
import { forgeStart } from './start.ts';
import { evaluateOrExplain } from './trial.ts';

export interface SearchOptions {
  /** Ends the search after the forging in hand; the best design so far is still returned. */
  readonly signal?: AbortSignal;
  readonly onTrial?: (trial: TrialRecord) => void;
  /** Called just before `onTrial`, from the start on. Each trial then has a film of the ends of its strokes. */
  readonly onState?: (searcher: Searcher) => void;
  readonly journal?: Journal;
}

export interface Descent {
  readonly phase: Phase;
  /** The penalties for passing limits and for coming near a lap are added to it. */
  readonly goal: Goal;
  /** Of the goal and the nearness of a lap, against the limits. */
  readonly weight?: number;
  /** It has stalled when `trials` in a row have not taken this share off the goal, or this much if `absolute`. */
  readonly patience: { readonly trials: number; readonly gain: number; readonly absolute?: boolean };
  readonly mostTrials?: number;
  /** Scales the first step. */
  readonly boldness?: number;
  /** Ends the descent at the first design that satisfies it. */
  readonly until?: (evaluation: Evaluation) => boolean;
}

/** Once a design is acceptable, this share of a budget of at least so many trials is kept for a finer mesh. */
const [RESERVED_SHARE, LEAST_TO_RESERVE] = [0.2, 30];

export class Searcher {
  readonly trials: TrialRecord[] = [];
  readonly iterations: Iteration[] = [];
  readonly warnings: readonly string[];
  readonly start: Evaluation;
  readonly judge: Judge;
  simulations = 0;
  best: Evaluation;
  private readonly options: SearchOptions;
  /** Every design tried after the start. Two descents can take the same steps. */
  private readonly tried: { problem: DesignProblem; values: Vector; trial: Evaluation | undefined }[] = [];

  /** With `mended`, the start is brought within the limits on the dies before it is forged. */
  constructor(problem: DesignProblem, options: SearchOptions, mended = false) {
    this.options = options;
    const values = (mended && problem.start.length ? withinLimits(problem, problem.start) : undefined) ?? problem.start;
    const { start, failures, warnings } = forgeStart(problem, values, { film: true, journal: options.journal });
    for (const failure of failures)
      this.report({ simulation: (this.simulations += problem.cost), phase: 'direct', best: false, failure });
    this.warnings = warnings;
    this.simulations += problem.cost;
    this.best = this.start = start;
    this.judge = new Judge(this.start);
    this.record('direct', this.start, true);
  }

  get trialsLeft(): number {
    const { problem, process, finer } = this.best;
    const { maxSimulations } = process.optimize;
    const reserves = !finer && maxSimulations >= LEAST_TO_RESERVE * problem.cost && this.judge.acceptable(this.best);
    return Math.floor(((reserves ? 1 - RESERVED_SHARE : 1) * maxSimulations - this.simulations) / problem.cost);
  }

  /** Why the whole search must end now, if it must. */
  get stop(): StopReason | undefined {
    if (this.judge.fillOnly && this.judge.sound(this.best)) return 'filled';
    if (this.options.signal?.aborted) return 'interrupted';
    return this.trialsLeft < 1 ? 'simulations' : undefined;
  }

  /** Returns the best design by this descent's own goal. */
  async descend(from: Evaluation, descent: Descent): Promise<Evaluation> {
    const { phase, patience, mostTrials = Infinity, boldness = 1, weight = 1, until } = descent;
    const { judge } = this;
    const space = searchSpace(from.problem, boldness);
    const allowed = withinLimits(from.problem, from.values) ?? from.values;
    const moved =
      largestChange(from.values, allowed) > 1e-3 * space.firstStep ||
      (allowed !== from.values && judge.violations(from)[0] > 0);
    let centre = (moved ? await this.attempt(phase, from.problem, allowed) : undefined) ?? from;
    const goal = blend([descent.goal, weight], [judge.folding, weight], [judge.penalties, 1]);
    const method = from.process.optimize.method === 'bfgs' ? bfgs : gaussNewton;
    const search = method({ ...goal(centre), values: centre.values }, space);
    const progress = [objectiveOf(goal(centre))];
    for (let next = search.next(); !next.done && !this.stop && !until?.(centre);) {
      const evaluation = await this.attempt(phase, from.problem, next.value);
      if (evaluation && until?.(evaluation)) return evaluation;
      const trial = evaluation && { ...goal(evaluation), values: next.value };
      const lowest = Math.min(progress[progress.length - 1], trial ? objectiveOf(trial) : Infinity);
      if (evaluation && lowest < progress[progress.length - 1]) centre = evaluation;
      progress.push(lowest);
      const earlier = progress.at(-1 - patience.trials);
      if (
        progress.length > mostTrials ||
        (earlier !== undefined && earlier - lowest < patience.gain * (patience.absolute ? 1 : earlier))
      )
        break;
      next = search.next(trial);
    }
    return centre;
  }

  /** Forges a design and records it. Undefined if that failed, or if the search is over. Only an `eligible` one can be the best. */
  async attempt(
    phase: Phase,
    problem: DesignProblem,
    values: Vector,
    eligible = true,
  ): Promise<Evaluation | undefined> {
    // Lets a signal in between forgings.
    await new Promise((resolve) => setTimeout(resolve));
    if (this.stop) return undefined;
    const same = 1e-6 * problem.target.width;
    const known = this.tried.find((done) => done.problem === problem && largestChange(done.values, values) < same);
    return known ? known.trial : this.forge(phase, problem, values, eligible);
  }

  /** From now on every design is forged on a finer mesh too, the best one first. False if that cannot be done. */
  refine(refinement: number): boolean {
    const { values, problem: coarse } = this.best;
    const problem = new DesignProblem(coarse.process, { refinement });
    if (coarse.process.optimize.maxSimulations - this.simulations < 2 * problem.cost) return false;
    const again = this.forge('fine', problem, values, false);
    this.best = again ?? this.best;
    return again !== undefined;
  }

  private forge(phase: Phase, problem: DesignProblem, values: Vector, eligible: boolean): Evaluation | undefined {
    this.simulations += problem.cost;
    const { journal, onState } = this.options;
    const trial = evaluateOrExplain(problem, values, { journal, film: onState && 'ends' });
    const forged = typeof trial === 'string' ? undefined : trial;
    this.tried.push({ problem, values, trial: forged });
    if (typeof trial === 'string') this.report({ simulation: this.simulations, phase, best: false, failure: trial });
    else this.record(phase, trial, eligible && this.judge.isBetter(trial, this.best));
    return forged;
  }

  private record(phase: Phase, evaluation: Evaluation, best: boolean): void {
    const iteration = iterationOf(this.judge, evaluation, this.simulations);
    if (best) {
      this.best = evaluation;
      this.iterations.push(iteration);
    }
    const overLimit = this.judge.violations(evaluation).some((violation) => violation > 0);
    this.report({
      simulation: this.simulations,
      objective: iteration.objective,
      maxGap: this.judge.worstGap(evaluation),
      phase,
      best,
      lapped: this.judge.lapped(evaluation),
      overLimit,
    });
  }

  private report(trial: TrialRecord): void {
    this.trials.push(trial);
    if (this.iterations.length) this.options.onState?.(this);
    this.options.onTrial?.(trial);
  }
}

export function iterationOf(judge: Judge, evaluation: Evaluation, simulation: number): Iteration {
  const { maxGap, psi, underfill, flash } = evaluation.fill;
  const stages = evaluation.result.stages.map(({ name, outline, upperDie, lowerDie, peakLoad }) => ({
    name,
    outline,
    upperDie,
    lowerDie,
    peakLoad,
  }));
  return { simulation, objective: objectiveOf(judge.objective(evaluation)), maxGap, psi, underfill, flash, stages };
}
