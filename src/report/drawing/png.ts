import { createCanvas, Path2D, type SKRSContext2D } from '@napi-rs/canvas';
import type { Face } from './fonts.ts';
import type { Drawing, Mark, Polyline, TextMark } from './marks.ts';
import { canvasFont, placedSpans } from './type.ts';

/** 216 dots an inch. */
const PIXELS_PER_POINT = 3;

function trace(context: SKRSContext2D, lines: readonly Polyline[], closed: boolean): void {
  context.beginPath();
  for (const line of lines) {
    line.forEach(([x, y], k) => (k ? context.lineTo(x, y) : context.moveTo(x, y)));
    if (closed) context.closePath();
  }
}

/** As outlines, since the canvas cannot choose a face from a collection. */
function paintGlyphs(context: SKRSContext2D, text: string, { font }: Face, size: number): void {
  const { glyphs, positions } = font.layout(text);
  context.scale(size / font.unitsPerEm, -size / font.unitsPerEm);
  glyphs.forEach(({ path }, k) => {
    const { xOffset, yOffset, xAdvance } = positions[k];
    context.fill(new Path2D(path.translate(xOffset, yOffset).toSVG()));
    context.translate(xAdvance, 0);
  });
}

function paintText(context: SKRSContext2D, mark: TextMark): void {
  context.translate(...mark.at);
  if (mark.upright) context.rotate(-Math.PI / 2);
  context.font = canvasFont(mark);
  context.fillStyle = mark.colour;
  for (const { text, face, left } of placedSpans(mark)) {
    context.save();
    context.translate(left, 0);
    if (face) paintGlyphs(context, text, face, mark.size);
    else context.fillText(text, 0, 0);
    context.restore();
  }
}

function paint(context: SKRSContext2D, mark: Mark): void {
  context.save();
  if (mark.kind === 'group') {
    context.translate(...mark.offset);
    if (mark.clip) {
      trace(context, mark.clip, true);
      context.clip();
    }
    for (const inner of mark.marks) paint(context, inner);
  } else if (mark.kind === 'text') {
    paintText(context, mark);
  } else {
    trace(context, mark.lines, mark.closed);
    if (mark.fill) Object.assign(context, { fillStyle: mark.fill }).fill();
    context.setLineDash([...(mark.dash ?? [])]);
    if (mark.stroke) Object.assign(context, { strokeStyle: mark.stroke, lineWidth: mark.width ?? 1 }).stroke();
  }
  context.restore();
}

export function toPng({ width, height, marks }: Drawing): Uint8Array {
  const canvas = createCanvas(Math.round(width * PIXELS_PER_POINT), Math.round(height * PIXELS_PER_POINT));
  const context = canvas.getContext('2d');
  context.scale(PIXELS_PER_POINT, PIXELS_PER_POINT);
  context.lineJoin = 'round';
  for (const mark of marks) paint(context, mark);
  return canvas.toBuffer('image/png');
}
