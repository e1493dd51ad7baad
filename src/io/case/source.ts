/** YAML or JSON text, with the place of each value in it. */
import { InputError } from '../../model/errors.ts';
import { LIMITS } from '../limits.ts';
import type { Key } from './key.ts';
import { type Fault, parseText } from './yaml/document.ts';
import { lineAndColumn, offsetOf } from './yaml/places.ts';

export interface Source {
  readonly data: unknown;
  /** "file:line:column" of a key, or of the nearest key above it that the text has. */
  place(key: Key): string;
}

const REMEDIES: Partial<Record<string, string>> = {
  DUPLICATE_KEY: 'remove one of the two',
  TAB_AS_INDENT: 'indent with spaces',
  MULTIPLE_DOCS: 'keep one case in each file',
};

/** `doubt` about the text's encoding goes with any fault in it. */
export function parseSource(text: string, file: string, doubt?: string): Source {
  let position: ((offset: number) => string) | undefined;
  const at = (offset: number) => `${file}:${(position ??= lineAndColumn(text))(offset)}`;
  const invalid = ({ code, message, offset }: Fault) => {
    const pasted = text.includes('\u00a0')
      ? 'replace its no-break spaces, as from a web page, with plain ones'
      : undefined;
    const remedy = REMEDIES[code] ?? pasted ?? 'check the brackets, commas, quotes and indentation up to here';
    return new InputError(
      `${at(offset)}: not valid YAML or JSON: ${message.slice(0, 300).split(';')[0]}; ${remedy}${doubt ? ` (${doubt})` : ''}`,
    );
  };
  const parsed = parseText(text);
  if ('code' in parsed) throw invalid(parsed);
  try {
    const data: unknown = parsed.document.toJS({ maxAliasCount: LIMITS.yamlAliases });
    return { data, place: (key) => at(offsetOf(text, parsed, key)) };
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    throw new InputError(`${file}: its aliases cannot be expanded (${error.message}); write the values out`);
  }
}
