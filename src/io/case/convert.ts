/** Brings every value of a case to the working units, led by the dimensions that the schema declares. */
import { z } from 'zod';
import { parseQuantity, requireUnit } from '../units/quantity.ts';
import { type Dimension, DIMENSIONS, INCH_SYSTEM, toWorkingUnit, type UnitSystem } from '../units/units.ts';
import { isMapping, type Warn } from './key.ts';
import type { UnitsData } from './schema/case.ts';
import { longestOf } from './schema/collections.ts';
import { dimensionOf } from './schema/values.ts';

type Schema = z.core.$ZodType;

export function unitSystem(units: UnitsData = 'mm'): UnitSystem {
  if (typeof units === 'string') return units === 'inch' ? INCH_SYSTEM : {};
  const system: Partial<Record<Dimension, string>> = {};
  for (const dimension of DIMENSIONS) {
    const typed = units[dimension];
    if (typed !== undefined) system[dimension] = requireUnit(dimension, typed, ['units', dimension]);
  }
  return system;
}

const unwrapped = (schema: Schema): Schema =>
  schema instanceof z.ZodOptional || schema instanceof z.ZodDefault ? unwrapped(schema.unwrap()) : schema;

/** Whether a value has the form of a schema, whatever its numbers are. */
function hasForm(wrapped: Schema, value: unknown): boolean {
  const schema = unwrapped(wrapped);
  if (schema instanceof z.ZodNumber) return typeof value === 'number' || typeof value === 'string';
  if (schema instanceof z.ZodUnion) return schema.options.some((option) => hasForm(option, value));
  if (schema instanceof z.ZodArray) return Array.isArray(value) && hasForm(schema.element, value[0]);
  if (schema instanceof z.ZodRecord) return isMapping(value);
  if (schema instanceof z.ZodTuple) return Array.isArray(value);
  if (!(schema instanceof z.ZodObject)) return z.safeParse(schema, value).success;
  const shape: z.core.$ZodShape = schema.shape;
  return (
    isMapping(value) &&
    Object.keys(value).every((name) => Object.hasOwn(shape, name)) &&
    Object.entries(shape).every(([name, item]) => !(item instanceof z.ZodLiteral) || hasForm(item, value[name]))
  );
}

/** The first unknown key is refused, so a million more need not be copied. */
function withOneUnknownKey(value: unknown, known: ReadonlyMap<string, Schema>): unknown {
  if (!isMapping(value)) return value;
  const names = Object.keys(value);
  const unknown = names.find((name) => !known.has(name));
  if (unknown === undefined) return value;
  return Object.fromEntries(
    names.filter((name) => name === unknown || known.has(name)).map((name) => [name, value[name]]),
  );
}

/** `key` is changed as the walk goes on, since a copy for each of a million values would take most of the time. */
type Converter = (value: unknown, key: (string | number)[]) => unknown;

/** What does not fit the schema is left as it is, for validation to refuse. */
export function convertUnits(root: Schema, data: unknown, system: UnitSystem, warn: Warn): unknown {
  const quantityIn =
    (dimension: Dimension): Converter =>
    (value, key) => {
      const plainUnit = system[dimension];
      if (typeof value === 'number') return plainUnit ? toWorkingUnit(value, dimension, plainUnit) : value;
      const quantity = typeof value === 'string' ? parseQuantity(value, dimension, [...key]) : undefined;
      if (quantity?.unit === 'tonf' && system.length !== 'in')
        warn('tonf is the US ton of 2000 lbf, 8.896 kN; for metric tonnes write tf', [...key]);
      return quantity?.value ?? value;
    };
  const converters = new Map<Schema, Converter>();
  const convert = (schema: Schema | undefined, value: unknown, key: (string | number)[], step?: string | number) => {
    if (!schema) return value;
    let converter = converters.get(schema);
    if (!converter) converters.set(schema, (converter = converterOf(unwrapped(schema))));
    if (step !== undefined) key.push(step);
    const converted = converter(value, key);
    if (step !== undefined) key.pop();
    return converted;
  };
  const inList =
    (schemaAt: (index: number) => Schema | undefined, longest: number): Converter =>
    (value, key) =>
      Array.isArray(value) && value.length <= longest
        ? value.map((item, i) => convert(schemaAt(i), item, key, i))
        : value;
  const inMapping =
    (schemaAt: (name: string) => Schema | undefined): Converter =>
    (value, key) => {
      if (!isMapping(value)) return value;
      const changes: [string, unknown][] = [];
      for (const name of Object.keys(value)) {
        const given = value[name];
        const converted = convert(schemaAt(name), given, key, name);
        if (converted !== given) changes.push([name, converted]);
      }
      return changes.length > 0 ? { ...value, ...Object.fromEntries(changes) } : value;
    };
  const converterOf = (schema: Schema): Converter => {
    const dimension = dimensionOf(schema);
    if (dimension) return quantityIn(dimension);
    if (schema instanceof z.ZodUnion)
      return (value, key) =>
        convert(
          schema.options.find((option) => hasForm(option, value)),
          value,
          key,
        );
    if (schema instanceof z.ZodArray) return inList(() => schema.element, longestOf(schema));
    if (schema instanceof z.ZodTuple) return inList((i) => schema.def.items[i], Infinity);
    if (schema instanceof z.ZodRecord) return inMapping(() => schema.valueType);
    if (!(schema instanceof z.ZodObject)) return (value) => value;
    const shape = new Map(Object.entries<Schema>(schema.shape));
    const known = inMapping((name) => shape.get(name));
    return (value, key) => known(withOneUnknownKey(value, shape), key);
  };
  return convert(root, data, []);
}
