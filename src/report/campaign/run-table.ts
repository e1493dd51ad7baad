import { type Reading, type Table, tableOf } from '../document.ts';
import { verdictText } from '../wording.ts';
import { figureLabel, figureText, leadingFigures } from './figures.ts';
import { type CampaignResult, type DoneRun, valueNames, valuesText, valueText } from './result.ts';

/** More varied values than this share one column. */
const VALUE_COLUMNS = 3;

/** Runs with their values, leading figures and faults. */
export function runTable(result: CampaignResult, runs: readonly DoneRun[], title?: string): Table {
  const names = valueNames(runs);
  const values: Reading<DoneRun>[] =
    names.length > VALUE_COLUMNS
      ? [['Values', (run) => valuesText(run.values)]]
      : names.map((name) => [name, (run) => valueText(run.values[name])]);
  const figures = leadingFigures(result, 4).map((name): Reading<DoneRun> => [
    figureLabel(name, result),
    (run) => figureText(name, run.figures),
  ]);
  const table = tableOf(
    runs,
    [
      ['Run', ({ number }) => String(number)],
      ...values,
      ['Best method', ({ design }) => design],
      ...figures,
      ['Verdict', ({ verdict }) => verdictText(verdict)],
    ],
    title,
  );
  const isFigure = (label: string) => figures.some(([own]) => own === label);
  return { ...table, columns: table.columns.map(({ label }) => ({ label, figures: isFigure(label) })) };
}
