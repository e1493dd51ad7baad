/**
 * Replaces the run in a folder, so that files of two runs never lie together.
 *
 * The new run is written whole into the work folder. Then the old files move out, result.json first, and the new ones
 * move in, result.json last. So a result.json always has its whole run beside it. The names in the work folder say how
 * far the move has come, and whoever opens the folder after a kill completes it.
 */
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { discard, errorCode, faultOf, rename, writing } from '../../io/output.ts';
import { dropOldest, KEPT_RUNS, moveToSubfolder } from './earlier.ts';
import { dataFilesOf, DESIGNS, FILES, namesIn, overviewOf } from './files.ts';
import { removeIfEmpty, withLock, WORK_FOLDER } from './lock.ts';
import { removeReports } from './report-files.ts';

/** In the work folder: the new run while it is written, once it is whole, and while it moves in; and the old run. */
const [DRAFT, READY, MOVING_IN, OLD] = ['draft', 'ready', 'moving-in', 'old'];

export interface Placed {
  /** Where the run is: the folder itself, unless the old run could not be moved out of it. */
  readonly folder: string;
  readonly warnings: readonly string[];
}

const filesUnder = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => statSync(join(folder, name)).isFile());

function moveFiles(names: readonly string[], from: string, to: string): void {
  for (const name of names) {
    if (!existsSync(join(from, name))) continue;
    mkdirSync(dirname(join(to, name)), { recursive: true });
    rename(join(from, name), join(to, name));
  }
}

function moveIn(run: string, folder: string): void {
  moveFiles([...filesUnder(run).filter((name) => name !== FILES.result), FILES.result], run, folder);
  discard(run);
}

/** Returns warnings. */
function moveOut(folder: string, work: string): string[] {
  const old = join(work, OLD);
  mkdirSync(old, { recursive: true });
  const overview = overviewOf(folder) ?? overviewOf(old);
  const inTheWay = filesUnder(join(work, READY));
  moveFiles([FILES.result, ...dataFilesOf(overview), ...inTheWay], folder, old);
  if (overview?.cases.length) removeIfEmpty(join(folder, DESIGNS));
  return removeReports(folder, old);
}

/** The old run stays whole where it was, and the new one gets a subfolder. */
function placeBeside(folder: string, work: string, error: NodeJS.ErrnoException): Placed {
  if (existsSync(join(work, OLD))) moveIn(join(work, OLD), folder);
  const place = moveToSubfolder(join(work, READY), folder, 'newer');
  const warning = `${error.path ?? folder} could not be moved: ${faultOf(error).cause}. The earlier run stays in ${folder}, and the new one is in ${place}.`;
  return { folder: place, warnings: [warning] };
}

function keepEarlier(folder: string, work: string): string[] {
  const kind = overviewOf(join(work, OLD))?.kind;
  const place = moveToSubfolder(join(work, OLD), folder, 'earlier');
  if (!kind) return [`${folder} held other files with the names of a run's, which are now in ${place}.`];
  const dropped = dropOldest(folder, kind, work);
  const gone = dropped.length ? ` ${KEPT_RUNS} of each kind are kept, so ${dropped.join(', ')} was deleted.` : '';
  return [`${folder} held an earlier run, which is now in ${place}.${gone}`];
}

/** Carries on from whatever state the work folder is in. */
function completeMove(folder: string, work: string, keepsOld: boolean): Placed {
  const warnings: string[] = [];
  for (const leftover of [DRAFT, 'dropped']) discard(join(work, leftover));
  if (existsSync(join(work, READY))) {
    try {
      warnings.push(...moveOut(folder, work));
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
      return placeBeside(folder, work, error as NodeJS.ErrnoException);
    }
    rename(join(work, READY), join(work, MOVING_IN));
  }
  if (existsSync(join(work, MOVING_IN))) moveIn(join(work, MOVING_IN), folder);
  if (keepsOld && namesIn(join(work, OLD)).length) warnings.push(...keepEarlier(folder, work));
  else if (existsSync(join(work, OLD))) {
    rename(join(work, OLD), join(work, 'dropped'));
    discard(join(work, 'dropped'));
  }
  return { folder, warnings };
}

/** Called before a folder is read. Returns warnings. */
export function completeInterruptedSave(folder: string): readonly string[] {
  if (![READY, MOVING_IN, OLD].some((name) => existsSync(join(folder, WORK_FOLDER, name)))) return [];
  return withLock(folder, (work) => completeMove(folder, work, true).warnings);
}

const holds = (file: string, text: string): boolean =>
  statSync(file, { throwIfNoEntry: false })?.size === Buffer.byteLength(text) && readFileSync(file, 'utf8') === text;

/**
 * Stores a run's data files, by their paths in the folder. The run that was there is kept, unless the new one
 * `supersedes` it; by default, unless they are the same.
 */
export function placeRun(
  folder: string,
  files: Readonly<Record<string, string>>,
  supersedes = (): boolean => Object.entries(files).every(([name, text]) => holds(join(folder, name), text)),
): Placed {
  return withLock(folder, (work) => {
    const earlier = completeMove(folder, work, true).warnings;
    const draft = join(work, DRAFT);
    try {
      for (const [name, text] of Object.entries(files))
        writing(join(folder, name), () => {
          mkdirSync(dirname(join(draft, name)), { recursive: true });
          // Flushed, so that a power cut cannot leave a name without its contents.
          writeFileSync(join(draft, name), text, { flush: true });
        });
      const keepsOld = !supersedes();
      rename(draft, join(work, READY));
      const placed = completeMove(folder, work, keepsOld);
      return { ...placed, warnings: [...earlier, ...placed.warnings] };
    } finally {
      discard(draft);
    }
  });
}
