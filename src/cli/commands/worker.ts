import type { Command } from 'commander';
import { DEFAULT_LEASE, serve } from '../../campaign/queue/worker.ts';
import { interruptible } from '../case-command.ts';
import { wholeNumberUpTo, workersOption } from '../workers-option.ts';

export function register(program: Command): void {
  program
    .command('worker')
    .description('makes the runs that campaigns send through a Redis queue, until it is stopped')
    .requiredOption('--queue <url>', 'the Redis, as redis://host:6379')
    .addOption(workersOption())
    .option(
      '--lease <seconds>',
      "silence after which this worker's runs go to another",
      wholeNumberUpTo(3600),
      DEFAULT_LEASE,
    )
    .action(({ queue, ...options }: { queue: string; workers?: number; lease: number }) =>
      interruptible('Stopping; the runs in hand go back to the queue.', (signal) =>
        serve(queue, { ...options, signal, onNotice: (message) => console.error(message) }),
      ),
    );
}
