/** Finds the bulk of a large YAML text: long runs of plain entries, and of lines that hold nothing. */
import { type Entry, type EntryKey, EntryReader } from './entries.ts';

/** What a run seems to be. Only the parser can tell whether it is, or lies in a comment or a long string. */
export interface Run {
  readonly style: 'flow' | 'block' | 'blank';
  readonly start: number;
  readonly end: number;
  /** Of its entries in block style; in flow style, the least of its lines. */
  readonly indent: number;
  /** Empty in a list. */
  readonly keys: readonly EntryKey[];
  readonly values: readonly unknown[];
  /** Where each entry starts. */
  readonly starts: readonly number[];
}

function entriesFrom(reader: EntryReader, start: number, style: 'flow' | 'block'): Run {
  const [keys, values, starts]: [EntryKey[], unknown[], number[]] = [[], [], []];
  [reader.at, reader.leastIndent] = [start, Infinity];
  let [end, indent] = [start, style === 'flow' ? Infinity : reader.indent()];
  const next = (): Entry | undefined => (style === 'flow' ? reader.flowEntry() : reader.blockEntry(indent));
  for (let entry = next(); entry; entry = next()) {
    if (values.length > 0 && (entry.key === undefined) !== (keys.length === 0)) break;
    if (entry.key !== undefined) keys.push(entry.key);
    values.push(entry.value);
    starts.push(end);
    end = reader.at;
    if (style === 'flow') indent = reader.leastIndent;
  }
  return { style, start, end, indent, keys, values, starts };
}

/** The first such line stays, since it may end the value before it. */
function blankFrom(text: string, start: number): Run {
  const line = / *(?:#[^\n]*)?\n/y;
  let end = (line.lastIndex = start);
  while (line.test(text)) end = line.lastIndex;
  return {
    style: 'blank',
    start: end > start ? text.indexOf('\n', start) + 1 : start,
    end,
    indent: 0,
    keys: [],
    values: [],
    starts: [],
  };
}

/** In order, and each at least `shortest` characters long. */
export function findRuns(text: string, shortest: number): Run[] {
  const reader = new EntryReader(text);
  const runs: Run[] = [];
  const marks = /[\n[{,]|(?<![^ \n])#[^\n]*|(?<![^\s[{,:])"[^"\n]*"/g;
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    if (mark[0].length > 1 || mark[0] === '#') continue;
    const start = marks.lastIndex;
    let run = mark[0] === '\n' ? blankFrom(text, start) : entriesFrom(reader, start, 'flow');
    if (run.style === 'blank' && run.end === start) run = entriesFrom(reader, start, 'block');
    if (run.end - run.start >= shortest) runs.push(run);
    // The comma or line end that closes a run may be followed by a run of another kind.
    if (run.end > start) marks.lastIndex = run.end - 1;
  }
  return runs;
}
