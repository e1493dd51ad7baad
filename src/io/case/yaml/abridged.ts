/**
 * The YAML library needs seconds and hundreds of megabytes for each megabyte of text. So it is given a text in which one short entry
 * stands in for each long run, and the runs' own entries are then put into its document.
 */
import {
  type Document,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  Pair,
  parseDocument,
  visit,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';
import { toJS, type ToJSContext } from 'yaml/util';
import type { Run } from './runs.ts';

export const parseYaml = (text: string): Document.Parsed =>
  parseDocument(text, { prettyErrors: false, merge: true, logLevel: 'error' });

export interface Abridged {
  readonly text: string;
  /** Each run, and where its stand-in starts and ends. */
  readonly standIns: readonly { readonly run: Run; readonly start: number; readonly end: number }[];
}

/** A character of private use, which no key of a user's starts with. */
const MARK = '\uf8f0';

function standIn({ style, start, indent, keys }: Run): string {
  if (style === 'blank') return '';
  const [name, margin] = [`${MARK}${start}`, indent < Infinity ? ' '.repeat(indent) : undefined];
  if (style === 'block') return `${margin ?? ''}${keys.length ? `${name}: 0` : `- ${name}`}\n`;
  // It is indented as little as any line of the run, for the parser to judge.
  return `${margin === undefined ? ' ' : `\n${margin}`}${name}${keys.length ? ': 0' : ''},`;
}

export function abridge(whole: string, runs: readonly Run[]): Abridged {
  let [text, from] = ['', 0];
  const standIns = runs.map((run) => {
    text += whole.slice(from, run.start);
    const start = text.length;
    text += standIn(run);
    from = run.end;
    return { run, start, end: text.length };
  });
  return { text: text + whole.slice(from), standIns };
}

export function offsetInWhole({ standIns }: Abridged, offset: number): number {
  const before = standIns.findLast(({ start }) => start <= offset);
  if (!before) return offset;
  const { run, end } = before;
  return offset < end ? run.start + (run.style === 'block' ? run.indent : 0) : run.end + offset - end;
}

type Collection = YAMLMap | YAMLSeq;

const nameOf = (item: unknown): unknown => {
  const node = isPair(item) ? item.key : item;
  return isScalar(node) && !node.anchor && !node.tag ? node.value : undefined;
};

/** The runs that turn out to be part of a longer string. */
export function runsInText(document: Document, { text, standIns }: Abridged): Set<Run> {
  const inText = new Set<Run>();
  visit(document, {
    Scalar(_, { range, type, source = '' }) {
      const lines = range && (type?.startsWith('BLOCK') === true || text.slice(range[0], range[1]).includes('\n'));
      if (!range || !(lines || source.indexOf(MARK) > 0)) return;
      // Empty lines after a block of text may have had more of that text below them.
      const end = range[2] + text.slice(range[2]).search(/\S|$/);
      for (const { run, start } of standIns)
        if (range[0] < start && (run.style === 'blank' ? start <= end : start < range[1])) inText.add(run);
    },
  });
  return inText;
}

/** The runs that are what they seemed, with the list or mapping that each belongs to. */
export function confirmedRuns(
  document: Document,
  { text, standIns }: Abridged,
  inText: ReadonlySet<Run>,
): Map<Run, Collection | undefined> {
  const byName = new Map<unknown, Run>(standIns.map(({ run }) => [`${MARK}${run.start}`, run]));
  const blanks = standIns.filter(({ run }) => run.style === 'blank' && !inText.has(run));
  const confirmed = new Map<Run, Collection | undefined>(blanks.map(({ run }) => [run, undefined]));
  visit(document, {
    Collection(role, node, path) {
      const parent = path.at(-1);
      // Only the library's own mappings can be merged.
      const merges = isPair(parent) && isScalar(parent.key) && parent.key.source === '<<';
      const merged = isSeq(node) && (merges || (node.anchor && text.includes('<<')));
      // A pair in a list between brackets is a mapping of its own.
      const lonePair = isMap(node) && node.flow && text[node.range?.[0] ?? 0] !== '{';
      if (role === 'key' || node.tag || merged || lonePair) return;
      for (const item of node.items) {
        const run = byName.get(nameOf(item));
        if (run && (run.style === 'flow') === Boolean(node.flow) && run.keys.length > 0 === isMap(node))
          confirmed.set(run, node);
      }
    },
  });
  return confirmed;
}

/** A run, and the place of its first entry in its list or mapping. */
export interface Restored {
  readonly run: Run;
  readonly first: number;
}

/** The library's own conversion would copy every plain value. */
function withNodesConverted(items: readonly unknown[], context: ToJSContext | undefined): unknown[] {
  const values = items.slice();
  context?.onCreate?.(values);
  items.forEach((item, k) => isNode(item) && (values[k] = toJS(item, String(k), context) as unknown));
  return values;
}

/** Puts the runs' entries in the place of their stand-ins, as plain values, which the library passes through. */
export function restore(confirmed: ReadonlyMap<Run, Collection | undefined>): Map<Collection, Restored[]> {
  const byName = new Map<unknown, Run>([...confirmed.keys()].map((run) => [`${MARK}${run.start}`, run]));
  const restored = new Map<Collection, Restored[]>();
  for (const node of confirmed.values()) {
    if (!node || restored.has(node)) continue;
    const [items, runs]: [unknown[], Restored[]] = [[], []];
    for (const item of node.items) {
      const run = byName.get(nameOf(item));
      if (run) runs.push({ run, first: items.length });
      else items.push(item);
      run?.values.forEach((value, k) => items.push(run.keys.length ? new Pair(run.keys[k], value) : value));
    }
    node.items = items;
    if (isSeq(node)) node.toJSON = (_, context) => withNodesConverted(items, context);
    restored.set(node, runs);
  }
  return restored;
}
