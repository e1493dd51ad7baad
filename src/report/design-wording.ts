/** A design's choices in words, the same for the terminal and the reports. */
import { type Cure, type DesignSummary, isSimple, SEQUENCE_NAMES } from '../model/design-summary.ts';
import type { Analysis } from '../model/process.ts';
import { millimetres, percent } from './format.ts';
import { verdictText, massText } from './wording.ts';

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export function billetSizeText(
  { billet: { diameter, bore, width = 0, cutLength } }: DesignSummary,
  analysis: Analysis,
): string {
  if (analysis === 'plane-strain')
    return diameter
      ? `a round bar of ${millimetres(diameter)}`
      : `a bar ${millimetres(width)} wide and ${millimetres(cutLength)} high`;
  return `${millimetres(diameter ?? 0)} in diameter${bore ? ` with a bore of ${millimetres(bore)}` : ''}, cut ${millimetres(cutLength)} long`;
}

export function marginText({ margins: { friction, billetVolume } }: DesignSummary): string {
  const share = (value: number) => `${Number((100 * value).toPrecision(6))} %`;
  const margins = [
    ...(friction ? [`friction ±${share(friction)}`] : []),
    ...(billetVolume ? [`the billet ${share(billetVolume)} light`] : []),
  ];
  return margins.join(' and ') || 'no margin';
}

/** For a sound design. */
export function designSavingText({ sequence, saving, baseline }: DesignSummary, analysis: Analysis): string {
  const oneBlow =
    baseline.allowance === null
      ? 'One blow was not found to be sound.'
      : `One blow needs ${percent(baseline.allowance)} extra metal.`;
  if (isSimple(sequence)) return `No preform die is needed.${sequence === 'upset' ? ` ${oneBlow}` : ''}`;
  if (!saving) return 'No process without a preform die was found that is sound.';
  const rival = `the best process without a preform die (${SEQUENCE_NAMES[saving.sequence]}), which needs ${percent(saving.allowance)} extra metal`;
  return saving.fraction > 0
    ? `It saves ${percent(saving.fraction)} of the billet, ${massText(saving.kilograms, analysis)}, against ${rival}.`
    : `It saves no metal against ${rival}.`;
}

export const cureText = ({ change, cures, verdict }: Cure): string =>
  cures ? `Sound with ${change}.` : `Still not sound with ${change} (${verdictText(verdict)}).`;
