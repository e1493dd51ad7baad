/** The billets that a design may start from, and how one changes with its allowance. */
import { wholeVolumes } from '../forward/simulate.ts';
import { boxSize, pathBox } from '../geometry/extent.ts';
import { samplePath } from '../geometry/path.ts';
import { centroidOf } from '../geometry/polygon.ts';
import { resolveBilletOutline } from '../io/case/resolve/billet.ts';
import type { BilletData } from '../io/case/schema/case.ts';
import { InputError } from '../model/errors.ts';
import { millimetres } from '../model/place.ts';
import { copies, MOST_SLENDERNESS, slendernessOf, wholeWidth } from '../model/process.ts';
import type { Brief } from './brief.ts';

/** Of the part's width: a wider billet does not drop into the dies. */
const WIDEST = 0.92;
/** A tube's mean radius, over that of the part's section; and its height over its wall. */
const [TUBE_RADII, TUBE_SLENDERNESS] = [
  [0.92, 1, 0.8, 1.08, 0.68],
  [1.2, 0.6, 2.1, 0.3],
];

const volumeAt = ({ process }: Brief, allowance: number): number => (wholeVolumes(process).part ?? 0) * (1 + allowance);

/** Seen along the press axis. */
const sectionOf = ({ diameter = 0, bore = 0, width }: BilletData): number =>
  width ?? (Math.PI / 4) * (diameter ** 2 - bore ** 2);

const acrossOf = ({ diameter = 0, bore = 0, width }: BilletData): number =>
  width ?? (bore ? (diameter - bore) / 2 : diameter);

const slenderness = (billet: BilletData, volume: number): number => volume / sectionOf(billet) / acrossOf(billet);

/** The billet with another section, changing only what is to be chosen. A tube keeps its mean radius if it can. */
function withSection({ size, stock, choosesBore }: Brief, billet: BilletData, section: number): BilletData {
  const { diameter = 0, bore = 0 } = billet;
  const squares = (4 * section) / Math.PI;
  if (size === 'width' && !stock) return { ...billet, width: section };
  if (!size || stock)
    return choosesBore ? { ...billet, bore: Math.sqrt(Math.max(0, diameter ** 2 - squares)) } : billet;
  const [sum, difference] = [diameter + bore, squares / (diameter + bore)];
  return choosesBore && difference < sum
    ? { ...billet, diameter: (sum + difference) / 2, bore: (sum - difference) / 2 }
    : { ...billet, diameter: Math.sqrt(squares + bore ** 2) };
}

/** Cut or rounded edges take some metal, which a larger section makes up. */
function withHeight(brief: Brief, billet: BilletData, height: number): BilletData {
  const { process } = brief;
  let sized = billet;
  for (let round = 0; round < 20 && (billet.chamfer ?? billet.cornerRadius); round++) {
    const { top, bottom } = pathBox(resolveBilletOutline(sized, { ...process, warn: () => undefined }));
    sized = withSection(brief, sized, (sectionOf(sized) * (top - bottom) * copies(process).up) / height);
  }
  return sized;
}

/** It is made thicker where that is needed to keep a given height, or to keep it from buckling. */
export function withAllowance(brief: Brief, billet: BilletData, allowance: number): BilletData {
  const volume = volumeAt(brief, allowance);
  const { height } = brief.billet;
  if (billet.outline ?? billet.height ?? (billet.shape === 'round' && billet.diameter)) return billet;
  if (billet.shape === 'round') return { ...billet, allowance };
  if (height) return withHeight(brief, { ...withSection(brief, billet, volume / height), allowance }, height);
  let sized = billet;
  for (let round = 0; round < 500 && slenderness(sized, volume) > MOST_SLENDERNESS; round++)
    sized = withSection(brief, sized, 1.01 * sectionOf(sized));
  return { ...(sized === billet ? billet : inRoundFigures(brief, sized)), allowance };
}

/** Chosen sizes to three figures, on the thick side. */
export function inRoundFigures({ size, stock, choosesBore, billet: held }: Brief, billet: BilletData): BilletData {
  if (held.height) return billet;
  const round = (value: number, way: (value: number) => number) => {
    const step = 10 ** (Math.floor(Math.log10(value)) - 2);
    return Number((way(value / step) * step).toPrecision(3));
  };
  return {
    ...billet,
    ...(size && !stock && { [size]: round((billet[size] ?? 0) * (1 - 1e-12), Math.ceil) }),
    ...(choosesBore && billet.bore && { bore: round(billet.bore * (1 + 1e-12), Math.floor) }),
  };
}

/** Up to `count` billets that span what may be chosen, each with the given allowance unless the case holds one. */
export function billetChoices(brief: Brief, count: number, wanted: number): BilletData[] {
  const { process, size, choosesBore } = brief;
  const allowance = brief.billet.allowance ?? wanted;
  const base = { ...brief.data.billet, ...centreOf(brief) };
  const sections = choosesBore ? tubes(brief, allowance) : size ? bars(brief, count, allowance) : [{}];
  const billets = sections.map((section) => withAllowance(brief, { ...base, ...section }, allowance));
  const distinct = billets.filter(
    (billet, k) => billets.findIndex((other) => labelOf(other) === labelOf(billet)) === k,
  );
  const leanest = volumeAt(brief, brief.allowance?.[0] ?? allowance);
  const measure = (billet: BilletData) =>
    (billet.outline ?? billet.height ?? billet.shape === 'round')
      ? slendernessOf(process)
      : slenderness(billet, leanest);
  const steady = distinct.filter((billet) => measure(billet) <= MOST_SLENDERNESS);
  if (steady.length) return steady.slice(0, count);
  const least = Math.min(...distinct.map(measure)).toFixed(1);
  throw new InputError(
    `${brief.stock ? 'the thickest bar' : 'the billet'} would stand ${least} times as high as it is wide, and past ${MOST_SLENDERNESS} it buckles; use a thicker one, or leave its size to be chosen`,
    brief.stock ? ['design', 'stock'] : ['billet'],
  );
}

/** Without an axis, the billet stands under the middle of the part's metal. */
function centreOf({ process, part, billet }: Brief): Pick<BilletData, 'centre'> {
  if (process.symmetry.axis || billet.outline || billet.centre !== undefined) return {};
  const [x] = centroidOf(samplePath(part, 1e-4 * boxSize(pathBox(part))));
  return { centre: Number(x.toFixed(1)) };
}

/** From the most slender that will not buckle to the widest that drops in, at even ratios. */
function bars(brief: Brief, count: number, allowance: number): BilletData[] {
  const { size = 'width', stock, billet } = brief;
  const volume = volumeAt(brief, allowance);
  const widest = WIDEST * wholeWidth(brief.process);
  const bore = billet.bore ?? 0;
  const thinnest =
    size === 'width'
      ? Math.sqrt(volume / MOST_SLENDERNESS)
      : bore + Math.cbrt((4 * volume) / Math.PI / MOST_SLENDERNESS);
  const sizes = Array.from(
    { length: count },
    (_, k) => thinnest * Math.max(1, widest / thinnest) ** ((k + 0.3) / count),
  );
  if (!stock) return sizes.map((value) => inRoundFigures(brief, { [size]: value }));
  const leanest = volumeAt(brief, brief.allowance?.[0] ?? allowance);
  const steady = stock.filter(
    (value) => value > bore && slenderness({ [size]: value, bore }, leanest) <= MOST_SLENDERNESS,
  );
  const usable = steady.length ? steady.filter((value, k) => k === 0 || value <= widest / WIDEST) : stock.slice(-1);
  const chosen = usable.length <= count ? usable : sizes.map((value) => nearest(usable, value));
  return chosen.map((value) => ({ [size]: value }));
}

export const nearest = (values: readonly number[], wanted: number): number =>
  values.reduce((a, b) => (Math.abs(b - wanted) < Math.abs(a - wanted) ? b : a));

/** The likeliest first. */
function tubes(brief: Brief, allowance: number): BilletData[] {
  const { part, stock, billet } = brief;
  const volume = volumeAt(brief, allowance);
  const box = pathBox(part);
  const [middle] = centroidOf(samplePath(part, 1e-4 * boxSize(box)));
  const pairs = TUBE_RADII.flatMap((radius, i) => TUBE_SLENDERNESS.map((ratio, j) => ({ radius, ratio, rank: i + j })));
  return pairs
    .sort((a, b) => a.rank - b.rank)
    .map(({ radius, ratio }) => {
      const mean = Math.max(radius * middle, box.left);
      const wall = Math.min(Math.sqrt(volume / (2 * Math.PI * mean * ratio)), WIDEST * (box.right - box.left));
      const free = Math.min(2 * mean + wall, (2 * box.right * (1 + WIDEST)) / 2);
      const diameter = billet.diameter ?? (stock ? nearest(stock, free) : free);
      return inRoundFigures(brief, { diameter, bore: Math.max(diameter - 2 * wall, 0.1 * diameter) });
    });
}

export function labelOf({ diameter, bore, width, outline }: BilletData): string {
  if (outline) return 'the drawn billet';
  if (width) return `a bar ${millimetres(width)} wide`;
  if (!diameter) return 'a round bar';
  return bore
    ? `a tube of ${millimetres(diameter)} with a bore of ${millimetres(bore)}`
    : `a bar of ${millimetres(diameter)}`;
}
