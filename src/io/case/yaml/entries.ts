/**
 * Reads the plain entries of YAML lists and mappings, many times as fast as the library does. It refuses nothing:
 * at whatever is unusual or wrong it gives undefined, and that entry is left to the library.
 */
import { parse } from 'yaml';

/** Anything larger is read as the entries inside it, so that a fault at its end does not waste the reading. */
const LARGEST_ENTRY = 4096;
const DEEPEST = 12;

const PLAIN_START = String.raw`(?!\.\.\.|---)(?:[^\s\-?:,[\]{}#&*!|>'"%@\x60]|-(?=[^\s,[\]{}]))`;
const plainUntil = (marks: string) =>
  new RegExp(String.raw`${PLAIN_START}(?:[^\s:${marks}]|:(?=[^\s${marks}])| +(?=[^\s:#${marks}])){0,500}`, 'y');
const [PLAIN_IN_FLOW, PLAIN_IN_BLOCK] = [plainUntil(String.raw`,[\]{}`), plainUntil('')];
const QUOTED = /"(?:[^"\\\p{Cc}]|\\["\\/bfnrt]|\\u[\da-fA-F]{4}){0,500}"|'(?:[^'\n]|''){0,250}'(?!')/uy;
/** Nearly all of a large file. */
const DECIMAL_IN_FLOW = /-?\d+(?:\.\d+)?(?=[,\]}])/y;
const JSON_NUMBER = String.raw`-?(?:0|[1-9]\d{0,20})(?:\.\d{1,30})?`;
const NUMBERS_IN_BRACKETS = new RegExp(String.raw`\[${JSON_NUMBER}(?:, ?${JSON_NUMBER}){0,50}\]`, 'y');
const ANCHOR = /&[\w-]+ +/y;
const NUMBER = /^(?:[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?|0x[\da-fA-F]+|0o[0-7]+)$/;
const KEYWORD = /^(?:~|null|true|false|[-+]?\.inf|\.nan)$/i;

const keywords = new Map<string, unknown>();

function plainValue(word: string): unknown {
  if (NUMBER.test(word)) return Number(word);
  if (!KEYWORD.test(word)) return word;
  if (!keywords.has(word)) keywords.set(word, parse(word));
  return keywords.get(word);
}

export type EntryKey = string | number;

/** In a list it has no key. */
export interface Entry {
  readonly key?: EntryKey;
  readonly value: unknown;
}

export class EntryReader {
  at = 0;
  /** Of the lines that were begun inside brackets. */
  leastIndent = Infinity;
  private limit = 0;
  private readonly text: string;
  private readonly aliased: ReadonlySet<string>;

  constructor(text: string) {
    this.text = text;
    this.aliased = new Set(text.match(/\*[\w-]+/g));
  }

  /** An entry between brackets, with its comma. */
  flowEntry(): Entry | undefined {
    this.limit = this.at + LARGEST_ENTRY;
    this.skipInFlow();
    const start = this.at;
    const first = this.value(PLAIN_IN_FLOW, 0);
    if (first === undefined) return undefined;
    let entry: Entry | undefined = { value: first };
    if (this.text[this.at] !== ',') {
      const end = this.at;
      this.at = start;
      const key = this.key(PLAIN_IN_FLOW);
      if (key === undefined) this.at = end;
      else entry = this.flowPair(key, 0);
      this.skipInFlow();
    }
    return this.text[this.at++] === ',' ? entry : undefined;
  }

  /** An entry that starts on this line, up to the start of the next line that holds anything. */
  blockEntry(indent: number): Entry | undefined {
    this.limit = this.at + LARGEST_ENTRY;
    if (this.indent() !== indent) return undefined;
    this.at += indent;
    return this.entryAt(indent, 0);
  }

  /** Of the line that starts here; −1 at the end of the text. */
  indent(): number {
    let end = this.at;
    while (this.text[end] === ' ') end++;
    return end < this.text.length ? end - this.at : -1;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return undefined;
    return this.text.slice(this.at, (this.at = pattern.lastIndex));
  }

  private skipSpaces(): void {
    while (this.text[this.at] === ' ') this.at++;
  }

  private skipComment(): void {
    const { text, at } = this;
    if (text[at] !== '#' || !' \n'.includes(text[at - 1])) return;
    const end = text.indexOf('\n', at);
    this.at = end < 0 ? text.length : end;
  }

  private skipInFlow(): void {
    for (; this.at < this.limit; this.at++) {
      this.skipComment();
      const next = this.text[this.at];
      if (next === ' ' || next === '\t') continue;
      if (next !== '\n') return;
      const line = this.at + 1;
      while (this.text[this.at + 1] === ' ') this.at++;
      if (!'#\n'.includes(this.text[this.at + 1])) this.leastIndent = Math.min(this.leastIndent, this.at + 1 - line);
    }
  }

  /** Passes the end of this line, and any lines that hold nothing. False if there is more on this one. */
  private endLine(): boolean {
    let next: number | undefined;
    while (this.at < this.limit) {
      this.skipSpaces();
      this.skipComment();
      if (this.text[this.at] !== '\n') break;
      next = ++this.at;
    }
    if (next === undefined || this.at >= this.limit || this.text[this.at] === '\t') return false;
    this.at = next;
    return true;
  }

  private scalar(plain: RegExp): unknown {
    const quote = this.text[this.at];
    const digits = plain === PLAIN_IN_FLOW ? this.match(DECIMAL_IN_FLOW) : undefined;
    if (digits !== undefined) return Number(digits);
    const word = this.match(quote === '"' || quote === "'" ? QUOTED : plain);
    if (word === undefined) return undefined;
    if (quote === '"') return JSON.parse(word);
    return quote === "'" ? word.slice(1, -1).replaceAll("''", "'") : plainValue(word);
  }

  /** With its colon. Stays where it is if there is none. */
  private key(plain: RegExp): EntryKey | undefined {
    const { text, at: start } = this;
    const key = this.scalar(plain);
    this.skipSpaces();
    const tight = plain === PLAIN_IN_FLOW && text[start] === '"';
    const hasColon = text[this.at] === ':' && (tight || ' \n'.includes(text[this.at + 1])) && this.at - start < 1000;
    const usable = typeof key === 'string' ? key !== '<<' && key !== '__proto__' : Number.isFinite(key);
    this.at = hasColon && usable ? this.at + 1 : start;
    return hasColon && usable ? (key as EntryKey) : undefined;
  }

  private value(plain: RegExp, depth: number): unknown {
    if (depth > DEEPEST || this.at >= this.limit) return undefined;
    if (this.text[this.at] === '&') {
      const anchor = this.match(ANCHOR);
      if (anchor === undefined || this.aliased.has(anchor.replace('&', '*').trim())) return undefined;
    }
    const opening = this.text[this.at];
    if (opening !== '[' && opening !== '{') return this.scalar(plain);
    const closing = opening === '[' ? ']' : '}';
    const entries: Entry[] = [];
    const numbers = this.match(NUMBERS_IN_BRACKETS);
    if (numbers !== undefined) return JSON.parse(numbers);
    this.at++;
    this.skipInFlow();
    while (this.text[this.at] !== closing) {
      const key = opening === '{' ? this.key(PLAIN_IN_FLOW) : undefined;
      if (opening === '{' && key === undefined) return undefined;
      const entry = this.flowPair(key, depth + 1);
      if (!entry) return undefined;
      entries.push(entry);
      this.skipInFlow();
      if (this.text[this.at] === ',') this.at++;
      else if (this.text[this.at] !== closing) return undefined;
      this.skipInFlow();
    }
    this.at++;
    return collected(entries, opening === '{');
  }

  private flowPair(key: EntryKey | undefined, depth: number): Entry | undefined {
    this.skipInFlow();
    const value = this.value(PLAIN_IN_FLOW, depth);
    return value === undefined ? undefined : { key, value };
  }

  private atDash(at: number): boolean {
    return this.text[at] === '-' && ' \t\n'.includes(this.text[at + 1]);
  }

  /** From a dash or a key in this column. */
  private entryAt(column: number, depth: number): Entry | undefined {
    const start = this.at;
    const key = this.key(PLAIN_IN_BLOCK);
    if (key === undefined && !this.atDash(this.at++)) return undefined;
    this.skipSpaces();
    const inner = this.at;
    let value: unknown;
    if (this.endLine()) {
      const indent = this.indent();
      const holds = indent > column || (indent === column && key !== undefined && this.atDash(this.at + indent));
      if (holds) this.at += indent;
      value = holds ? this.block(indent, depth + 1) : null;
    } else {
      this.at = inner;
      const nests = key === undefined && (this.atDash(inner) || this.key(PLAIN_IN_BLOCK) !== undefined);
      this.at = inner;
      value = nests ? this.block(column + inner - start, depth + 1) : this.lineValue(column, depth);
    }
    return value === undefined || this.indent() > column ? undefined : { key, value };
  }

  private lineValue(column: number, depth: number): unknown {
    this.leastIndent = Infinity;
    const value = this.value(PLAIN_IN_BLOCK, depth);
    return this.leastIndent > column && this.endLine() ? value : undefined;
  }

  private block(column: number, depth: number): unknown {
    if (depth > DEEPEST) return undefined;
    const keyed = !this.atDash(this.at);
    const entries: Entry[] = [];
    for (; ; this.at += column) {
      const entry = this.entryAt(column, depth);
      if (!entry) return undefined;
      entries.push(entry);
      if (this.indent() !== column || this.atDash(this.at + column) === keyed) return collected(entries, keyed);
    }
  }
}

function collected(entries: readonly Entry[], keyed: boolean): unknown {
  if (!keyed) return entries.map(({ value }) => value);
  const mapping: Record<EntryKey, unknown> = {};
  for (const { key = '', value } of entries) {
    if (Object.hasOwn(mapping, key)) return undefined;
    mapping[key] = value;
  }
  return mapping;
}
