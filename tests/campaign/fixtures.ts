import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { serialize } from 'node:v8';
import { deflateSync } from 'node:zlib';
import { afterAll, vi } from 'vitest';

const main = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'preform-campaign-'));
const children = [];
afterAll(() => {
  for (const child of children) child.kill('SIGKILL');
  rmSync(scratch, { recursive: true, maxRetries: 3 });
});

export const emptyFolder = () => mkdtempSync(join(scratch, 'f-'));

const COMMON = {
  format: 1,
  analysis: 'axisymmetric',
  symmetry: ['axis', 'midplane'],
  material: { law: 'power', k: 100, n: 0.2 },
  friction: { law: 'shear', m: 0.2 },
  mesh: { refine: 0.15 },
};

export const SLUG = {
  ...COMMON,
  billet: { diameter: 30, height: 20 },
  stages: [{ name: 'upset', speed: 1, upper: { flat: 9 } }],
};

/** A shallow dish: about the cheapest case that has something to design. */
export const DISH = {
  ...COMMON,
  part: {
    outline: [
      [0, 0],
      [0, 8],
      [8, 8, 10],
      [14, 9, 10],
      [18, 9],
      [18, 0],
    ],
  },
  billet: { diameter: 34, allowance: 0.02 },
  stages: [
    { name: 'preform', speed: 1, upper: { spline: { points: 4, span: [0, 24], start: { flat: 9.3 } } } },
    {
      name: 'finish',
      speed: 1,
      upper: {
        profile: [
          [0, 8],
          [8, 8, 10],
          [14, 9, 10],
          [30, 9],
        ],
      },
    },
  ],
  optimize: { objective: 'strain', maxSimulations: 4, fillTolerance: 2, constraints: { fit: false } },
};

/** Writes a campaign, as data or as text, with its case beside it. Returns the campaign's file. */
export function campaignFile(keys, data = SLUG, folder = emptyFolder()) {
  writeFileSync(join(folder, 'case.json'), JSON.stringify(data));
  const text = typeof keys === 'string' ? keys : JSON.stringify({ format: 1, case: 'case.json', ...keys });
  writeFileSync(join(folder, 'campaign.yaml'), text);
  return join(folder, 'campaign.yaml');
}

/** Starts the command, under a shell's `ulimit` if one is given. */
export function start(args, limit) {
  const command = [process.execPath, main, ...args];
  const [program, ...rest] = limit ? ['sh', '-c', `ulimit ${limit}; exec "$@"`, 'sh', ...command] : command;
  const child = spawn(program, rest, { cwd: scratch });
  children.push(child);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (output[name] += chunk));
  return { child, output, ended: once(child, 'close').then(([status]) => ({ status, ...output })) };
}

/** Code for worker threads, which does `fault` on reading a case that holds `word`. */
export const onCase = (word, fault) => `
  const { parse } = JSON;
  JSON.parse = (text) => {
    if (text.includes('"billet"') && text.includes('${word}')) ${fault};
    return parse(text);
  };`;

/** Starts the command with this code run first in each of its worker threads. */
export function startWithThreads(code, args) {
  const preload = join(emptyFolder(), 'preload.cjs');
  writeFileSync(preload, `if (!require('node:worker_threads').isMainThread) { ${code} }`);
  vi.stubEnv('NODE_OPTIONS', `--require ${JSON.stringify(preload)}`);
  const started = start(args);
  vi.unstubAllEnvs();
  return started;
}

export async function until(condition) {
  while (!(await condition())) await sleep(2);
}

/** The same checkpoint, but saying that its forging failed. */
export const failedAs = (checkpoint, failure) =>
  `${checkpoint.split(' ')[0]} ${deflateSync(serialize({ failure })).toString('base64')}`;

/** Every stored run of a folder, byte for byte. */
export const storedRuns = (folder) =>
  Object.fromEntries(
    readdirSync(join(folder, 'runs')).map((key) => [
      key,
      ['run.json', 'result.json', 'case.yaml'].map((name) => readFileSync(join(folder, 'runs', key, name), 'utf8')),
    ]),
  );
