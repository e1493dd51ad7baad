/** Writing results so that a crash or a full disk never leaves half a file in the place of a whole one. */
import { accessSync, constants, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { causeOf, InputError } from '../model/errors.ts';

const NO_SPACE = { cause: 'the disk is full', remedy: 'free some space' };
const NOT_OURS = {
  cause: 'it is open in another program, or you may not change it',
  remedy: 'close it or change its permissions',
};
const IN_THE_WAY = { cause: 'a file or folder is in its way', remedy: 'move that away' };

const FAULTS: Partial<Record<string, { cause: string; remedy: string }>> = {
  ENOSPC: NO_SPACE,
  EDQUOT: { ...NO_SPACE, cause: 'your disk quota is used up' },
  EFBIG: { cause: 'it is over the limit on file size', remedy: 'raise ulimit -f' },
  EACCES: NOT_OURS,
  EPERM: NOT_OURS,
  EBUSY: { cause: 'it is open in another program', remedy: 'close it' },
  EROFS: { cause: 'the disk is read-only', remedy: 'make it writable' },
  EISDIR: IN_THE_WAY,
  ENOTDIR: IN_THE_WAY,
  ENOTEMPTY: IN_THE_WAY,
  EEXIST: IN_THE_WAY,
  ENOENT: { cause: 'its folder is gone', remedy: 'check that the disk is connected' },
  ENAMETOOLONG: { cause: 'its path is too long', remedy: 'shorten the path' },
  EMFILE: { cause: 'too many files are open', remedy: 'raise ulimit -n' },
};

export const errorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

/** Why the file system refused, in plain words. */
export function faultOf(error: unknown): { cause: string; remedy: string } {
  const code = errorCode(error) ?? '';
  const known = FAULTS[code];
  if (known) return { ...known, cause: `${known.cause} (${code})` };
  return { cause: causeOf(error), remedy: 'check the disk' };
}

/** Does `action`, and turns the file system's refusal into an error that names `place`, the cause and the remedy. */
export function writing<Result>(place: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    const { cause, remedy } = faultOf(error);
    throw new InputError(`${place}: could not be written: ${cause}; ${remedy}, or choose another folder with --out`);
  }
}

/** Called before the work, so that none is lost to a folder that cannot be written. */
export function prepareFolder(folder: string): void {
  writing(folder, () => {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  });
}

export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

const RETRY_MILLISECONDS = [10, 20, 40, 80, 150, 300];

/** On Windows and on its shared drives, a virus scanner or an indexer holds a new file open for a moment. */
export function rename(from: string, to: string): void {
  for (const wait of RETRY_MILLISECONDS) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!['EPERM', 'EACCES', 'EBUSY'].includes(errorCode(error) ?? '')) throw error;
      pause(wait);
    }
  }
  renameSync(from, to);
}

/** Does `action`. If the file system refuses, returns the cause. */
export function whyRefused(action: () => void): string | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return faultOf(error).cause;
  }
}

/** Clears away a file or folder of our own. One that stays does no harm. */
export function discard(path: string): void {
  whyRefused(() => rmSync(path, { recursive: true, force: true, maxRetries: 2 }));
}

export function writeWhole(file: string, contents: string | Uint8Array): void {
  const partial = `${file}.${process.pid}.partial`;
  try {
    writing(file, () => {
      writeFileSync(partial, contents);
      rename(partial, file);
    });
  } catch (error) {
    discard(partial);
    throw error;
  }
}

export const jsonText = (value: unknown): string => `${JSON.stringify(value)}\n`;

export const writeJson = (file: string, value: unknown): void => writeWhole(file, jsonText(value));
