import { availableParallelism } from 'node:os';
import { InvalidArgumentError, Option } from 'commander';

export function wholeNumberUpTo(most: number): (text: string) => number {
  return (text) => {
    if (!/^[1-9]\d*$/.test(text) || Number(text) > most)
      throw new InvalidArgumentError(`Give a whole number from 1 to ${most}.`);
    return Number(text);
  };
}

export const workersOption = (things = 'runs'): Option =>
  new Option(
    '--workers <n>',
    `${things} at a time (default: one for each core, here ${availableParallelism()})`,
  ).argParser(wholeNumberUpTo(1024));
