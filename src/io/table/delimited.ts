/** Splits delimited text into cells, with quotation marks as spreadsheets write them. */
import { InputError } from '../../model/errors.ts';

/** `line` is the one on which the row ends. */
export function splitRows(text: string, separator: string, file: string): { line: number; cells: string[] }[] {
  const rows: { line: number; cells: string[] }[] = [];
  const lineEnd = (from: number) => {
    const end = text.indexOf('\n', from);
    return end < 0 ? text.length : end;
  };
  let [at, line] = [0, 1];

  const quotedPart = (): string => {
    let close = text.indexOf('"', at + 1);
    while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
    if (close < 0) throw new InputError(`${file}:${line}: a quotation mark is not closed; close or remove it`);
    const inner = text.slice(at + 1, close).replaceAll('""', '"');
    if (inner.includes('\n')) line += inner.split('\n').length - 1;
    at = close + 1;
    return inner;
  };
  const cell = (): string => {
    const quoted = text[at] === '"' ? quotedPart() : undefined;
    const start = at;
    while (at < text.length && text[at] !== separator && text[at] !== '\n') at++;
    const rest = text.slice(start, at);
    // Marks round a part of a cell are part of its text.
    return (quoted === undefined ? rest : rest ? `"${quoted}"${rest}` : quoted).trim().replace(/^"(.*)"$/, '$1');
  };

  for (; at < text.length; at++, line++) {
    const plain = text.slice(at, lineEnd(at));
    let cells: string[];
    if (plain.includes('"')) {
      for (cells = [cell()]; text[at] === separator; cells.push(cell())) at++;
    } else {
      cells = plain.split(separator).map((each) => each.trim());
      at += plain.length;
    }
    rows.push({ line, cells });
  }
  return rows;
}
