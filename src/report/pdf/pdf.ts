import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import type { Report } from '../document.ts';
import { FONT_FILES } from '../drawing/fonts.ts';
import { type Mark, moved, type PathMark, type Polyline, short, type TextMark } from '../drawing/marks.ts';
import { oneLine, placedSpans, textBox } from '../drawing/type.ts';
import { ROW_WIDTH } from '../figures/draw-figure.ts';
import { type Paper, PAPERS } from '../options.ts';
import { COLOURS } from '../palette.ts';
import { missingCharacters } from './missing-characters.ts';
import { paginate } from './paginate.ts';

const [TOP, BOTTOM] = [38, 48];

/** As one piece of content: a call for each of a map's points would take most of the report's time. */
function trace(pdf: PDFKit.PDFDocument, lines: readonly Polyline[], closed: boolean): void {
  const operators = (line: Polyline) => line.map(([x, y], k) => `${short(x)} ${short(y)} ${k ? 'l' : 'm'}`).join(' ');
  pdf.addContent(lines.map((line) => `${operators(line)}${closed ? ' h' : ''}`).join('\n'));
}

function paintPath(pdf: PDFKit.PDFDocument, { lines, closed, fill, stroke, width = 1, dash }: PathMark): void {
  if (!lines.some((line) => line.length)) return;
  if (fill) pdf.fillColor(fill);
  if (stroke) pdf.strokeColor(stroke).lineWidth(width);
  if (dash) pdf.addContent(`[${dash.join(' ')}] 0 d`);
  trace(pdf, lines, closed);
  if (fill && stroke) pdf.fillAndStroke();
  else if (fill) pdf.fill();
  else pdf.stroke();
}

function paintText(pdf: PDFKit.PDFDocument, mark: TextMark): void {
  const { at, size, colour, bold, upright } = mark;
  pdf.translate(...at);
  if (upright) pdf.rotate(-90);
  pdf.fillColor(colour);
  for (const { text, face, left } of placedSpans(mark)) {
    const name = face ? `${face.file} ${face.member ?? ''}` : bold ? 'bold' : 'regular';
    if (face) pdf.registerFont(name, face.file, face.member);
    pdf.font(name, size).text(text, left, 0, { lineBreak: false, baseline: 'alphabetic' });
  }
}

function paint(pdf: PDFKit.PDFDocument, mark: Mark): void {
  pdf.save();
  if (mark.kind === 'path') paintPath(pdf, mark);
  else if (mark.kind === 'text') paintText(pdf, mark);
  else {
    pdf.translate(...mark.offset);
    if (mark.clip) {
      trace(pdf, mark.clip, true);
      pdf.clip();
    }
    for (const inner of mark.marks) paint(pdf, inner);
  }
  pdf.restore();
}

function footer(title: string, page: number, pages: number): Mark[] {
  const style = { size: 7, colour: COLOURS.muted };
  return [
    ...textBox(title, ROW_WIDTH - 90, style, 1).marks,
    ...textBox(`Page ${page} of ${pages}`, ROW_WIDTH, { ...style, anchor: 'end' }).marks,
  ];
}

/** `onWarning` hears of characters that no font has. */
export function toPdf(report: Report, paper: Paper, onWarning?: (message: string) => void): Promise<Uint8Array> {
  const [width, height] = PAPERS[paper];
  const pdf = new PDFDocument({
    size: [width, height],
    margin: 0,
    autoFirstPage: false,
    // An empty name skips the default font, which is slow to load and lacks Greek and Cyrillic.
    font: '',
    lang: 'en',
    info: { Title: oneLine(report.title), Creator: 'preform' },
  });
  for (const [name, file] of Object.entries(FONT_FILES)) pdf.registerFont(name, file);
  const pages = paginate(report, height - TOP - BOTTOM);
  const warning = missingCharacters(pages.flatMap(({ marks }) => marks));
  if (warning) onWarning?.(warning);
  pages.forEach(({ marks, headings }, k) => {
    pdf.addPage().lineJoin('round');
    for (const heading of headings) pdf.outline.addItem(oneLine(heading));
    const left = (width - ROW_WIDTH) / 2;
    paint(pdf, moved(marks, left, TOP));
    paint(pdf, moved(footer(report.title, k + 1, pages.length), left, height - BOTTOM + 14));
  });
  pdf.end();
  return buffer(pdf);
}
