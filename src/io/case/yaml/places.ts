/** Where in its text each value of a document is written. */
import { type Document, isAlias, isMap, isNode, isScalar, isSeq, type Pair } from 'yaml';
import type { Key } from '../key.ts';
import { parseYaml, type Restored } from './abridged.ts';
import type { Run } from './runs.ts';

const keyOf = ({ key }: Pair): unknown => (isScalar(key) ? key.value : key);

/** Where the value at `key` is written, or the nearest above it. */
export function offsetOf(text: string, { document, restored, shift }: Parsed, key: Key): number {
  let node: unknown = document.contents;
  let offset = shift(document.contents?.range?.[0] ?? 0);
  for (const [depth, step] of key.entries()) {
    if (isAlias(node)) node = node.resolve(document);
    if (!isMap(node) && !isSeq(node)) break;
    const index = isMap(node) ? node.items.findIndex((item) => String(keyOf(item)) === String(step)) : Number(step);
    const within = restored.get(node)?.find(({ run, first }) => index >= first && index < first + run.values.length);
    if (within) return offsetInRun(text, within.run, index - within.first, key.slice(depth + 1));
    const pair: Pair | undefined = isMap(node) && index >= 0 ? node.items[index] : undefined;
    node = isSeq(node) ? node.items[index] : pair?.value;
    const marker = pair ? pair.key : node;
    if (!isNode(marker)) break;
    if (marker.range) offset = shift(marker.range[0]);
  }
  return offset;
}

/** An entry of a run is small, so the library can read it again for its places. */
function offsetInRun(text: string, { style, keys, starts, end }: Run, index: number, below: Key): number {
  const entry = text.slice(starts[index], starts[index + 1] ?? end);
  const document = parseYaml(style === 'block' ? `\n${entry}` : keys.length ? `{${entry}}` : `[${entry}]`);
  const parsed = { document, restored: new Map(), shift: (offset: number) => starts[index] + offset - 1 };
  return offsetOf(text, parsed, [keys.at(index) ?? 0, ...below]);
}

export interface Parsed {
  readonly document: Document;
  readonly restored: ReadonlyMap<unknown, readonly Restored[]>;
  /** From the document's offsets to the text's. */
  readonly shift: (offset: number) => number;
}

/** Where a mapping that holds runs has a key for the second time. */
export function repeatedKey(text: string, { restored, shift }: Parsed): number | undefined {
  for (const [node, runs] of restored) {
    if (!isMap(node)) continue;
    const seen = new Set<unknown>();
    const index = node.items.findIndex((pair) => seen.size === seen.add(keyOf(pair)).size);
    if (index < 0) continue;
    const { key } = node.items[index];
    if (isNode(key)) return shift(key.range?.[0] ?? 0);
    const [{ run, first }] = runs.filter(({ first }) => first <= index).slice(-1);
    return offsetInRun(text, run, index - first, []);
  }
  return undefined;
}

export function lineAndColumn(text: string): (offset: number) => string {
  const starts = [0];
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) starts.push(end + 1);
  return (offset) => {
    const line = starts.findLastIndex((start) => start <= offset);
    return `${line + 1}:${offset - starts[line] + 1}`;
  };
}
