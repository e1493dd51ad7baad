/** The unit of a drawing, from its header. */
import { InputError } from '../../model/errors.ts';
import type { DxfRecord } from './records.ts';

const INSUNITS: Partial<Record<string, string>> = { 1: 'in', 2: 'ft', 4: 'mm', 5: 'cm', 6: 'm', 13: 'µm' };
/** In the drawing's units: hardly any forging in inches is larger, or in mm smaller. */
const [LARGEST_IN_INCHES, SMALLEST_IN_MM] = [50, 25];

function variable(header: DxfRecord | undefined, wanted: string): number | undefined {
  const groups = header?.groups.all() ?? [];
  const at = groups.findIndex(([code, name]) => code === 9 && name.toUpperCase() === wanted);
  return at < 0 ? undefined : Number(groups.at(at + 1)?.[1]);
}

export function statedUnit(header: DxfRecord | undefined, file: string): string | undefined {
  const code = variable(header, '$INSUNITS') ?? 0;
  if (code === 0 || INSUNITS[code]) return INSUNITS[code];
  throw new InputError(
    `${file}: its unit ($INSUNITS ${code}) is none that forgings are drawn in; name the right one, as in unit: mm`,
  );
}

/** $INSUNITS is often left as a template had it. $MEASUREMENT and the drawing's size tell when. */
export function checkedUnit(
  header: DxfRecord | undefined,
  stated: string,
  size: number,
): { unit: string; doubt?: string } {
  const metric = variable(header, '$MEASUREMENT');
  const conflict = (cause: string, unit: string) => ({
    unit,
    doubt: `$INSUNITS says ${stated}, but ${cause}; it is read in ${unit}, so check the size, and give unit to confirm or change that`,
  });
  if (['in', 'ft'].includes(stated) && metric === 1)
    return conflict('$MEASUREMENT says metric', size > LARGEST_IN_INCHES ? 'mm' : stated);
  if (stated === 'in' && size > LARGEST_IN_INCHES) return conflict('that makes it very large', stated);
  if (stated === 'mm' && metric === 0 && size < SMALLEST_IN_MM) return conflict('$MEASUREMENT says inches', stated);
  if (stated === 'm' && size > SMALLEST_IN_MM) return conflict('no forging is that large', 'mm');
  return { unit: stated };
}
