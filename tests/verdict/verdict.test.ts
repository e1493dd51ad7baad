import { describe, expect, it } from 'vitest';
import { findingsSchema } from '../../src/campaign/job.ts';
import type { Lap } from '../../src/model/result.ts';
import { combineVerdicts, faultNames, type Verdict, verdictOf } from '../../src/model/verdict.ts';
import { fineWarnings } from '../../src/optimizer/fine-check.ts';
import { inspect } from '../../src/optimizer/inspect.ts';
import { optimize } from '../../src/optimizer/optimize.ts';
import { processOf } from '../cases.ts';

const COARSE = 'mesh.refine=0.5';
const kinds = ({ reasons }: Verdict) => reasons.map(({ kind }) => kind);

describe('the verdict on a forging', () => {
  const fill = { tolerance: 0.1, maxGap: 0.1, maxGapAt: [1, 2] } as const;
  const lap: Lap = { stage: 'finish', stroke: 3, formedAt: [0, 0], depth: 1, at: [4, 5], mouth: [4, 6] };
  const stalled = (opening: number) => [
    { name: 'finish', press: { type: 'hydraulic', stalled: true, opening, blows: 1, time: 1 } },
  ];
  const missed = (name: string) => [{ name, limit: 1, value: 2, met: false, binding: true }];

  it.each([
    [[], {}],
    [['underfill'], { fill: { ...fill, maxGap: 0.101 } }],
    [['oversize'], { fill: { ...fill, oversize: [{ excess: 1, at: [0, 0] as const }] } }],
    [['lap'], { laps: [lap] }],
    [['limit'], { limits: missed('maxDamage') }],
    [['stall'], { stages: stalled(1), limits: missed('finish.opening') }],
    [[], { stages: stalled(0.05) }],
    [['incomplete', 'lap'], { completed: false, laps: [lap] }],
    [['incomplete'], { failure: 'it took too many steps' }],
  ])('gives %j', (expected, change) => {
    const verdict = verdictOf({ fill, laps: [], ...change });
    expect([verdict.sound, kinds(verdict)]).toEqual([expected.length === 0, expected]);
  });

  it("is derived for a campaign's findings that were stored without one", () => {
    const stored = { figures: {}, laps: 0, overLimits: [], simulations: 1, warnings: [] };
    expect(findingsSchema.parse(stored).verdict.sound).toBe(true);
    const { verdict } = findingsSchema.parse({ ...stored, laps: 1, overLimits: ['finish.press', 'maxDamage'] });
    expect(faultNames(verdict)).toEqual(['press stalls', 'lap', 'misses maxDamage']);
  });

  it('holds a design to every forging of it, and says which one fails', () => {
    const [sound, lapped] = [verdictOf({ laps: [] }), verdictOf({ laps: [lap] })];
    expect(combineVerdicts({ search: sound, fine: sound })).toEqual(sound);
    expect(kinds(combineVerdicts({ search: sound, fine: undefined }))).toEqual(['incomplete']);
    const onFine = combineVerdicts({ search: sound, fine: lapped });
    expect([onFine.reasons[0].message.slice(0, 24), faultNames(onFine)]).toEqual([
      'On the finer mesh, a lap',
      ['lap on the finer mesh'],
    ]);
    const scenarios = [{ name: 'more friction', verdict: lapped }];
    expect(combineVerdicts({ search: sound, fine: sound, scenarios }).reasons[0].message).toMatch(/^With more fri/);
    expect(faultNames(combineVerdicts({ search: lapped, fine: lapped }))).toEqual(['lap']);
  });
});

describe('inspecting a forging', () => {
  it('finds a web that the finisher leaves 3 mm too high', () => {
    const finisher = '{profile: [[0, 9], [26.4, 9, 6], [28, 22, 5], [47.5, 22, 5], [50, 2, 3], [90, 2]]}';
    const thick = processOf('h-axisymmetric', COARSE, 'billet.allowance=0.25', `stages=[{upper: ${finisher}}]`);
    const { verdict, fill } = inspect(thick).result;
    expect(kinds(verdict)).toContain('oversize');
    expect(fill?.oversize?.[0].excess).toBeCloseTo(3, 1);
  });

  it('finds the lap of a case without a part', () => {
    expect(kinds(inspect(processOf('lap', COARSE)).result.verdict)).toContain('lap');
  });

  it('holds a case without a part or a spline to its limits', () => {
    const [{ peakLoad, energy, damage }] = inspect(processOf('upsetting', COARSE)).result.stages;
    const at = (share: number) => {
      const limits = { maxLoad: share * peakLoad, maxEnergy: share * energy, maxDamage: share * damage.max };
      return inspect(processOf('upsetting', COARSE, `optimize.constraints=${JSON.stringify(limits)}`)).result.verdict;
    };
    expect(at(1.01).sound).toBe(true);
    expect(faultNames(at(0.99)).join()).toMatch(/maxLoad.*maxDamage.*maxEnergy/);
  });
});

describe("a design's fine check", () => {
  const easy = [COARSE, 'optimize.fillTolerance=2', 'optimize.maxSimulations=2'];
  const checkedAs = async (name: string, ...sets: string[]) =>
    (await optimize(processOf('h-axisymmetric', ...easy), { prepareFine: () => processOf(name, ...sets) })).result;

  it('confirms a sound design', async () => {
    const { verdict, optimization, verification } = await checkedAs('h-axisymmetric', ...easy);
    expect([verdict.sound, verification?.verdict.sound, optimization.feasible]).toEqual([true, true, true]);
  });

  it('condemns it for a lap', async () => {
    const { verdict, optimization, laps } = await checkedAs('lap', COARSE, 'stages.0.upper.flat=22');
    expect(laps).toEqual([]);
    expect(verdict.reasons).toMatchObject([{ kind: 'lap', check: 'fine-mesh' }]);
    expect([verdict.sound, optimization.feasible]).toEqual([false, false]);
  });

  it('condemns it for a limit', async () => {
    const { verdict, optimization } = await checkedAs('h-axisymmetric', ...easy, 'optimize.constraints.maxWear=1');
    expect(verdict.reasons).toMatchObject([{ kind: 'limit', limit: 'maxWear', check: 'fine-mesh' }]);
    expect(optimization.feasible).toBe(false);
  });

  it('leaves it unconfirmed if it fails', async () => {
    const { verdict, verification } = await checkedAs('h-axisymmetric', ...easy, 'stages.0.upper={flat: 40}');
    expect([kinds(verdict), verification?.completed]).toEqual([['incomplete'], false]);
  });

  it('passes on the warnings that say something new', () => {
    const inDie = (stage: string, depth: number) => `In stage "${stage}" the metal ends ${depth} mm inside a die.`;
    const warnings = [inDie('stage1', 0.25), inDie('stage2', 0.25)];
    expect(fineWarnings({ warnings }, [inDie('stage1', 1e-7)])).toEqual([`On the finer mesh: ${warnings[1]}`]);
  });
});
