/** Writes reports. The drawing code is slow to load, so it is imported only when it is used. */
import { join } from 'node:path';
import { prepareFolder, writeWhole } from '../io/output.ts';
import type { ReportedRun } from '../report/content/run.ts';
import type { Report } from '../report/document.ts';
import type { FigureFormat, Paper } from '../report/options.ts';
import type { Show } from '../report/viewer/show.ts';
import { FILES } from './store.ts';
import type { UnjudgedComparison, UnjudgedRun } from './stored-verdict.ts';

export interface ReportOptions {
  /** Default A4. */
  readonly paper?: Paper;
  /** Also writes each figure into figures/, in these formats. */
  readonly figures?: readonly FigureFormat[];
}

/** Writes any report as PDF and page, the page with a viewer if there is a `show`. Returns the files. */
export async function writeDocument(
  report: Report,
  folder: string,
  options: ReportOptions = {},
  show?: Show,
): Promise<string[]> {
  const [{ toPdf }, { toHtml }, { figureFiles }] = await Promise.all([
    import('../report/pdf/pdf.ts'),
    import('../report/html/html.ts'),
    import('../report/figures/files.ts'),
  ]);
  const write = (inside: string, name: string, contents: string | Uint8Array) => {
    prepareFolder(inside);
    writeWhole(join(inside, name), contents);
    return join(inside, name);
  };
  const figures = [...new Set(options.figures)].flatMap((format) => figureFiles(report, format));
  return [
    write(folder, FILES.pdf, await toPdf(report, options.paper ?? 'a4')),
    write(folder, FILES.page, toHtml(report, show)),
    ...figures.map(({ name, contents }) => write(join(folder, 'figures'), name, contents)),
  ];
}

/** Writes report.pdf and report.html of a simulation, an optimisation or a comparison. Returns the files. */
export async function writeReports(
  run: (Omit<ReportedRun, 'result'> & { readonly result: UnjudgedRun }) | { readonly result: UnjudgedComparison },
  folder: string,
  options: ReportOptions = {},
): Promise<string[]> {
  const { comparisonShow, runShow } = await import('../report/content/shows.ts');
  const { judgedComparison, judgedRun } = await import('./stored-verdict.ts');
  const { result } = run;
  if ('designs' in result) {
    const { comparisonReport } = await import('../report/content/comparison-report.ts');
    const comparison = judgedComparison(result);
    return writeDocument(comparisonReport(comparison), folder, options, comparisonShow(comparison));
  }
  const { runReport } = await import('../report/content/run-report.ts');
  const forged = { ...run, result: judgedRun(result) };
  return writeDocument(runReport(forged), folder, options, runShow(forged));
}
