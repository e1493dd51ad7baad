/** Puts a run into its folder. */
import { existsSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { caseToYaml } from '../io/case/index.ts';
import { prepareFolder, writeJson, writeWhole } from '../io/output.ts';
import type { DesignRun } from './design.ts';
import type { OptimizeRun, SimulateRun } from './runs.ts';

export const FILES = {
  result: 'result.json',
  film: 'film.json',
  startFilm: 'start-film.json',
  pdf: 'report.pdf',
  page: 'report.html',
} as const;

/** Called before a new result is stored, so that no report of an earlier one is left beside it. */
export function discardReports(folder: string): void {
  for (const name of [FILES.pdf, FILES.page]) {
    const file = join(folder, name);
    if (statSync(file, { throwIfNoEntry: false })?.isFile()) rmSync(file);
  }
}

/** A design or a comparison is not lost to a run of another kind in the same folder. Returns where it was put. */
export function setAside(folder: string, kind: string): string | undefined {
  const result = join(folder, FILES.result);
  const start = statSync(result, { throwIfNoEntry: false })?.isFile() ? readFileSync(result, 'utf8').slice(0, 80) : '';
  const earlier = /"kind":"(optimize|design|compare)"/.exec(start)?.[1];
  if (!earlier || earlier === kind) return undefined;
  let aside = join(folder, `earlier-${earlier}`);
  for (let count = 2; existsSync(aside); count++) aside = join(folder, `earlier-${earlier}-${count}`);
  prepareFolder(aside);
  for (const name of [...Object.values(FILES), 'optimized.yaml']) {
    if (existsSync(join(folder, name))) renameSync(join(folder, name), join(aside, name));
  }
  return aside;
}

/** Writes result.json, the films and, for a search, optimized.yaml. Returns the files. */
export function saveRun(run: SimulateRun | OptimizeRun | DesignRun, folder: string): string[] {
  prepareFolder(folder);
  discardReports(folder);
  const files: string[] = [];
  const path = (name: string) => files[files.push(join(folder, name)) - 1];
  if ('startFilm' in run) {
    writeWhole(path('optimized.yaml'), caseToYaml(run.result.case));
    writeJson(join(folder, FILES.startFilm), run.startFilm);
  }
  writeJson(join(folder, FILES.film), run.film);
  writeJson(path(FILES.result), run.result);
  return files;
}
