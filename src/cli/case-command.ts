/** What the commands that take a case have in common. */
import { type Command, InvalidArgumentError } from 'commander';
import { isInterruption } from '../model/errors.ts';
import { readCase } from '../io/case/load.ts';
import type { LoadedCase, ReadOptions } from '../io/case/parse.ts';
import { status, warn } from './status-line.ts';

export interface CaseOptions {
  readonly out?: string;
  readonly set?: readonly string[];
  readonly json?: boolean;
  readonly refine?: number;
}

export function positiveNumber(text: string): number {
  const value = Number(text);
  if (!(value > 0 && Number.isFinite(value))) throw new InvalidArgumentError('Give a number above 0.');
  return value;
}

export const commonOptions = (command: Command): Command =>
  command
    .option('--out <dir>', "where results go (default: reports/<the file's name>/)")
    .option('--set <path=value>', 'changes a value of the case; repeatable', (value: string, earlier?: string[]) => [
      ...(earlier ?? []),
      value,
    ])
    .option('--json', 'prints the result alone on standard output');

export const caseCommand = (program: Command, name: string, description: string): Command =>
  commonOptions(program.command(name).description(description).argument('<case>', 'a YAML or JSON case file')).option(
    '--refine <factor>',
    'divides the element size and the step',
    positiveNumber,
  );

export function openCase(file: string, { set = [], refine }: CaseOptions, how?: ReadOptions): LoadedCase {
  const loaded = readCase(file, set, how);
  return refine ? readCase(file, [...set, `mesh.refine=${refine * loaded.process.numerics.refine}`], how) : loaded;
}

/** The result as JSON or in words on standard output; warnings always on standard error. */
export function print(
  options: Pick<CaseOptions, 'json'>,
  result: { readonly warnings: readonly string[] },
  lines: readonly string[],
  files: readonly string[] = [],
): void {
  for (const warning of result.warnings) warn(warning);
  const written = files.length ? ['', ...files.map((file) => `Wrote ${file}`)] : [];
  console.log(options.json ? JSON.stringify(result) : [...lines, ...written].join('\n'));
}

/** Runs a job that Ctrl-C ends gently; a second Ctrl-C ends it at once. */
export async function interruptible<T>(notice: string, job: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const signals = ['SIGINT', 'SIGTERM'] as const;
  let firstAt = Infinity;
  const interrupt = () => {
    // npm passes the terminal's signal on, so one Ctrl-C can arrive twice.
    if (performance.now() - firstAt > 1000) process.exit(130);
    if (controller.signal.aborted) return;
    status.log(notice);
    firstAt = performance.now();
    process.exitCode = 130;
    controller.abort();
  };
  for (const signal of signals) process.on(signal, interrupt);
  try {
    return await job(controller.signal);
  } finally {
    status.clear();
    // After an interruption only a few lines are left to print, and its echo must not cut them off.
    if (!controller.signal.aborted) for (const signal of signals) process.off(signal, interrupt);
  }
}

/** Undefined, and the user is told, if the job was interrupted before it had anything to show. */
export function unlessEmptyHanded<Run>(job: Promise<Run>, signal: AbortSignal): Promise<Run | undefined> {
  return job.catch((error: unknown) => {
    if (!isInterruption(error, signal)) throw error;
    status.log('It had no design to show yet, so no result was stored.');
    return undefined;
  });
}
