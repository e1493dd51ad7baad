/** One measure for every candidate on the way: its extra metal, plus what its faults are taken to cost in metal. */
import { tippingAngle } from '../forward/seating.ts';
import type { Process } from '../model/process.ts';
import type { LimitReport, SimulationResult } from '../model/result.ts';
import type { Evaluation } from '../optimizer/design-problem.ts';
import { blend, type Goal, type Judge } from '../optimizer/judge.ts';
import { allowanceOf } from '../optimizer/least-billet.ts';
import { constant } from '../optimizer/measures/linear.ts';
import { objectiveOf } from '../optimizer/search/problem.ts';

export interface Rating {
  readonly allowance: number;
  /** ∫ gap² ds, over that of a design at the tolerance. */
  readonly gap: number;
  /** The nearness of a lap, and missed limits and an unsteady seat, in the same unit. */
  readonly folding: number;
  readonly faults: number;
  readonly maxGap: number;
  readonly lapped: boolean;
  /** Elements × steps of one forging: what it costs, the same on every machine. */
  readonly work: number;
}

/** Degrees through which a preform must be able to tilt and still fall back into its seat. */
const LEAST_TILT = 5;
/** As much as a lap. */
const UNSEATED = 4;

/** Per cent of extra metal for a unit of each. */
export interface Weights {
  readonly gap: number;
  readonly folding: number;
}

/** In per cent of the part's volume. */
export const costOf = ({ allowance, gap, folding, faults }: Rating, weights: Weights): number =>
  100 * allowance + weights.gap * gap + weights.folding * folding + faults;

/** The same for a descent, which adds the limits and one unit of folding itself. */
export const costGoal = (judge: Judge, { gap, folding }: Weights): Goal =>
  blend(
    [judge.objective, 100 * judge.unit],
    [judge.gap, gap],
    [judge.folding, folding - 1],
    [unseated, UNSEATED * judge.unit],
  );

/** A search asks several times for each trial, and the angle is dear. */
const seatings = new WeakMap<SimulationResult['stages'], LimitReport[]>();

export function seatingLimits({ symmetry, analysis }: Process, { stages }: SimulationResult): LimitReport[] {
  const limits =
    seatings.get(stages) ??
    stages.slice(1).map((stage) => {
      const value = tippingAngle(stage, symmetry, analysis === 'axisymmetric');
      return {
        name: `${stage.name}.seating`,
        limit: LEAST_TILT,
        value,
        met: value >= LEAST_TILT,
        binding: value <= LEAST_TILT,
      };
    });
  seatings.set(stages, limits);
  return limits;
}

/** A fold's depth can double with the least change of a forging, so one of half a lap's depth is a risk. */
export const nearlyLaps = ({ optimize }: Process, { deepestFold = 0 }: SimulationResult): boolean =>
  deepestFold > optimize.lapTolerance / 2;

const unseated: Goal = ({ process, result, values }) => ({
  shortfalls: [],
  smooth: constant(seatingLimits(process, result).filter(({ met }) => !met).length, values.length),
});

export function ratingOf(judge: Judge, evaluation: Evaluation): Rating {
  const share = (goal: Goal) => objectiveOf(goal(evaluation)) / judge.unit;
  return {
    allowance: allowanceOf(evaluation.process),
    gap: share(judge.gap),
    folding: share(judge.folding),
    faults: share(blend([judge.penalties, 1], [unseated, UNSEATED * judge.unit])),
    maxGap: judge.worstGap(evaluation),
    lapped: judge.lapped(evaluation),
    work: evaluation.result.stages.reduce((sum, { elements, steps }) => sum + elements * steps, 0),
  };
}
