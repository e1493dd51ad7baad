/** What a campaign varies, and the combinations that it tries. */
import { isMapping, type Key } from '../io/case/key.ts';
import { validate } from '../io/case/validate.ts';
import { InputError } from '../model/errors.ts';
import { type Values, valueText } from '../report/campaign/result.ts';
import { latinHypercube, seeded } from './sampling.ts';
import { choices, range, valueList } from './schema.ts';

/** One value of a factor: as results show it, and as changes to the case. */
export interface Setting {
  readonly value: unknown;
  readonly changes: Values;
}

export interface Factor {
  readonly name: string;
  /** Absent for a range without steps, which only a hypercube can sample. */
  readonly levels?: readonly Setting[];
  /** The setting this share of the way through it. */
  at(share: number): Setting;
}

export interface Combination {
  readonly values: Values;
  readonly changes: Values;
}

const stepped = (name: string, levels: readonly Setting[]): Factor => ({
  name,
  levels,
  at: (share) => levels[Math.floor(share * levels.length)],
});

function listFactor(name: string, given: unknown, key: Key): Factor {
  const values = validate(valueList, given, key);
  const seen = new Set<string>();
  const twice = values.findIndex((value, k) => seen.add(JSON.stringify(value)).size === k);
  if (twice >= 0)
    throw new InputError(
      `${valueText(values[twice])} is listed twice; remove one, and write numbers with a decimal point`,
      [...key, twice],
    );
  return stepped(
    name,
    values.map((value) => ({ value, changes: { [name]: value } })),
  );
}

function rangeFactor(name: string, given: unknown, key: Key): Factor {
  const { from, to, steps, unit } = validate(range, given, key);
  // Rounded, so that what a table shows is what was forged: samples to a thousandth of the range or finer.
  const digits = steps ? 5 : 3;
  const decimals = Math.min(100, Math.max(0, digits - Math.floor(Math.log10(Math.abs(to - from)))));
  const at = (share: number): Setting => {
    const rounded = Number((from + share * (to - from)).toFixed(decimals));
    const inside = Math.min(Math.max(from, to), Math.max(Math.min(from, to), rounded));
    const amount = share === 0 ? from : share === 1 ? to : inside;
    const value = unit ? `${amount} ${unit}` : amount;
    return { value, changes: { [name]: value } };
  };
  return steps
    ? stepped(
        name,
        Array.from({ length: steps }, (_, k) => at(k / (steps - 1))),
      )
    : { name, at };
}

export function readFactor(name: string, given: unknown): Factor {
  const key = ['vary', name];
  if (Array.isArray(given)) return listFactor(name, given, key);
  if (!isMapping(given))
    throw new InputError(
      'expected a list, a range { from, to, steps } or { choices }; a single value belongs in set',
      key,
    );
  if (!('choices' in given)) return rangeFactor(name, given, key);
  const named = Object.entries(validate(choices, given, key).choices);
  return stepped(
    name,
    named.map(([value, changes]) => ({ value, changes })),
  );
}

const combined = (factors: readonly Factor[], settings: readonly Setting[]): Combination => ({
  values: Object.fromEntries(factors.map(({ name }, k) => [name, settings[k].value])),
  changes: Object.fromEntries(settings.flatMap(({ changes }) => Object.entries(changes))),
});

/** The last factor changes fastest. */
export function grid(factors: readonly Factor[]): Combination[] {
  return factors
    .reduce<Setting[][]>((rows, { levels = [] }) => rows.flatMap((row) => levels.map((level) => [...row, level])), [[]])
    .map((settings) => combined(factors, settings));
}

export function hypercube(factors: readonly Factor[], samples: number, seed: number): Combination[] {
  return latinHypercube(samples, factors.length, seeded(seed)).map((shares) =>
    combined(
      factors,
      factors.map((factor, k) => factor.at(shares[k])),
    ),
  );
}
