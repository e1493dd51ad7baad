/** Runs the command that the arguments name, and gives its errors their exit codes. */
import { readdirSync, readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { addressSpaceLimit, hasGuardPages } from '../io/machine.ts';
import { isMemoryError } from '../linalg/memory-error.ts';
import { InputError, SolveError } from '../model/errors.ts';
import { status } from './status-line.ts';

async function run(): Promise<void> {
  const { version, description } = JSON.parse(
    readFileSync(new URL('../../package.json', import.meta.url), 'utf8'),
  ) as Record<string, string>;
  const program = new Command('preform').description(description).version(version).exitOverride();

  // Each file in commands/ is one command. Only the one that is asked for is loaded, unless help needs them all.
  const files = readdirSync(new URL('commands', import.meta.url)).filter((file) => file.endsWith('.js'));
  const asked = files.filter((file) => file === `${process.argv[2]}.js`);
  for (const file of asked.length ? asked : files.sort()) {
    const { register } = (await import(`./commands/${file}`)) as { register: (program: Command) => void };
    register(program);
  }

  // A reader that has seen enough, as `head`, is no error.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });

  // Progress that nobody reads any more, as when Ctrl-C has ended `tee`, must not cost the result.
  process.stderr.on('error', () => undefined);

  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
    else if (error instanceof InputError || error instanceof SolveError || isMemoryError(error)) {
      status.clear();
      console.error(`error: ${error.message}`);
      process.exitCode = error instanceof InputError ? 2 : 1;
    } else throw error;
  }
}

if (addressSpaceLimit() < Infinity && hasGuardPages()) (await import('./restart.ts')).restartWithoutGuardPages();
else await run();
