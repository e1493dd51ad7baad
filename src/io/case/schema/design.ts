/** Keys of `preform design`. */
import { z } from 'zod';
import { list } from './collections.ts';
import { length, mapping, nonNegative } from './values.ts';

const CHOICES = ['size', 'allowance', 'sequence'] as const;
export type Choice = (typeof CHOICES)[number];

const saving = nonNegative.max(0.5);

export const design = mapping({
  choose: list(z.enum(CHOICES)).optional(),
  stock: list(length.positive()).min(1).max(200).optional(),
  maxStages: z.int().min(1).max(3).optional(),
  minSaving: z
    .union([saving, z.tuple([saving, saving])], {
      error: 'expected a share of the billet up to 0.5, or one for the second stage and one for the third',
    })
    .optional(),
  margins: mapping({
    friction: nonNegative.max(0.9).optional(),
    billetVolume: nonNegative.max(0.2).optional(),
  }).optional(),
});
