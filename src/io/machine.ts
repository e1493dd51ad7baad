/** What this machine lets the process use. Clusters often limit its address space (`ulimit -v`). */
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { ResourceLimits } from 'node:worker_threads';
import { NO_GUARD_PAGES } from '../linalg/memory-error.ts';

const MB = 2 ** 20;
/** Address space for Node itself, the main thread's data and the drawing of reports. */
const MAIN_THREAD = 2048 * MB;
/** Address space for a worker with `threadLimits`: its code, its JavaScript heap and the solver's memories. */
const EACH_THREAD = 512 * MB;

/** In bytes; Infinity if there is none. Only Linux is asked: macOS and Windows enforce no such limit. */
export function addressSpaceLimit(): number {
  if (process.platform !== 'linux') return Infinity;
  try {
    return Number(/^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** With them, each WebAssembly memory takes up to 10 GB of address space, however small it is. */
export const hasGuardPages = (): boolean =>
  ![...process.execArgv, ...(process.env.NODE_OPTIONS ?? '').split(/\s+/)].includes(NO_GUARD_PAGES);

/** How many of the `wanted` threads to start. V8 aborts the process if one does not fit, so this errs on the low side. */
export function threadsThatFit(wanted = availableParallelism()): number {
  return Math.min(wanted, Math.max(1, Math.floor((addressSpaceLimit() - MAIN_THREAD) / EACH_THREAD)));
}

/** The `resourceLimits` of every worker thread. Without them V8 reserves 512 MB for a few MB of compiled code. */
export const threadLimits = (): ResourceLimits => (addressSpaceLimit() < Infinity ? { codeRangeSizeMb: 64 } : {});
