/** Judges designs: the goals that a descent minimises, and which of two designs is the better. */
import { objectiveWeights } from '../model/optimize-settings.ts';
import { forgingLimits } from './constraints.ts';
import { type DesignProblem, type Evaluation, type Outcome, outcomesOf } from './design-problem.ts';
import { dieLimits } from './die-limits.ts';
import { constant, sum, times } from './measures/linear.ts';
import type { Figures } from './measures/measures.ts';
import { objectiveFor, surfaceShortfalls, termsOf, together, weighted } from './objective.ts';
import { LIMIT_SLACK } from './search/feasible-step.ts';
import { objectiveOf, type Terms } from './search/problem.ts';

export type Goal = (evaluation: Evaluation) => Terms;

/** A search for fill goes on to this share of the tolerance, which leaves room for a finer mesh to differ. */
const AIM = 0.6;
/** Where the objective pulls against the fill, designs beyond this share count as unfilled, for the same reason. */
const HELD = 0.85;
/** A limit passed by this much costs as much as a gap at the tolerance. */
const LIMIT_SCALE = 0.005;
/** So does this much notching, and a lap this many times as much. */
const NOTCH_SCALE = 0.2;
const LAP_PRICE = 4;
/** Radians: a surface that never turns inwards by more than this seldom laps on a finer mesh. */
const SAFE_TURN = 0.7;

export class Judge {
  /** Whether the objective is the gap alone, and whether it is something else that must not cost the fill. */
  readonly fillOnly: boolean;
  readonly holdsFill: boolean;
  /** About the ∫ gap² ds of a design at the tolerance: what penalties are weighed in. */
  readonly unit: number;
  private readonly problem: DesignProblem;
  private readonly ownObjective: (measures: Figures) => Terms;

  constructor(start: Evaluation) {
    const { process, target } = (this.problem = start.problem);
    const names = objectiveWeights(process.optimize).map(([name]) => name);
    this.fillOnly = names.every((name) => name === 'gap');
    this.holdsFill = process.optimize.constraints.fill && names.some((name) => name !== 'gap' && name !== 'psi');
    this.unit = (process.optimize.fillTolerance ** 2 * target.width) / 20;
    this.ownObjective = objectiveFor(process, target, start.measures);
  }

  /** The case's objective, as a mean over the scenarios. */
  readonly objective: Goal = (evaluation) => mean(evaluation, ({ measures }) => this.ownObjective(measures));

  readonly gap: Goal = (evaluation) =>
    mean(evaluation, ({ measures }) => termsOf('gap', this.problem.target, measures));

  /** How unlike the part the last preform is. */
  readonly unlikeness: Goal = ({ measures, values }) => ({
    shortfalls: surfaceShortfalls(this.problem.target, measures.preformGaps),
    smooth: sum([], values.length),
  });

  /**
   * Keeps the surface well away from folding. The logarithm stops one closed notch, whose slopes are mostly noise,
   * from ruling a step. A lap has a price of its own, as a notch need not show every one.
   */
  readonly folding: Goal = (evaluation) =>
    mean(evaluation, ({ measures, result }) => ({
      shortfalls: measures.notching.terms.map(({ value, gradient }) => {
        const scale = Math.sqrt(this.unit) / NOTCH_SCALE;
        return { value: scale * Math.log1p(value), gradient: gradient.map((slope) => (scale * slope) / (1 + value)) };
      }),
      smooth: constant(result.laps.length ? LAP_PRICE * this.unit : 0, evaluation.values.length),
    }));

  /** The penalties on loads, damage and fit. */
  readonly penalties: Goal = (evaluation) => ({
    shortfalls: outcomesOf(evaluation)
      .flatMap(({ measures }) => forgingLimits(this.problem, measures))
      .map(({ excess, margin }) => times(times(excess, 1, margin), Math.sqrt(this.unit) / LIMIT_SCALE)),
    smooth: sum([], evaluation.values.length),
  });

  /** Whether the surface stays far enough from folding for any mesh to agree. */
  clear(evaluation: Evaluation): boolean {
    return outcomesOf(evaluation).every(({ measures }) => measures.notching.sharpest <= SAFE_TURN);
  }

  worstGap(evaluation: Evaluation): number {
    return Math.max(...outcomesOf(evaluation).map(({ fill }) => fill.maxGap));
  }

  lapped(evaluation: Evaluation): boolean {
    return outcomesOf(evaluation).some(({ result }) => result.laps.length > 0);
  }

  /** How far past its limits, fill and laps apart: on the dies' shapes, and on the forging. */
  violations(evaluation: Evaluation): [dies: number, forging: number] {
    const dies = dieLimits(evaluation.process, evaluation.problem.variables).some(
      ({ value }) => value > 2 * LIMIT_SLACK,
    );
    const { variables } = evaluation.problem;
    const outOfBounds = evaluation.values.some(
      (value, i) => Math.max(variables[i].least - value, value - variables[i].most) > 1e-9,
    );
    const limits = outcomesOf(evaluation).flatMap(({ measures }) => forgingLimits(this.problem, measures));
    return [Number(dies || outOfBounds), limits.reduce((total, { excess }) => total + Math.max(0, excess.value), 0)];
  }

  /** Whether a design has no lap, keeps every limit and, if it must fill, does so to this share of the tolerance. */
  acceptable(evaluation: Evaluation, share = 1): boolean {
    const mustFill = this.fillOnly || this.holdsFill;
    const filled = !mustFill || this.worstGap(evaluation) <= share * this.problem.process.optimize.fillTolerance;
    return filled && !this.lapped(evaluation) && this.violations(evaluation).every((violation) => violation === 0);
  }

  /** Acceptable, with room for a finer mesh to differ in fill and in laps. */
  sound(evaluation: Evaluation, share = AIM): boolean {
    return this.acceptable(evaluation, share) && this.clear(evaluation);
  }

  holds(evaluation: Evaluation): boolean {
    return this.sound(evaluation, HELD);
  }

  /** In order: it can be cut, keeps loads and fit, has no lap, fills, is clear of a lap, and only then has the lower objective. */
  isBetter(one: Evaluation, other: Evaluation): boolean {
    const { fillTolerance } = this.problem.process.optimize;
    const rank = (evaluation: Evaluation) => {
      const over = this.worstGap(evaluation) - fillTolerance * (this.holdsFill ? HELD : 1);
      const unfilled = this.holdsFill ? Math.max(0, over) : Number(this.fillOnly && over > 0);
      return [
        ...this.violations(evaluation),
        Number(this.lapped(evaluation)),
        unfilled,
        this.clear(evaluation) || over > 0 ? 0 : objectiveOf(this.folding(evaluation)),
        objectiveOf(this.objective(evaluation)),
      ];
    };
    const [mine, theirs] = [rank(one), rank(other)];
    const first = mine.findIndex((value, i) => value !== theirs[i]);
    return first >= 0 && mine[first] < theirs[first];
  }
}

function mean(evaluation: Evaluation, terms: (outcome: Outcome) => Terms): Terms {
  const outcomes = outcomesOf(evaluation);
  return weighted(together(outcomes.map(terms)), 1 / outcomes.length);
}

/** Σ weight × goal */
export const blend =
  (...parts: readonly (readonly [Goal, number])[]): Goal =>
  (evaluation) =>
    together(parts.map(([goal, weight]) => weighted(goal(evaluation), weight)));
