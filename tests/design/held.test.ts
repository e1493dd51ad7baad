import { describe, expect, it } from 'vitest';
import { designSummary } from '../../src/cli/summary.ts';
import { briefOf } from '../../src/design/brief.ts';
import { Contest } from '../../src/design/contest.ts';
import { curesFor } from '../../src/design/cures.ts';
import { Runner } from '../../src/design/runner.ts';
import { onThisThread } from '../../src/design/tasks.ts';
import { parseCase } from '../../src/io/case/index.ts';
import { simulate } from '../../src/jobs/runs.ts';
import { designed, DISC, partial, TALL_H } from './fixtures.ts';

const ONE_BLOW = { maxStages: 1 };

describe('what the case gives', () => {
  it('is held: a bar, the stages and the finisher', async () => {
    const stages = [
      { name: 'flatten', upper: { flat: 16 } },
      { name: 'last', upper: { profile: 'finisher' } },
    ];
    const finisher = { flashThickness: 2.5 };
    const result = await designed({ ...DISC, stages, finisher, design: { stock: [60.3, 71.7] } });
    expect([result.verdict.sound, result.design.sequence]).toEqual([true, 'given']);
    expect(result.case).toMatchObject({ stages, finisher });
    expect([60.3, 71.7]).toContain(result.case.billet.diameter);
    expect(result.design.baseline.allowance).toBeGreaterThan(0.005);
  });

  it('costs metal as the margins widen', async () => {
    const least = async (margins) =>
      (await designed({ ...DISC, billet: { diameter: 70 }, design: { ...ONE_BLOW, margins } })).case.billet.allowance;
    const [bare, light] = [
      await least({ friction: 0, billetVolume: 0 }),
      await least({ friction: 0, billetVolume: 0.05 }),
    ];
    expect((1 + light) * 0.95).toBeCloseTo(1 + bare, 2);
  });

  it('frees the flash only when asked', async () => {
    const free = { ...TALL_H.optimize, vary: { flashThickness: [0.6, 1.2] } };
    const base = { ...TALL_H, billet: { diameter: 70 }, design: ONE_BLOW };
    const [held, freed] = [await designed(base), await designed({ ...base, optimize: free })];
    const land = ({ stages }) => 2 * Math.min(...stages[0].upperDie.map(([, y]) => y));
    expect(land(held)).toBeCloseTo(3);
    expect(land(freed)).toBeGreaterThanOrEqual(0.6 * 3 - 1e-6);
    expect(land(freed)).toBeLessThan(2.9);
    expect(freed.case.billet.allowance).toBeLessThan(held.case.billet.allowance);
  });
});

describe('when nothing is sound', () => {
  it('gives the nearest design, and cures that work when they are forged', async () => {
    const result = await designed({
      ...TALL_H,
      billet: { diameter: 62, allowance: 0.04 },
      design: { ...ONE_BLOW, margins: { friction: 0 } },
    });
    expect(result.verdict.reasons[0].kind).toBe('underfill');
    expect([result.case.billet, result.design.saving]).toEqual([{ diameter: 62, allowance: 0.04 }, null]);
    const [metal, stage] = result.design.cures;
    const allowance = Number(/^([\d.]+) % extra metal$/.exec(metal.change)[1]) / 100;
    expect(simulate(parseCase({ ...result.case, billet: { diameter: 62, allowance } })).result.verdict.sound).toBe(
      true,
    );
    expect([metal.cures, stage]).toMatchObject([
      true,
      { cures: true, change: expect.stringMatching(/^up to 2 stages: a shaped preform/) },
    ]);
    expect(result.design.cures.at(-1).change).toMatch(/^a radius of .* in place of 3.00 mm/);
    expect(designSummary(result).join('\n')).toMatch(/NOT SOUND.*Nearest sequence.*Sound with [\d.]+ % extra metal/s);
  });

  it('names the press that would do', async () => {
    const optimize = { ...DISC.optimize, constraints: { maxLoad: 5e5 } };
    const brief = briefOf(partial({ ...DISC, billet: { diameter: 70 }, optimize, design: ONE_BLOW }).given);
    const runner = new Runner(onThisThread(), undefined, () => undefined);
    const contest = new Contest(brief, runner);
    await contest.run();
    const [{ finalist }] = contest.nearest;
    expect([contest.leaderOf(), finalist.verdict.reasons[0].limit]).toEqual([undefined, 'finish.maxLoad']);
    const { value: press } = await curesFor(brief, runner, finalist).next();
    expect(press.cures).toBe(true);
    expect(Number(/^a press of (\d+) kN/.exec(press.change)[1])).toBeGreaterThan(500);
  });
});
