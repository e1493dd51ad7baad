import { expect, it } from 'vitest';
import { STEADY_TILT, tippingAngle } from '../../src/forward/seating.ts';

const FLOOR = [
  [0, 0],
  [100, 0],
];
const [FREE, AXIS] = [false, true].map((axis) => ({ axis, midplane: false }));
const block = (left, right, height) => [
  [left, 0],
  [right, 0],
  [right, height],
  [left, height],
];
const degrees = (slope) => (Math.atan(slope) * 180) / Math.PI;

it.each([6, 11])('tips a block %d wide where its centre passes its edge', (width) => {
  const [free, half] = [
    tippingAngle({ startOutline: block(40, 40 + width, 80), upperDie: FLOOR, lowerDie: FLOOR }, FREE, false),
    tippingAngle({ startOutline: block(0, width / 2, 80), upperDie: FLOOR, lowerDie: FLOOR }, AXIS, true),
  ];
  for (const angle of [free, half]) expect(Math.abs(angle - degrees(width / 80))).toBeLessThanOrEqual(0.5);
});

it('finds a wide disc steady on a floor, and unsteady on a narrow boss', () => {
  const boss = [
    [0, 0],
    [1, 0],
    [2, -30],
    [100, -30],
  ];
  const on = (lowerDie) => tippingAngle({ startOutline: block(0, 50, 40), upperDie: FLOOR, lowerDie }, AXIS, true);
  expect(on(FLOOR)).toBe(STEADY_TILT);
  expect(Math.abs(on(boss) - degrees(1 / 20))).toBeLessThanOrEqual(1);
});

it('takes the worse way, and mirrors the upper die at a midplane', () => {
  const leaning = [
    [40, 0],
    [60, 0],
    [77, 60],
    [57, 60],
  ];
  expect(tippingAngle({ startOutline: leaning, upperDie: FLOOR, lowerDie: FLOOR }, FREE, false)).toBe(
    Math.round(degrees(1.5 / 30)),
  );
  const quarter = tippingAngle(
    {
      startOutline: block(0, 4, 40),
      upperDie: [
        [0, 5],
        [100, 5],
      ],
    },
    { axis: true, midplane: true },
    true,
  );
  expect(quarter).toBe(Math.round(degrees(4 / 40)));
});
