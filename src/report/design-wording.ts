/** A design's choices in words, the same for the terminal and the reports. */
import { type Cure, type DesignSummary, isSimple, SEQUENCE_NAMES } from '../model/design-summary.ts';
import { givenPercent } from '../model/place.ts';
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
  const margins = [
    ...(friction ? [`friction ±${givenPercent(friction)}`] : []),
    ...(billetVolume ? [`the billet ${givenPercent(billetVolume)} light`] : []),
  ];
  return margins.join(' and ') || 'no margin';
}

/** Whether a shaped preform was allowed to compete, and lost. */
export const needsNoPreform = ({ sequence, candidates }: DesignSummary): boolean =>
  isSimple(sequence) && candidates.some((each) => each.sequence === 'preform' && each.standing !== 'interrupted');

/** For a sound design. */
export function designSavingText(design: DesignSummary, analysis: Analysis): string {
  const { sequence, saving, baseline, interrupted } = design;
  if (isSimple(sequence)) {
    const oneBlow =
      sequence === 'upset' && baseline.allowance !== null
        ? ` One blow needs ${percent(baseline.allowance)} extra metal.`
        : '';
    return `${needsNoPreform(design) ? 'No preform die is needed.' : 'No preform die was tried.'}${oneBlow}`;
  }
  if (!saving)
    return interrupted
      ? 'The run was stopped before it found what the design saves.'
      : 'No process without a preform die was found that is sound.';
  const rival = `the best process without a preform die (${SEQUENCE_NAMES[saving.sequence]}), which needs ${percent(saving.allowance)} extra metal`;
  return saving.fraction > 0
    ? `It saves ${percent(saving.fraction)} of the billet, ${massText(saving.kilograms, analysis)}, against ${rival}.`
    : `It saves no metal against ${rival}.`;
}

export const cureText = ({ change, cures, verdict }: Cure): string =>
  cures ? `Sound with ${change}.` : `Still not sound with ${change} (${verdictText(verdict)}).`;
