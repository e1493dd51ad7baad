/** Whether a view is drawn at its true size, by its dimensions and its title. */
import { distance, type Point } from '../../geometry/path.ts';
import { boxSize } from '../../geometry/extent.ts';
import type { Box } from '../../geometry/polygon.ts';
import { significant } from '../../model/place.ts';
import { type Plane, pointOf } from './plane.ts';
import { type DxfRecord, numberOf, textOf } from './records.ts';
import { apply, type Transform } from './transform.ts';

export interface Dimension {
  /** A point that it measures from. */
  readonly at: Point;
  /** The figure that it shows, over the length that is drawn. */
  readonly factor: number;
  /** It shows a diameter, which a half section gives as twice the length that it measures. */
  readonly doubled: boolean;
}

export interface ScaleEvidence {
  readonly dimensions: readonly Dimension[];
  readonly texts: readonly string[];
}

const [DIMLFAC, ALONG_X] = [144, 64];
const RATIO = String.raw`(\d+(?:[.,]\d+)?) ?: ?(\d+(?:[.,]\d+)?)`;
const SCALE_WORD = String.raw`scale|ma(?:ss|ß)stab|[ée]chelle|e?scala|比例`;

/** Without MTEXT's formatting. */
export const shownText = (record: DxfRecord): string =>
  textOf(record, 1)
    .slice(0, 500)
    .replace(/\\[ACFHQSTWfp][^;\\]*;|\\[PLlOoKk~]|[{}]/g, ' ')
    .trim();

/** A length, a diameter, a radius or an ordinate; `styles` are the DIMSTYLE records by name in capitals. */
export function dimensionOf(
  record: DxfRecord,
  styles: ReadonlyMap<string, DxfRecord>,
  transform: Transform,
  plane: Plane,
): Dimension[] {
  const kind = numberOf(record, 70) & 7;
  if (![0, 1, 3, 4, 6].includes(kind)) return [];
  const [from, to] = (kind < 2 ? [13, 14] : [kind === 6 ? 13 : 15, 10]).map((code) => pointOf(record, code, plane));
  const degrees = kind === 6 ? (numberOf(record, 70) & ALONG_X ? 0 : 90) : numberOf(record, 50);
  const angle = (degrees * Math.PI) / 180;
  const length =
    kind % 6 ? distance(from, to) : Math.abs((to[0] - from[0]) * Math.cos(angle) + (to[1] - from[1]) * Math.sin(angle));
  const groups = record.groups.all();
  const override = groups.findIndex(
    ([code, value], k) => code === 1070 && Number(value) === DIMLFAC && groups.at(k + 1)?.[0] === 1040,
  );
  const style = styles.get(textOf(record, 3).toUpperCase());
  const given = override < 0 ? (style ? numberOf(style, DIMLFAC, 1) : 1) : Number(groups[override + 1][1]);
  const text = shownText(record);
  const typed = text.includes('<>')
    ? undefined
    : /^(?:%%c|[Ø⌀∅R])? ?(\d+(?:[.,]\d+)?)(?![\d.,]| ?[x×°/])/i.exec(text)?.[1];
  // A negative factor holds only in paper space, for a view of the model.
  const shown = typed ? Number(typed.replace(',', '.')) : length * (given > 0 ? given : 1);
  // DIMPOST, which may add the diameter's sign, stands in the style or among the overrides.
  const affixes = [style ? textOf(style, 3) : '', ...groups.flatMap(([code, value]) => (code === 1000 ? value : []))];
  const factor = shown / (length * Math.hypot(...transform[0]));
  return factor > 0 && factor < Infinity
    ? [{ at: apply(transform, from), factor, doubled: kind < 2 && /%%c|[Ø⌀∅]/i.test([text, ...affixes].join()) }]
    : [];
}

/** True size over drawn size, from a scale such as 1:2. */
export function factorOf(ratio: string): number {
  const [drawn, real = 1] = ratio.split(':').map((part) => Number(part.replace(',', '.')));
  return real / drawn;
}

export const ratioOf = (factor: number): string =>
  factor >= 1 ? `1:${significant(factor, 4)}` : `${significant(1 / factor, 4)}:1`;

/** A bare ratio may be a taper, unless the word stands elsewhere on the sheet. */
function titleScales(texts: readonly string[]): number[] {
  const named = texts.some((text) => new RegExp(`^(${SCALE_WORD})[: ]*$`, 'i').test(text));
  const pattern = new RegExp(
    String.raw`(?:(?:${SCALE_WORD}|\bM)[:= ]*|\b[A-Z] ?- ?[A-Z] *\( *${named ? '|^' : ''})(${RATIO})`,
    'i',
  );
  return texts
    .flatMap((text) => pattern.exec(text)?.slice(1, 2) ?? [])
    .map(factorOf)
    .filter((factor) => factor > 0 && factor < Infinity);
}

const agree = (a: number, b: number): boolean => Math.abs(a / b - 1) < 0.02;

/** Only dimensions can show a scale: most sheets that say 1:2 hold the part at its true size, in a frame twice as large. */
export function scaleOf({ dimensions, texts }: ScaleEvidence, view: Box): { factor: number; doubt?: string } {
  const margin = 0.1 * boxSize(view);
  const near = dimensions.filter(
    ({ at: [x, y] }) =>
      x > view.left - margin && x < view.right + margin && y > view.bottom - margin && y < view.top + margin,
  );
  const own = near.length ? near : dimensions;
  const titles = titleScales(texts);
  const plain = own.filter(({ doubled, factor }) => !doubled || !agree(factor, 2));
  const certain = plain.length || !titles.some((title) => agree(title, 2)) ? plain : own;
  const factors = (certain.length ? certain : own).map(({ factor }) => factor).sort((a, b) => a - b);
  if (!factors.length) {
    const title = titles.find((factor) => factor !== 1);
    if (!title) return { factor: 1 };
    return {
      factor: 1,
      doubt: `its text gives a scale of ${ratioOf(title)}, but it is read at the size that is drawn; if the view is at that scale, say scale: "${ratioOf(title)}", or else scale: 1`,
    };
  }
  const middle = factors[factors.length >> 1];
  const alike = factors.filter((factor) => agree(factor, middle)).length;
  if (factors.filter((factor) => agree(factor, 1)).length > factors.length / 2) return { factor: 1 };
  // A typed figure is rounded, so the title's ratio is the more exact.
  const factor = titles.find((title) => agree(title, middle)) ?? Number(significant(middle, 3));
  const isUnit = agree(middle, 25.4) || agree(middle, 1 / 25.4);
  if (isUnit)
    return {
      factor: 1,
      doubt:
        'its dimensions are in another unit than its lines, as if at a scale; check the size, and say unit and scale: 1',
    };
  const isUsual = [1, 2, 2.5, 3, 4, 5, 8].some((usual) =>
    [factor, 1 / factor].some((ratio) => agree(ratio / 10 ** Math.floor(Math.log10(ratio) + 0.01), usual)),
  );
  if (!certain.length || !(near.length || titles.includes(factor)) || !isUsual || alike < 0.75 * factors.length)
    return {
      factor: 1,
      doubt: `some of its dimensions are ${significant(middle)} times what is drawn, but it is read as drawn; say scale: "${ratioOf(factor)}" if the view is at that scale, or else scale: 1`,
    };
  return {
    factor,
    doubt: `its dimensions show that the view is at a scale of ${ratioOf(factor)}, so it is read at its true size; give scale to confirm or change that`,
  };
}
