import { describe, expect, it } from 'vitest';
import { generatedCase } from '../../bench/parts.mjs';
import type { Point } from '../../src/geometry/path.ts';
import { boundingBox } from '../../src/geometry/polygon.ts';
import { parseCase } from '../../src/io/case/index.ts';
import type { Die, Process } from '../../src/model/process.ts';
import { dieLine, oversizeOf } from '../../src/forward/record/oversize.ts';
import { Target } from '../../src/volume/target.ts';
import { processOf } from '../cases.ts';

/** With the last dies `opening` apart and full of metal, the flash included. `top` cuts the metal off level. */
function oversize(process: Process, opening = 0, top = Infinity) {
  const target = new Target(process.part ?? [], process.symmetry);
  const box = boundingBox(target.outline);
  const reach = 0.2 * target.width;
  const [left, right] = [process.symmetry.axis ? Math.max(0, box.left - reach) : box.left - reach, box.right + reach];
  const line = (die: Die) => dieLine(die, left, right, target.width / 200).filter(([x]) => x >= left && x <= right);
  const { upper, lower } = process.stages[process.stages.length - 1];
  const above = line(upper).map(([x, y]): Point => [x, Math.min(top, y + opening)]);
  const below = lower ? line(lower) : [above[0], above[above.length - 1]].map(([x]): Point => [x, 0]);
  return oversizeOf(process, target, [...below, ...above.reverse()], opening);
}

/** The part has its web at y = 6, its rib's top at 22, and its outer wall from (47.5, 22) to (50, 2). */
const hSection = (profile: string) => processOf('h-axisymmetric', `stages.1.upper={profile: ${profile}}`);

describe('oversize', () => {
  it('measures a thick web', () => {
    const [worst] = oversize(hSection('[[0, 9], [26.4, 9, 6], [28, 22, 5], [47.5, 22, 5], [50, 2, 3], [90, 2]]'));
    expect(worst.excess).toBeCloseTo(3, 6);
    expect(worst.at).toEqual([0, 6]);
  });

  it('measures a tall rib, only as far as the metal has risen', () => {
    const tall = hSection('[[0, 6], [26, 6, 8], [28.5, 26, 5], [47, 26, 5], [50, 2, 3], [90, 2]]');
    expect(oversize(tall)[0].excess).toBeGreaterThan(3.99);
    expect(oversize(tall)[0].excess).toBeLessThan(4.2);
    const partly = oversize(tall, 0, 23).filter(({ at }) => at[0] > 34 && at[0] < 42);
    for (const { excess } of partly) expect(excess).toBeCloseTo(1, 6);
    expect(oversize(tall, 0, 23)[0].excess).toBeLessThan(2.6);
  });

  it.each([0.5, 4])('measures a wall that is %f mm too wide, although it lies beyond the part', (shift) => {
    const wide = hSection(
      `[[0, 6], [26, 6, 8], [28, 22, 5], [${47.5 + shift}, 22, 5], [${50 + shift}, 2, 3], [90, 2]]`,
    );
    const [worst] = oversize(wide);
    expect(worst.excess / shift).toBeCloseTo(Math.cos(Math.atan(2.5 / 20)), 1);
    expect(worst.at[0]).toBeGreaterThan(47);
  });

  it('measures a bore that is too narrow, beside the inner flash of a ring', () => {
    const profile =
      '[[0, 1.5], [29, 1.5, 3], [31, 16, 4], [46, 16, 4], [47.5, 7, 4], [64, 7, 3], [64.8, 1.5], [90, 1.5]]';
    const ring = processOf('flanged-ring');
    const die = processOf('h-axisymmetric', `stages.1.upper={profile: ${profile}}`).stages[1].upper;
    const [worst] = oversize({ ...ring, stages: [{ ...ring.stages[1], upper: die }] });
    expect(worst.excess).toBeGreaterThan(0.95);
    expect(worst.excess).toBeLessThan(1.25);
    expect(worst.at[0]).toBeLessThan(33);
  });

  it('measures dies that close too high, shaped or flat', () => {
    expect(oversize(processOf('wheel'), 0.5)[0].excess).toBeCloseTo(0.5, 3);
    const disc = ['part={outline: [[0, 0], [50, 0], [50, 8], [0, 8]]}', 'stages=[{upper: {flat: 9}}]'];
    expect(oversize(processOf('h-axisymmetric', ...disc))[0].excess).toBeCloseTo(1, 6);
  });

  it.each([
    ['a chamfered root', '[49.6, 5], [53, 2], [90, 2]'],
    ['a tapered land', '[49.9, 2.8, 3], [62, 1.5], [90, 1.5]'],
    ['dies that meet beyond the gutter', '[50, 2, 3], [56, 2], [58, 6], [66, 6], [68, 0.5], [90, 0.5]'],
  ])('takes %s for flash', (_name, flash) => {
    expect(oversize(hSection(`[[0, 6], [26, 6, 8], [28, 22, 5], [47.5, 22, 5], ${flash}]`))).toEqual([]);
  });

  it("finds none in the project's finishers", () => {
    for (const name of ['h-plane-strain', 'wheel', 'flanged-ring', 'uneven-rail'])
      expect(oversize(processOf(name)), name).toEqual([]);
  });

  it('finds none in generated finishers, whatever their flash and land radius', () => {
    for (let seed = 0; seed < 12; seed++) {
      const data = generatedCase(seed);
      const width = 2 * Math.max(...data.part.outline.map(([x]: Point) => x));
      const large = { flashThickness: 0.05 * width, landRadius: 0.06 * width, landWidth: 0.2 * width };
      for (const finisher of [{}, { landRadius: 0 }, large])
        expect(oversize(parseCase({ ...data, finisher }).process), data.name).toEqual([]);
    }
  });
});
