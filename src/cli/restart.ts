/** Runs the command again in a Node that fits a limit on address space, and stands in for it until it ends. */
import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { addressSpaceLimit } from '../io/machine.ts';
import { NO_GUARD_PAGES } from '../linalg/memory-error.ts';

/**
 * Becomes the command, and leaves a watcher that kills it when descriptor 3 closes: when this process ends, even by
 * `kill -9`. The command could not watch for itself while it is in a solve, or suspended.
 */
const WATCHED = '(read -r line <&3; kill -s KILL -- -$$) >/dev/null 2>&1 & exec "$@" 3<&-';

/** Those that the command handles. Any other that ends this process ends the command through the watcher. */
const PASSED_ON = ['SIGINT', 'SIGTERM', 'SIGWINCH', 'SIGCONT'] as const;

const ARENA_BYTES = 64 * 2 ** 20;

/** glibc reserves an arena for each thread, and the canvas's allocator reserves 1 GB at once, even if it is the last. */
const thriftyAllocators = () => ({
  MALLOC_ARENA_MAX: String(Math.ceil(addressSpaceLimit() / 16 / ARENA_BYTES)),
  MIMALLOC_ARENA_RESERVE: `${ARENA_BYTES / 1024}KiB`,
});

export function restartWithoutGuardPages(): void {
  const passOn = (signal: NodeJS.Signals) => child.kill(signal);
  const suspend = () => {
    child.kill('SIGSTOP');
    process.kill(process.pid, 'SIGSTOP');
  };
  for (const signal of PASSED_ON) process.on(signal, passOn);
  process.on('SIGTSTP', suspend);

  const command = [process.execPath, ...process.execArgv, NO_GUARD_PAGES, ...process.argv.slice(1)];
  const child = spawn('/bin/sh', ['-c', WATCHED, 'preform', ...command], {
    // In a process group of its own it gets a Ctrl-C once, from here, and not a second time from the terminal.
    detached: true,
    stdio: ['inherit', 'inherit', 'inherit', 'pipe'],
    env: { ...thriftyAllocators(), ...process.env },
  });

  child.on('error', ({ message }) => {
    console.error(
      `error: under a limit on address space (ulimit -v) preform must start itself again, and that failed (${message}); ` +
        `set NODE_OPTIONS=${NO_GUARD_PAGES}`,
    );
    process.exit(1);
  });
  child.on('exit', (code, signal) => {
    if (!signal) process.exit(code);
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
    // For a signal that Node ignores.
    process.exit(128 + constants.signals[signal]);
  });
}
