import { expect, it } from 'vitest';
import { billetChoices } from '../../src/design/billets.ts';
import { briefOf } from '../../src/design/brief.ts';
import { Contest } from '../../src/design/contest.ts';
import { Runner } from '../../src/design/runner.ts';
import { verdictOf } from '../../src/model/verdict.ts';
import { partial, TALL_H } from './fixtures.ts';

const brief = briefOf(partial(TALL_H).given);
const WIDEST_BAR = billetChoices(brief, 8, 0.04).at(-1).diameter;

/** A stand-in for the solver, in which a design fills from the allowance that `needs` gives for its stages and bar. */
async function winner(needs) {
  const needOf = ({ stages, billet }) => needs(stages.length, billet.diameter === WIDEST_BAR);
  const ratingOf = (data) => ({ allowance: needOf(data), gap: 0, folding: 0, faults: 0, work: 1 });
  const forge = ({ data }) => {
    const fill = { tolerance: 1, maxGap: data.billet.allowance < needOf(data) ? 1.5 : 0, maxGapAt: [0, 0] };
    const evidence = { fill, laps: [], completed: true, stages: data.stages.map(() => ({ peakLoad: 1 })) };
    return { fill, rating: ratingOf(data), result: { ...evidence, verdict: verdictOf(evidence) } };
  };
  const tasks = { forge, trace: () => 'none', descend: ({ data }) => ({ data, rating: ratingOf(data), trials: [] }) };
  const perform = async ({ kind, input }) => tasks[kind](input);
  const contest = new Contest(brief, new Runner({ perform }, () => undefined), ['one-blow', 'preform']);
  await contest.run(false);
  const { entry, finalist } = contest.leaderOf();
  return [entry.sequence, Math.floor(100 * finalist.allowance + 1e-6)];
}

it('takes a preform only if it saves what a stage must', async () => {
  expect(await winner((stages) => (stages === 1 ? 0.035 : 0.03))).toEqual(['one-blow', 3]);
  expect(await winner((stages) => (stages === 1 ? 0.05 : 0.03))).toEqual(['preform', 3]);
});

it("searches a preform again from one blow's bar, unless one blow needs far more metal", async () => {
  const oneBlowNeeding = (least) =>
    winner((stages, isWidest) => (stages === 1 ? least + (isWidest ? 0 : 0.05) : isWidest ? 0.03 : 0.07));
  expect(await oneBlowNeeding(0.1)).toEqual(['preform', 3]);
  expect(await oneBlowNeeding(0.3)).toEqual(['preform', 7]);
});
