/** The order of descents that makes up a search. */
import { addPoints } from './add-points.ts';
import type { Evaluation } from './design-problem.ts';
import { blend, type Goal } from './judge.ts';
import { SMALL_SHARE } from './objective.ts';
import { objectiveOf } from './search/problem.ts';
import type { Searcher } from './searcher.ts';
import { gentlerStarts } from './start.ts';

/** At the guided descent's start, the preform's unlikeness to the part outweighs the goal by this much. */
const GUIDE = 20;
/** What the whole objective is worth against the gap, in units of a gap at the tolerance, round by round. */
const PULLS = [30, 5, 1, 0.2];
/** Trials that a second descent on the objective needs. */
const SECOND_TRY = 13;

export async function search(searcher: Searcher): Promise<void> {
  const { judge } = searcher;
  if (judge.fillOnly || judge.holdsFill) {
    const done = (evaluation: Evaluation) => (judge.fillOnly ? judge.sound(evaluation) : judge.holds(evaluation));
    await minimise(searcher, judge.gap, done, () => judge.sound(searcher.best, 1));
    if (judge.holdsFill) {
      const size = sizeOf(searcher, searcher.best);
      await improveWhileFilled(searcher, searcher.best, size);
      // The first filled design may lie in the wrong valley, as when more metal was the quickest way to fill.
      const worthIt = searcher.trialsLeft >= SECOND_TRY && objectiveOf(judge.objective(searcher.best)) > 0.01 * size;
      const guided = worthIt ? await guidedDescent(searcher, judge.gap) : undefined;
      if (guided) await improveWhileFilled(searcher, guided, size);
    }
    await keepLimits(searcher, judge.gap);
  } else {
    const goal = freeGoal(searcher);
    await minimise(
      searcher,
      goal,
      () => false,
      () => false,
    );
    await keepLimits(searcher, goal);
  }
}

/** An objective that need not fill, brought to the size of the gap's integral, against which limits are weighed. */
function freeGoal(searcher: Searcher): Goal {
  const { judge, start } = searcher;
  const scale = start.process.optimize.objective === 'psi' ? 0.1 : (200 * judge.unit) / sizeOf(searcher, start);
  return blend([judge.objective, scale]);
}

/** Goes on from the best design, which a finer mesh has faulted, until it holds on both meshes. */
export async function searchFiner(searcher: Searcher, refinement: number): Promise<void> {
  const { judge } = searcher;
  if (!judge.acceptable(searcher.best) || !searcher.refine(refinement)) return;
  const pull = (PULLS[PULLS.length - 1] * judge.unit) / sizeOf(searcher, searcher.best);
  const held = judge.holdsFill ? blend([judge.gap, 1], [judge.objective, pull]) : blend([freeGoal(searcher), 0.1]);
  await searcher.descend(searcher.best, {
    phase: 'fine',
    goal: judge.fillOnly ? judge.gap : held,
    until: (evaluation) => judge.holds(evaluation),
    boldness: judge.lapped(searcher.best) ? 1 : 0.4,
    patience: { trials: 4, gain: 0.2 },
  });
}

/**
 * Straight down the goal first. That can end in a die that does almost nothing, since a little less spreading always
 * makes a little less flash. So after a stall the search sets out from the start again, drawn towards a preform that
 * looks like the part, and then lets go of that guide. A start that folds is first tried flatter. Last, it tries more control points.
 */
async function minimise(
  searcher: Searcher,
  goal: Goal,
  until: (evaluation: Evaluation) => boolean,
  goodEnough: () => boolean,
): Promise<void> {
  const { judge, start } = searcher;
  const direct = { phase: 'direct', goal, until } as const;
  const found = [await searcher.descend(start, { ...direct, patience: { trials: 4, gain: 0.4 } })];
  const gentle = goodEnough() ? undefined : await gentleStart(searcher, goal);
  if (gentle) found.push(await searcher.descend(gentle, { ...direct, patience: { trials: 4, gain: 0.4 } }));
  const guided = goodEnough() ? undefined : await guidedDescent(searcher, goal, until);
  if (guided) found.push(await searcher.descend(guided, { ...direct, patience: { trials: 5, gain: 0.3 } }));
  const merit = (evaluation: Evaluation) => meritOf(searcher, goal, evaluation);
  let centre = found.reduce((a, b) =>
    (judge.lapped(a) === judge.lapped(b) ? merit(b) < merit(a) : judge.lapped(a)) ? b : a,
  );
  let gaining = true;
  for (let round = 0; round < 3 && !until(searcher.best); round++) {
    const richer =
      start.process.optimize.addPoints && !goodEnough() ? await addPoints(searcher, centre, goal) : undefined;
    if (!richer && !gaining) return;
    const before = merit(centre);
    centre = await searcher.descend(richer ?? centre, {
      ...direct,
      boldness: 0.5,
      patience: { trials: richer ? 4 : 6, gain: richer ? 0.2 : 0.1 },
    });
    // A descent that went far has shortened its steps on the way, so a fresh one may go further.
    gaining = merit(centre) < 0.7 * before;
  }
}

const meritOf = ({ judge }: Searcher, goal: Goal, evaluation: Evaluation): number =>
  [goal, judge.folding, judge.penalties].reduce((total, part) => total + objectiveOf(part(evaluation)), 0);

/** Slopes are poor in a fold, so a start that comes near one is compared with flatter ones. Undefined if it is the best. */
async function gentleStart(searcher: Searcher, goal: Goal): Promise<Evaluation | undefined> {
  const { judge, start } = searcher;
  if (judge.clear(start) && !judge.lapped(start)) return undefined;
  let best = start;
  for (const values of gentlerStarts(start.problem)) {
    const trial = await searcher.attempt('direct', start.problem, values);
    if (trial && meritOf(searcher, goal, trial) < meritOf(searcher, goal, best)) best = trial;
    if (judge.acceptable(best)) break;
  }
  return best === start ? undefined : best;
}

/** A few steps from the start towards a preform that looks like the part. Undefined if they lead nowhere. */
async function guidedDescent(
  searcher: Searcher,
  goal: Goal,
  until?: (evaluation: Evaluation) => boolean,
): Promise<Evaluation | undefined> {
  const { judge, start } = searcher;
  const unlike = objectiveOf(judge.unlikeness(start));
  if (!(unlike > 0)) return undefined;
  const guide = blend([goal, 1], [judge.unlikeness, (GUIDE * meritOf(searcher, goal, start)) / unlike]);
  const guided = await searcher.descend(start, {
    phase: 'guided',
    goal: guide,
    until,
    patience: { trials: 2, gain: 0.2 },
    mostTrials: 5,
  });
  return guided === start ? undefined : guided;
}

/**
 * A filled design has no gap to warn of the next one, so the objective is first allowed to open small gaps, whose
 * slopes show the way along the edge of filling. Its pull is then weakened until they close again.
 */
async function improveWhileFilled(searcher: Searcher, from: Evaluation, size: number): Promise<void> {
  const { judge } = searcher;
  let centre = from;
  for (const [round, pull] of PULLS.entries()) {
    const worth = pull * judge.unit;
    const goal = blend([judge.gap, 1], [judge.objective, worth / size]);
    const patience = { trials: round ? 3 : 4, gain: 0.02 * worth, absolute: true };
    const mostTrials = Math.ceil(searcher.trialsLeft * (round < PULLS.length - 1 ? 0.5 : 1));
    const until = (evaluation: Evaluation) => round > 1 && judge.holds(evaluation);
    centre = await searcher.descend(centre, {
      phase: 'direct',
      goal,
      patience,
      mostTrials,
      until,
      boldness: round ? 0.4 : 1,
    });
    if (judge.holds(centre)) return;
  }
}

/** Where the goal has pulled the design past a limit, it gives way until the limit is kept. */
async function keepLimits(searcher: Searcher, goal: Goal): Promise<void> {
  const until = (evaluation: Evaluation) => searcher.judge.violations(evaluation)[1] === 0;
  for (const weight of [0.1, 0.005]) {
    if (until(searcher.best)) return;
    await searcher.descend(searcher.best, {
      phase: 'direct',
      goal,
      weight,
      until,
      boldness: 0.5,
      patience: { trials: 3, gain: 0.1 },
    });
  }
}

function sizeOf({ judge, start }: Searcher, evaluation: Evaluation): number {
  const { objective } = start.process.optimize;
  return Math.max(
    objectiveOf(judge.objective(evaluation)),
    objective === 'billet' || objective === 'flash' ? SMALL_SHARE : Number.MIN_VALUE ** 0.25,
  );
}
