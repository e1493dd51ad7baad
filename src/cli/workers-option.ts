import { InvalidArgumentError, Option } from 'commander';
import { threadsThatFit } from '../io/machine.ts';

export function wholeNumberUpTo(most: number): (text: string) => number {
  return (text) => {
    if (!/^[1-9]\d*$/.test(text) || Number(text) > most)
      throw new InvalidArgumentError(`Give a whole number from 1 to ${most}.`);
    return Number(text);
  };
}

/** No result depends on the number, so too many is no reason to refuse a job that has waited for its machine. */
function workersOf(text: string): number {
  const wanted = wholeNumberUpTo(1024)(text);
  const fitting = threadsThatFit(wanted);
  if (fitting < wanted)
    console.error(
      `warning: --workers: using ${fitting} of ${wanted}, as no more fit the limit on address space; raise ulimit -v for more`,
    );
  return fitting;
}

export const workersOption = (things = 'runs'): Option =>
  new Option('--workers <n>', `${things} at a time (default: one for each core, here ${threadsThatFit()})`).argParser(
    workersOf,
  );
