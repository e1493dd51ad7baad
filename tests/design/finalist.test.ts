import { describe, expect, it } from 'vitest';
import { briefOf } from '../../src/design/brief.ts';
import { Finalist } from '../../src/design/finalist.ts';
import { Runner } from '../../src/design/runner.ts';
import { verdictOf } from '../../src/model/verdict.ts';
import { partial, TALL_H } from './fixtures.ts';

const LAP = { stage: 'finish', stroke: 1, depth: 1, at: [0, 0] };

/** A stand-in for the solver. `shop` gives a forging's faults from its allowance, mesh and the searches so far. */
async function finished(shop, steps = (finalist) => finalist.finish(0.64)) {
  const brief = briefOf(partial(TALL_H).given);
  const forging = ({ data, refine = 0.3 }) => {
    const {
      short = false,
      lap = false,
      fold = 0,
    } = shop({ allowance: data.billet.allowance, refine, searches: data.searches ?? 0 });
    const evidence = {
      fill: { tolerance: 1, maxGap: short ? 1.5 : 0, maxGapAt: [0, 0] },
      laps: lap ? [LAP] : [],
      stages: [],
      deepestFold: fold,
    };
    return { ...evidence, refine, verdict: verdictOf(evidence) };
  };
  const tasks = {
    forge: (input) => ({ result: forging(input), fill: forging(input).fill }),
    verify: forging,
    descend: ({ data }) => ({ data: { ...data, searches: (data.searches ?? 0) + 1 }, rating: {}, trials: [] }),
  };
  const runner = new Runner({ perform: async ({ kind, input }) => tasks[kind](input) }, () => undefined);
  const finalist = new Finalist(brief, runner, { data: brief.data, rating: {}, trials: [] });
  await steps(finalist);
  return finalist;
}

describe('a finalist', () => {
  it('gets more metal where only the finer mesh is unfilled', async () => {
    const { sound, allowance, verification } = await finished(({ allowance, refine }) => ({
      short: allowance < (refine > 0.3 ? 0.035 : 0.03),
    }));
    expect([sound, verification.refine]).toEqual([true, 0.6]);
    expect(allowance).toBeGreaterThanOrEqual(0.035);
    expect(allowance).toBeLessThan(0.045);
  });

  it('is searched on where only the finer mesh laps, and is not sound if that stays', async () => {
    const lapsUntil = (needed) => finished(({ refine, searches }) => ({ lap: refine > 0.3 && searches < needed }));
    expect(await lapsUntil(1)).toMatchObject({ sound: true, data: { searches: 1 } });
    const stubborn = await lapsUntil(Infinity);
    expect([stubborn.sound, stubborn.verdict.reasons[0].kind]).toEqual([false, 'lap']);
  });

  it('gets no more metal than it needs after a search on the finer mesh', async () => {
    const shop =
      (lap) =>
      ({ allowance, refine, searches }) => ({ short: allowance < 0.03, lap: lap && refine > 0.3 && !searches });
    expect((await finished(shop(true))).allowance).toBe((await finished(shop(false))).allowance);
  });

  it('is not searched on the finer mesh if another design can take its place', async () => {
    const replaceable = await finished(
      ({ refine, searches }) => ({ lap: refine > 0.3 && !searches }),
      (finalist) => finalist.leastMetal(0.64).then(() => finalist.confirm(0.64, true)),
    );
    expect([replaceable.sound, replaceable.data.searches]).toEqual([false, undefined]);
  });

  it('loses a crease if a search can do that, and else stays as it was', async () => {
    const mended = await finished(({ searches }) => ({ fold: searches ? 0 : 0.4 }));
    expect([mended.sound, mended.creased, mended.data.searches]).toEqual([true, false, 1]);
    const kept = await finished(({ searches }) => ({ fold: 0.4, lap: searches > 0 }));
    expect([kept.sound, kept.creased, kept.data.searches]).toEqual([true, true, undefined]);
  });
});
