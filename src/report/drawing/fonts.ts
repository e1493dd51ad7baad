/** Which font draws each character: the bundled one, or else one of this computer's. */
import { createRequire } from 'node:module';
import { type Font, openSync } from 'fontkit';
import { fontFolders, fontsIn, inOrderOfChoice, regionOf } from './font-files.ts';

const fontFile = (name: string) => createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);

export const FONT_FILES = { regular: fontFile('DejaVuSansCondensed'), bold: fontFile('DejaVuSansCondensed-Bold') };

/** Latin, Greek, Cyrillic and the usual signs. The bundled font has them all, so such text opens no font here. */
export const SURELY_BUNDLED = /^[ -~\u00a0-\u02e9\u0391-\u03a1\u03a3-\u04ff\u2010-\u2027\u2190-\u22ff]*$/;

export interface Face {
  readonly font: Font;
  readonly file: string;
  /** Its name in a collection. */
  readonly member: string | undefined;
}

function facesIn(file: string): Face[] {
  const opened = openSync(file);
  if (!('fonts' in opened)) return [{ font: opened, file, member: undefined }];
  return opened.fonts.map((font) => ({ font, file, member: font.postscriptName ?? undefined }));
}

/** Coloured and bitmap fonts, and some variable ones, cannot be put into a PDF. */
function canEmbed(font: Font, code: number): boolean {
  const glyph = font.glyphForCodePoint(code);
  if (!['TTF', 'CFF'].includes(glyph.type) || glyph.path.commands.length === 0) return false;
  const subset = font.createSubset();
  subset.includeGlyph(glyph);
  return subset.encode().length > 0;
}

let installed: string[] | undefined;
const region = () => regionOf(Intl.DateTimeFormat().resolvedOptions().locale);
const orders = new Map<boolean, string[]>();
/** Fonts that have served stay open. Of the others, which may come to a gigabyte, only their characters are kept. */
const inUse = new Map<string, Face>();
const passedOver = new Map<string, Uint32Array>();

function bestFaceIn(file: string, bold: boolean): Face {
  const own = region();
  const misfit = ({ font, member = '' }: Face) =>
    Math.abs(font['OS/2'].usWeightClass - (bold ? 700 : 400)) +
    (/mono/i.test(member) ? 2 : 0) +
    (new RegExp(`(CJK|Sans|Serif)${own}`, 'i').test(member) ? 0 : 1);
  return facesIn(file).reduce((best, face) => (misfit(face) < misfit(best) ? face : best));
}

function faceWith(code: number, file: string, bold: boolean): Face | undefined {
  const name = `${String(bold)} ${file}`;
  const used = inUse.get(name);
  if (used) return used.font.hasGlyphForCodePoint(code) ? used : undefined;
  if (passedOver.get(file)?.includes(code) === false) return undefined;
  try {
    const face = bestFaceIn(file, bold);
    const has = face.font.hasGlyphForCodePoint(code);
    if (!has) passedOver.set(file, Uint32Array.from(face.font.characterSet));
    if (!has || !canEmbed(face.font, code)) return undefined;
    inUse.set(name, face);
    return face;
  } catch {
    // A damaged font must not stop a report.
    passedOver.set(file, new Uint32Array());
    return undefined;
  }
}

function systemFace(code: number, bold: boolean): Face | undefined {
  // The last resort of macOS has a box for every character.
  installed ??= fontFolders()
    .flatMap((folder) => fontsIn(folder))
    .filter((file) => !/LastResort/i.test(file));
  const files = orders.get(bold) ?? inOrderOfChoice(installed, bold, region());
  orders.set(bold, files);
  for (const file of files) {
    const face = faceWith(code, file, bold);
    if (face) return face;
  }
  return undefined;
}

type Choice = Face | 'bundled' | 'none';

const bundled = new Map<boolean, Font>();
const choices = new Map<string, Choice>();

function choiceFor(character: string, bold: boolean): Choice {
  if (SURELY_BUNDLED.test(character)) return 'bundled';
  const name = `${String(bold)} ${character}`;
  let choice = choices.get(name);
  if (choice) return choice;
  const code = character.codePointAt(0) ?? 0;
  const own = bundled.get(bold) ?? facesIn(FONT_FILES[bold ? 'bold' : 'regular'])[0].font;
  bundled.set(bold, own);
  choice = own.hasGlyphForCodePoint(code) ? 'bundled' : (systemFace(code, bold) ?? 'none');
  choices.set(name, choice);
  return choice;
}

/** A stretch of a line in one font. */
export interface Span {
  readonly text: string;
  /** Absent for the bundled font. */
  readonly face?: Face;
  /** No font has these characters, so the bundled one draws boxes. */
  readonly missing?: boolean;
}

/** They choose among the forms of a character, and are not drawn themselves. */
const SELECTORS = /\p{Variation_Selector}/gu;

export function spansOf(line: string, bold = false): Span[] {
  if (SURELY_BUNDLED.test(line)) return [{ text: line }];
  const spans: { text: string; choice: Choice }[] = [];
  // File names on macOS have their syllables and accents taken apart.
  for (const character of line.normalize().replace(SELECTORS, '')) {
    const [choice, last] = [choiceFor(character, bold), spans.at(-1)];
    if (last?.choice === choice) last.text += character;
    else spans.push({ text: character, choice });
  }
  return spans.map(({ text, choice }) =>
    typeof choice === 'string' ? { text, missing: choice === 'none' } : { text, face: choice },
  );
}
