/** From a text of any size to its document, or to its first fault. */
import { type Document, visit, type YAMLError } from 'yaml';
import { LIMITS } from '../../limits.ts';
import { abridge, confirmedRuns, offsetInWhole, parseYaml, restore, runsInText } from './abridged.ts';
import { type Parsed, repeatedKey } from './places.ts';
import { findRuns, type Run } from './runs.ts';

export interface Fault extends Pick<YAMLError, 'code' | 'message'> {
  readonly offset: number;
}

/** Characters: what the library reads in a few hundredths of a second. */
const SHORT_TEXT = 6000;
/** Characters. An ordinary case is shorter, and is left to the library alone. */
const LARGE_TEXT = 64_000;
const SHORTEST_RUN = 200;

const faultsOf = ({ errors, warnings }: Document): YAMLError[] => [...errors, ...warnings];

/** The start of a long text shows a fault that each of its entries has, without the cost of finding them all. */
function openingOf(text: string): { document: Document; fault: YAMLError | undefined } {
  const document = parseYaml(text.slice(0, SHORT_TEXT));
  // What reaches the cut may be the cut's doing.
  const fault = faultsOf(document).find(
    ({ pos, code }) => pos[1] < SHORT_TEXT - 2048 || code === 'RESOURCE_EXHAUSTION',
  );
  return { document, fault };
}

function hasTooManyAliases(document: Document): boolean {
  let aliases = 0;
  visit(document, {
    Alias: () => {
      aliases++;
    },
  });
  try {
    if (aliases > LIMITS.yamlAliases) document.toJS({ maxAliasCount: LIMITS.yamlAliases });
    return false;
  } catch (error) {
    return error instanceof ReferenceError && error.message.startsWith('Excessive');
  }
}

/** The result is the same whichever runs are given; they only save time. */
export function parseAbridged(text: string, runs: readonly Run[]): Parsed | Fault {
  const abridged = abridge(text, runs);
  const shift = (offset: number) => offsetInWhole(abridged, offset);
  const opening = abridged.text.length > 8 * SHORT_TEXT ? openingOf(abridged.text) : undefined;
  const document = opening?.fault ? opening.document : parseYaml(abridged.text);
  const fault = opening?.fault ?? faultsOf(document).at(0);
  const inText = runsInText(document, abridged);
  const confirmed = confirmedRuns(document, abridged, inText);
  // A run that is not what it seemed may have caused the fault.
  const doubted = new Set(
    runs.filter((run) => !confirmed.has(run) && (!fault || inText.has(run) || run.start <= shift(fault.pos[1]))),
  );
  if (doubted.size > 0)
    return parseAbridged(
      text,
      runs.filter((run) => !doubted.has(run)),
    );
  if (fault) return { code: fault.code, message: fault.message, offset: shift(fault.pos[0]) };
  const parsed = { document, restored: restore(confirmed), shift };
  const offset = repeatedKey(text, parsed);
  return offset === undefined ? parsed : { code: 'DUPLICATE_KEY', message: 'Map keys must be unique', offset };
}

export function parseText(text: string): Parsed | Fault {
  if (text.length <= LARGE_TEXT) return parseAbridged(text, []);
  const { document, fault } = openingOf(text);
  if (fault) return { code: fault.code, message: fault.message, offset: fault.pos[0] };
  // Expanding the opening will fail as expanding the whole would.
  if (hasTooManyAliases(document)) return { document, restored: new Map(), shift: (offset) => offset };
  // Older YAML reads plain words in other ways.
  return parseAbridged(text, document.directives?.yaml.version === '1.1' ? [] : findRuns(text, SHORTEST_RUN));
}
