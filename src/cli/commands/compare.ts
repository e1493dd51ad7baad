import { basename, extname } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import type { ComparedDesign } from '../../baselines/comparison-result.ts';
import { CRITERIA, type Criterion } from '../../baselines/index.ts';
import { loadCase } from '../../io/case/index.ts';
import { prepareFolder } from '../../io/output.ts';
import { compare, saveComparison } from '../../jobs/compare.ts';
import { writeReports } from '../../jobs/reports.ts';
import { caseCommand, type CaseOptions, makeRoom, openCase, outFolder, print } from '../case-command.ts';
import { comparisonSummary } from '../comparison-summary.ts';
import { type ReportFlags, reportOptions, withReports } from '../report-options.ts';
import { millimetres } from '../../report/format.ts';
import { verdictText } from '../../report/wording.ts';

interface CompareFlags extends CaseOptions, ReportFlags {
  readonly criterion?: readonly Criterion[];
  readonly die?: readonly string[];
}

function addCriterion(text: string, earlier: readonly Criterion[] = []): Criterion[] {
  const chosen = CRITERIA.filter((criterion) => criterion === text || text === 'all');
  if (!chosen.length) throw new InvalidArgumentError(`Give ${CRITERIA.join(', ')} or all.`);
  return [...earlier, ...chosen];
}

const progressLine = (design: ComparedDesign): string =>
  `${design.label}: ${design.status === 'forged' ? `gap ${millimetres(design.fill.maxGap)}, ${verdictText(design.verdict)}` : 'failed'}`;

export function register(program: Command): void {
  reportOptions(caseCommand(program, 'compare', 'designs the preform by every method, and forges each on a finer mesh'))
    .option(
      '--criterion <name>',
      `how backward tracing releases nodes: ${CRITERIA.join(', ')} or all; repeatable (default: ${CRITERIA[0]})`,
      addCriterion,
    )
    .option(
      '--die <case>',
      "adds a row for another case's preform dies; repeatable",
      (file: string, earlier?: string[]) => [...(earlier ?? []), file],
    )
    .action(async (file: string, options: CompareFlags) => {
      const [loaded, folder] = [openCase(file, options), outFolder(file, options)];
      const dies = (options.die ?? []).map((die) => ({ label: basename(die, extname(die)), loaded: loadCase(die) }));
      prepareFolder(folder);
      const onDesign = (design: ComparedDesign) => console.error(progressLine(design));
      const run = await compare(loaded, { criteria: options.criterion, dies, onDesign });
      makeRoom(folder, 'compare');
      const { result, files } = saveComparison(run, folder);
      await withReports(
        options,
        folder,
        () => writeReports({ result }, folder, options),
        (reports) => print(options, result, comparisonSummary(result), [...files, ...reports]),
      );
    });
}
