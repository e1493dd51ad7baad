/** Compares the design methods on a loaded case, and stores a case for each design. */
import { join, resolve } from 'node:path';
import { compare as compareProcess, type CompareOptions as ProcessOptions } from '../baselines/compare.ts';
import type { ComparisonResult } from '../baselines/comparison-result.ts';
import { type CaseData, caseToYaml, type LoadedCase, parseCase, withDesign } from '../io/case/index.ts';
import { simpleCase } from '../io/case/simple-case.ts';
import { prepareFolder, writeJson, writeWhole } from '../io/output.ts';
import { InputError } from '../model/errors.ts';
import { located, type Stamp, stamped, withStart } from './runs.ts';
import { discardReports, FILES } from './store.ts';

export interface CompareOptions extends Omit<ProcessOptions, 'own'> {
  /** Cases whose preform dies each become a row. */
  readonly dies?: readonly { readonly label: string; readonly loaded: LoadedCase }[];
}

export interface CompareRun {
  readonly result: ComparisonResult & Stamp<'compare'>;
  /** For each row that has a die, the case that forges it. */
  readonly cases: readonly (CaseData | undefined)[];
}

/** The case with the other's preform dies: billet, material, speeds and finisher stay its own. */
function withPreformOf({ data, process }: LoadedCase, other: LoadedCase): LoadedCase {
  const { analysis, symmetry } = other.process;
  const refuse = (message: string, key: string) => located(other, new InputError(message, [key]));
  if (analysis !== process.analysis)
    throw refuse(`the compared case is ${process.analysis}; make this one so`, 'analysis');
  if (symmetry.axis !== process.symmetry.axis || symmetry.midplane !== process.symmetry.midplane)
    throw refuse('give it the symmetry of the compared case', 'symmetry');
  const [own, theirs] = [data.stages ?? [], withDesign(other.data, other.process).stages ?? []];
  if (theirs.length < 2) throw refuse('it has no preform stage; put one before its finisher', 'stages');
  const preforms = theirs.slice(0, -1).map(({ upper, lower }, k) => ({
    ...own[Math.max(0, Math.min(k, own.length - 2))],
    ...(k >= own.length - 1 && { name: `preform ${k + 1}` }),
    upper,
    ...(lower && { lower }),
  }));
  return parseCase({ ...data, stages: [...preforms, ...own.slice(-1)] });
}

export async function compare(loaded: LoadedCase, { dies = [], ...options }: CompareOptions = {}): Promise<CompareRun> {
  const own = dies.map(({ label, loaded: other }) => ({ label, ...withPreformOf(loaded, withStart(other)) }));
  const { result, processes } = await compareProcess(withStart(loaded).process, { ...options, own }).catch(
    (error: unknown) => {
      throw located(loaded, error);
    },
  );
  const cases = processes.map((process, k) => {
    if (process && result.designs[k].method === 'simple') return simpleCase(loaded.data, process);
    return process && withDesign((own.find((row) => row.process === process) ?? loaded).data, process);
  });
  return { result: stamped('compare', loaded, result), cases };
}

/** Writes result.json and a case for each design. Returns the result with those cases' paths, and the files. */
export function saveComparison(run: CompareRun, folder: string): { result: CompareRun['result']; files: string[] } {
  prepareFolder(join(folder, 'designs'));
  discardReports(folder);
  const files: string[] = [];
  const designs = run.result.designs.map((design, k) => {
    const data = run.cases[k];
    if (!data) return design;
    const name = design.label.match(/[\p{L}\p{N}]+/gu)?.join('-') ?? design.method;
    files.push(join(folder, 'designs', `${k + 1}-${name}.yaml`));
    writeWhole(files[files.length - 1], caseToYaml(data));
    return { ...design, case: resolve(files[files.length - 1]) };
  });
  const result = { ...run.result, designs };
  writeJson(join(folder, FILES.result), result);
  return { result, files: [...files, join(folder, FILES.result)] };
}
