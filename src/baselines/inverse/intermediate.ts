/**
 * The intermediate shapes of the pseudo-inverse approach. Each is guessed from the last, and corrected by equilibrium
 * on its own mid-way geometry until its free surface stands still. Every one gets a mesh of its own.
 */
import { ContactSearch } from '../../forward/contact-search.ts';
import { meshBillet, placeInStage } from '../../forward/forge.ts';
import { Forging } from '../../forward/forging.ts';
import { solveStep } from '../../forward/newton.ts';
import { type StageScales, stageScales } from '../../forward/scales.ts';
import { Sizing } from '../../forward/sizing.ts';
import { Step } from '../../forward/step.ts';
import { SolveError } from '../../model/errors.ts';
import type { Process } from '../../model/process.ts';
import { worstElement } from '../../remesh/quality.ts';
import { remeshForging } from '../shape-mesh.ts';

const MOST_ROUNDS = 12;
const TOLERANCE = 2e-2;
/** A shape stands still when no node moves by more than this share of the element size. */
const STILL = 0.05;
const MOST_HALVINGS = 5;
const INVERTED = -0.4;
/** Steps shorten towards the end of a stroke, where the metal is thin and fast. */
const GRADING = 1.5;

/** Forges in about `count` steps. With `leaveLast`, the dies stay open by the last of them. */
export function intermediateShapes(
  process: Process,
  count: number,
  leaveLast: boolean,
): { forging: Forging; steps: number } {
  const forging = new Forging(process, meshBillet(process), []);
  const { scales } = forging.first;
  const each = Math.max(2, Math.round(count / process.stages.length));
  let steps = 0;
  process.stages.forEach((stage, index) => {
    const { move, opening } = placeInStage(process, index, forging.outline(), scales);
    const own = stageScales(process, stage, scales);
    forging.beginStage(index, own, move, opening);
    const sizing = new Sizing(forging.tools, scales, () => false);
    const closeTo = (target: number, halvings: number): void => {
      if (steps > 0) remeshForging(forging, sizing);
      if (longStep(forging, own, forging.opening - target)) steps++;
      else if (halvings < MOST_HALVINGS)
        for (const next of [(forging.opening + target) / 2, target]) closeTo(next, halvings + 1);
      else throw new SolveError(`no intermediate shape was found in stage "${stage.name}"`);
    };
    const taken = leaveLast && index === process.stages.length - 1 ? each - 1 : each;
    for (let k = 1; k <= taken; k++) closeTo(opening * (1 - k / each) ** GRADING, 0);
  });
  return { forging, steps };
}

/** False, with nothing changed, if the shape does not settle. */
function longStep(forging: Forging, scales: StageScales, travel: number): boolean {
  const { process, system, tools, wantedVolume, opening, fields: start, first } = forging;
  // A first guess may lie a whole step inside a die.
  const reach = first.scales.largest + 4 * travel;
  const setting = { process, system, tools, scales, wantedVolume, reach, search: new ContactSearch() };
  let guessed = start;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const guess = guessed.velocity;
    const step = new Step(setting, guessed, { opening, travel, advances: true });
    if (!solveStep(step, TOLERANCE).converged) break;
    const outcome = step.outcome();
    const change = outcome.velocity.reduce((most, v, i) => Math.max(most, Math.abs(v - guess[i])), 0) * step.duration;
    if (change < STILL * first.scales.largest) {
      if (worstElement(forging.mesh, outcome.position).quality < INVERTED) break;
      forging.accept(step, outcome);
      return true;
    }
    const share = round < 2 ? 1 : 0.6;
    const velocity = guess.map((v, i) => v + share * (outcome.velocity[i] - v));
    guessed = { ...outcome, position: start.position, strain: start.strain, damage: start.damage, velocity };
  }
  return false;
}
