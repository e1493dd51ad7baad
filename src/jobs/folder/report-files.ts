/** Puts reports into a folder and takes them out, also when a viewer holds one open. */
import { existsSync, lstatSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { discard, errorCode, faultOf, rename } from '../../io/output.ts';
import { FILES, isReport, namesIn } from './files.ts';
import { withLock } from './lock.ts';

const MOST_NAMES = 20;

const noteOn = (report: string): string => `${report}.outdated.txt`;

/** Undefined if it was moved. */
function whyNotMoved(from: string, to: string): string | undefined {
  try {
    rename(from, to);
    return undefined;
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return faultOf(error).cause;
  }
}

/** Moves a folder's reports to the rest of their run. One that has to stay gets a note beside it. Returns warnings. */
export function removeReports(folder: string, run: string): string[] {
  return namesIn(folder)
    .filter((name) => isReport(name) && !lstatSync(join(folder, name)).isDirectory())
    .flatMap((name) => {
      const report = join(folder, name);
      const cause = whyNotMoved(report, join(run, name));
      if (cause) {
        writeFileSync(noteOn(report), `${name} belongs to an earlier run, and could not be moved: ${cause}.\n`);
        return `${report} belongs to an earlier run, and could not be moved: ${cause}.`;
      }
      // It belongs to a still earlier run.
      if (existsSync(noteOn(report))) for (const file of [join(run, name), noteOn(report)]) discard(file);
      return [];
    });
}

/** Changes whenever a run is stored in the folder. */
export function resultIdentity(folder: string): string {
  const stats = statSync(join(folder, FILES.result), { throwIfNoEntry: false });
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : '';
}

function placeReport(folder: string, name: string, draft: string, warn: (message: string) => void): string {
  const report = join(folder, name);
  const cause = whyNotMoved(draft, report);
  let file = report;
  for (let count = 1; cause; count++) {
    file = join(folder, name.replace('.', count > 1 ? `.new-${count}.` : '.new.'));
    if (count === MOST_NAMES) rename(draft, file);
    else if (whyNotMoved(draft, file)) continue;
    warn(`${report} could not be replaced: ${cause}. The new report is ${file}.`);
    break;
  }
  discard(noteOn(file));
  return file;
}

/** Returns the files: none if another run has taken the place of the one with this `identity`. */
export function placeReports(
  folder: string,
  reports: Readonly<Record<string, string | Uint8Array>>,
  identity: string,
  warn: (message: string) => void,
): string[] {
  return withLock(folder, (work) => {
    if (resultIdentity(folder) !== identity) {
      warn(`Another run has been stored in ${folder} meanwhile, so the reports of this one were not written.`);
      return [];
    }
    const draft = join(work, 'report');
    try {
      return Object.entries(reports).map(([name, contents]) => {
        writeFileSync(draft, contents);
        return placeReport(folder, name, draft, warn);
      });
    } finally {
      discard(draft);
    }
  });
}
