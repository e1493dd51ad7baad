/** Measuring and wrapping text. */
import { createCanvas, GlobalFonts } from '@napi-rs/canvas';
import { FONT_FILES, type Span, spansOf } from './fonts.ts';
import { ANCHOR_SHARE, type Drawing, text, type TextMark, type TextStyle } from './marks.ts';

for (const [weight, file] of Object.entries(FONT_FILES)) GlobalFonts.registerFromPath(file, `preform-${weight}`);

type Font = Pick<TextStyle, 'size' | 'bold'>;

export const canvasFont = ({ size, bold }: Font): string => `${size}px preform-${bold ? 'bold' : 'regular'}`;

/** Widths are taken at a large size, where hinting does not round them. */
const RULER_SIZE = 200;
const rulers = [false, true].map((bold) =>
  Object.assign(createCanvas(1, 1).getContext('2d'), { font: canvasFont({ size: RULER_SIZE, bold }) }),
);

function spanWidth({ text: part, face }: Span, { size, bold }: Font): number {
  if (face) return (face.font.layout(part).advanceWidth * size) / face.font.unitsPerEm;
  return part ? (rulers[bold ? 1 : 0].measureText(part).width * size) / RULER_SIZE : 0;
}

export const textWidth = (line: string, font: Font): number =>
  spansOf(line, font.bold).reduce((sum, span) => sum + spanWidth(span, font), 0);

/** The stretches of a line in each font, and where each starts from the line's anchor. */
export function placedSpans(mark: TextMark): (Span & { readonly left: number })[] {
  const spans = spansOf(mark.text, mark.bold);
  const share = ANCHOR_SHARE[mark.anchor ?? 'start'];
  let left = share && -share * textWidth(mark.text, mark);
  return spans.map((span, k) => ({ ...span, left: (left += k && spanWidth(spans[k - 1], mark)) }));
}

/** Control characters and line breaks become spaces. */
export const oneLine = (content: string): string => content.replace(/[\p{Cc}\s]+/gu, ' ').trim();

/** As much of the word as fits, and at least one character. */
function fittingStart(word: string, width: number, font: Font): string {
  let start = '';
  for (const character of word) {
    if (start && textWidth(start + character, font) > width) break;
    start += character;
  }
  return start;
}

const IDEOGRAPH = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\u3001-\u303fー\uff01-\uff60]`;
const NEVER_FIRST = String.raw`[\p{Pe}\p{Pf}\p{M} ,.:;!?%…、。，．：；！？・ー々ぁぃぅぇぉっゃゅょァィゥェォッャュョ]`;
/** Chinese and Japanese have no spaces. A line may end beside any of their characters, but not so as to strand a mark. */
const BETWEEN_IDEOGRAPHS = new RegExp(
  String.raw`(?:(?<=${IDEOGRAPH})|(?=${IDEOGRAPH}))(?<![\p{Ps}\p{Pi} ])(?!${NEVER_FIRST})`,
  'u',
);

/** What a line may end after, each with what joins it to the one before. A figure stays with its name and its unit. */
const wordsOf = (line: string): [joint: string, word: string][] =>
  line
    .split(/(?<!=) (?!=|%|[cm]m\b|[kM]N\b|MPa\b|°C)/)
    .flatMap((spaced) => spaced.split(BETWEEN_IDEOGRAPHS).map((word, k): [string, string] => [k ? '' : ' ', word]));

/** Breaks between words, and inside one that is wider than a line. What `mostLines` cuts off leaves an ellipsis. */
export function wrap(content: string, width: number, font: Font, mostLines = Infinity): string[] {
  const whole = oneLine(content);
  if (textWidth(whole, font) <= width) return whole ? [whole] : [];
  const lines: string[] = [];
  for (const [joint, next] of wordsOf(whole)) {
    const last = lines.at(-1);
    if (last !== undefined && textWidth(last + joint + next, font) <= width) {
      lines[lines.length - 1] = last + joint + next;
      continue;
    }
    let word = next;
    while (word && lines.length <= mostLines) {
      const start = textWidth(word, font) <= width ? word : fittingStart(word, width, font);
      lines.push(start);
      word = word.slice(start.length);
    }
    if (lines.length > mostLines)
      return [...lines.slice(0, mostLines - 1), `${fittingStart(lines[mostLines - 1], width - font.size, font)}…`];
  }
  return lines;
}

export const LEADING = 1.32;

export function textBox(content: string, width: number, style: TextStyle, mostLines?: number): Drawing {
  const lines = wrap(content, width, style, mostLines);
  const x = width * ANCHOR_SHARE[style.anchor ?? 'start'];
  return {
    width,
    height: lines.length * LEADING * style.size,
    marks: lines.map((line, k) => text(line, [x, (k * LEADING + 1) * style.size], style)),
  };
}
