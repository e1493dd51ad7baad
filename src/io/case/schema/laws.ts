/** Keys of the flow, friction and damage laws. */
import { z } from 'zod';
import { list } from './collections.ts';
import { materialFile } from './files.ts';
import {
  celsius,
  fraction,
  intervalOf,
  mapping,
  nonNegative,
  number,
  positive,
  quantity,
  rate,
  stress,
  text,
} from './values.ts';

const beyond = z.enum(['hold', 'extrapolate']).optional();

const about = {
  beyond,
  name: text.optional(),
  source: text.optional(),
  range: mapping({
    strain: intervalOf(number).optional(),
    rate: intervalOf(rate).optional(),
    temperature: intervalOf(celsius).optional(),
  }).optional(),
};

const term = number.optional();

const knots = (value: z.ZodNumber) =>
  list(value)
    .min(2)
    .refine((all) => all.every((knot, i) => i === 0 || knot > all[i - 1]), 'the values must rise')
    .optional();

const row = list(stress.positive());

const flowLaw = z.discriminatedUnion('law', [
  mapping({
    law: z.literal('power'),
    y: stress.nonnegative().optional(),
    k: stress.nonnegative(),
    n: nonNegative.optional(),
    m: fraction.optional(),
    ...about,
  }),
  mapping({
    law: z.literal('swift'),
    k: stress.positive(),
    prestrain: positive,
    n: nonNegative,
    m: fraction.optional(),
    ...about,
  }),
  mapping({
    law: z.literal('voce'),
    y: stress.positive(),
    saturation: stress.positive(),
    strainScale: positive,
    m: fraction.optional(),
    ...about,
  }),
  mapping({
    law: z.literal('hensel-spittel'),
    a: stress.positive(),
    expTemperature: term,
    powerStrain: term,
    powerRate: term,
    expInverseStrain: term,
    powerStrainTemperature: term,
    expStrain: term,
    powerRateTemperature: term,
    powerTemperature: term,
    ...about,
  }),
  mapping({
    law: z.literal('sellars-tegart'),
    alpha: quantity('compliance').positive(),
    n: positive,
    q: quantity('molarEnergy').positive(),
    a: rate.positive(),
    ...about,
  }),
  mapping({
    law: z.literal('johnson-cook'),
    a: stress.nonnegative(),
    b: stress.nonnegative(),
    n: nonNegative,
    c: fraction,
    m: positive,
    referenceRate: rate.positive(),
    referenceTemperature: celsius,
    meltingTemperature: celsius,
    ...about,
  }),
  mapping({
    law: z.literal('table'),
    strains: knots(nonNegative),
    rates: knots(rate.nonnegative()),
    temperatures: knots(celsius),
    stresses: z.union([row, list(row), list(list(row))], {
      error: 'expected a list of stresses, or rows of them',
    }),
    interpolation: z.enum(['log', 'linear']).optional(),
    ...about,
  }),
  mapping({ law: z.undefined().optional(), name: text.optional(), beyond, ...materialFile.shape }),
]);

export const material = z.union([text, flowLaw], {
  error: 'expected the name of a library material (in quotes if it looks like a number), or { law: … }',
});

export const friction = z.discriminatedUnion('law', [
  mapping({ law: z.literal('shear'), m: fraction }),
  mapping({ law: z.literal('coulomb'), mu: nonNegative }),
  mapping({ law: z.literal('wanheim-bay'), m: fraction }),
  mapping({ law: z.literal('sticking') }),
]);

export const damage = z.discriminatedUnion('law', [
  mapping({ law: z.literal('cockcroft-latham') }),
  mapping({ law: z.literal('oh') }),
  mapping({ law: z.literal('oyane'), a: positive }),
  mapping({
    law: z.literal('lemaitre'),
    criticalDamage: positive.max(1),
    thresholdStrain: nonNegative,
    ruptureStrain: positive,
    poissonRatio: nonNegative.max(0.5),
  }),
]);

export type MaterialData = z.infer<typeof material>;
export type LawData = Extract<MaterialData, { law: string }>;
