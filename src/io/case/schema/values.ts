/** Building blocks of the case schema. */
import { z } from 'zod';
import { LIMITS } from '../../limits.ts';
import type { Dimension } from '../../units/units.ts';
import { suggest } from '../suggest.ts';
import { list } from './collections.ts';

function unknownKey(name: string, known: readonly string[]): string {
  // In { m: 0,2 } YAML reads the 2 as a key, and in { m:0.2 } the whole of it.
  if (/^\d/.test(name)) return 'unknown key; write numbers with a decimal point, and no commas';
  if (name.includes(':')) return 'unknown key; put a space after the colon';
  return `unknown key; ${suggest(name, known)}`;
}

/** A mapping that refuses keys it does not know. */
export function mapping<Shape extends z.ZodRawShape>(shape: Shape) {
  return z.strictObject(shape, {
    error: (issue) => (issue.code === 'unrecognized_keys' ? unknownKey(issue.keys[0], Object.keys(shape)) : undefined),
  });
}

export const number = z.number();
export const positive = number.positive();
export const nonNegative = number.nonnegative();
export const fraction = number.min(0).max(1);
export const text = z.string().min(1);
export const index = z.int().nonnegative();

const dimensions = z.registry<{ dimension: Dimension }>();

/**
 * A number with a dimension, as in `quantity('force').positive()`. It follows the case's `units`, may be written with
 * a unit of its own, and is in the working unit by the time that its limits are checked.
 */
export const quantity = (dimension: Dimension) => z.number().register(dimensions, { dimension });

export const dimensionOf = (schema: z.core.$ZodType): Dimension | undefined => dimensions.get(schema)?.dimension;

export const length = quantity('length');
export const stress = quantity('stress');
export const force = quantity('force');
export const speed = quantity('speed');
export const angle = quantity('angle');
export const rate = quantity('rate');
export const celsius = quantity('temperature').gt(-273.15);

export const intervalOf = (value: z.ZodNumber) =>
  z
    .tuple([value, value], { error: 'expected two numbers, [least, most]' })
    .refine(([least, most]) => least < most, 'the first number must be smaller than the second');

const corner = z.tuple([length, length, length.nonnegative().optional()], {
  error: 'a point is [x, y] or [x, y, radius]',
});

export const outline = list(corner).min(3).max(LIMITS.corners);
export const profile = list(corner).min(2).max(LIMITS.corners);
