/**
 * Kills `optimize` and a campaign with SIGKILL at seeded random moments, and checks the folder after each kill.
 * usage: node bench/kills.mjs [kills of each = 200] [seed = 1]
 */
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { seeded } from '../dist/campaign/sampling.js';

const [KILLS = 200, SEED = 1] = process.argv.slice(2).map(Number);
const [MAIN, CASE] = ['../dist/cli/main.js', '../cases/h-axisymmetric.yaml'].map((path) =>
  fileURLToPath(new URL(path, import.meta.url)),
);
const QUICK = { 'mesh.refine': 0.2, 'optimize.maxSimulations': 5, 'stages.0.upper.spline.start': { flat: 17 } };
const DATA = ['result.json', 'optimized.yaml', 'film.json', 'start-film.json'];
const random = seeded(SEED);
const scratch = mkdtempSync(join(tmpdir(), 'preform-kills-'));
const newFolder = () => mkdtempSync(join(scratch, 'run-'));
const textOf = (...path) => (existsSync(join(...path)) ? readFileSync(join(...path), 'utf8') : undefined);
const isMoving = (folder) =>
  ['ready', 'moving-in', 'old'].some((name) => existsSync(join(folder, 'preform-saving', name)));

/** Returns how long it took, in ms. */
function preform(...words) {
  const began = performance.now();
  const { status, stderr } = spawnSync(process.execPath, [MAIN, ...words], { encoding: 'utf8' });
  assert.equal(status, 0, `preform ${words.join(' ')}\n${stderr}`);
  return performance.now() - began;
}

/** Files are moved for a few milliseconds of a run, which even chances would miss. So a third of the kills wait for that. */
async function killAtRandom(words, folder, duration) {
  const [aimed, share] = [random() < 1 / 3, random()];
  const child = spawn(process.execPath, [MAIN, ...words], { stdio: ['ignore', 'ignore', 'pipe'] });
  let log = '';
  child.stderr.on('data', (chunk) => (log += chunk));
  const closed = once(child, 'close');
  if (aimed) {
    while (child.exitCode === null && !isMoving(folder)) await nextTurn();
    for (const until = performance.now() + 3 * share; performance.now() < until;);
  } else await Promise.race([sleep(share * duration), closed]);
  child.kill('SIGKILL');
  const [status] = await closed;
  assert.ok(status === null || status === 0, log);
  return { killed: status === null, log, midMove: isMoving(folder) };
}

async function killOptimize(count) {
  const command = (variant, folder) => [
    ...['optimize', CASE, '--out', folder],
    ...Object.entries({ ...QUICK, 'billet.allowance': 0.01 * (variant + 1) }).flatMap(([path, value]) => [
      '--set',
      `${path}=${JSON.stringify(value)}`,
    ]),
  ];
  const undisturbed = [0, 1, 2].map(() => newFolder());
  const duration = Math.max(...undisturbed.map((folder, variant) => preform(...command(variant, folder))));
  /** For each data file, the variant whose undisturbed run has exactly that file: −1 if none has. */
  const variantsIn = (folder) =>
    DATA.filter((name) => existsSync(join(folder, name))).map((name) =>
      undisturbed.findIndex((other) => textOf(other, name) === textOf(folder, name)),
    );
  const wholeVariant = (folder) => {
    const [variant, ...others] = variantsIn(folder);
    assert.deepEqual([variant >= 0, others], [true, [variant, variant, variant]], folder);
    return variant;
  };
  while (count.kills < KILLS) {
    const folder = newFolder();
    cpSync(undisturbed[0], folder, { recursive: true });
    // Fewer runs than a folder keeps.
    for (const stored = [0]; stored.length < 10 && count.kills < KILLS;) {
      const variant = stored.length % 3;
      const { killed, log, midMove } = await killAtRandom(command(variant, folder), folder, duration);
      assert.ok(new Set(variantsIn(folder)).size < 2, `${folder} mixes two runs`);
      if (existsSync(join(folder, 'result.json'))) wholeVariant(folder);
      preform('report', folder);
      const trials = log.match(/^simulation.* gap /gm)?.length ?? 0;
      if (wholeVariant(folder) === variant) stored.push(variant);
      else {
        assert.ok(killed && !midMove, 'a finished run is missing');
        const unfinished = join(folder, 'unfinished');
        const checkpoints = existsSync(unfinished) ? readdirSync(unfinished, { recursive: true }) : [];
        assert.ok(checkpoints.filter((name) => name.endsWith('.json')).length >= trials, 'a finished trial is missing');
      }
      const earlier = stored.slice(1).map((_, k) => join(folder, `earlier-optimize${k ? `-${k + 1}` : ''}`));
      assert.deepEqual([...earlier, folder].map(wholeVariant), stored);
      tally(count, killed, midMove, log.includes('Carrying on'));
    }
  }
}

async function killCampaign(count) {
  const [small, full] = [[0.1], [0.1, 0.15, 0.2, 0.25, 0.3]].map((levels) => {
    const file = join(newFolder(), 'campaign.json');
    const vary = { 'friction.m': levels };
    writeFileSync(file, JSON.stringify({ format: 1, case: CASE, run: 'optimize', set: QUICK, vary }));
    return file;
  });
  const [begun, undisturbed] = [newFolder(), newFolder()];
  const command = (folder, file = full) => ['campaign', file, '--out', folder, '--workers', '2'];
  preform(...command(begun, small));
  const duration = preform(...command(undisturbed));
  const runsIn = (folder) => JSON.parse(textOf(folder, 'result.json')).runs;
  const tableMatches = (folder) =>
    assert.equal(textOf(folder, 'runs.csv').trim().split('\n').length, runsIn(folder).length + 1);
  const expected = runsIn(undisturbed);
  while (count.kills < KILLS) {
    const folder = newFolder();
    cpSync(begun, folder, { recursive: true });
    for (const finished = new Set([1]); finished.size < expected.length && count.kills < KILLS;) {
      const resumed = readdirSync(join(folder, 'checkpoints')).length > 0 || finished.size > 1;
      const { killed, log, midMove } = await killAtRandom(command(folder), folder, 0.7 * duration);
      for (const [, number] of log.matchAll(/\] run (\d+) \(/g)) finished.add(Number(number));
      if (existsSync(join(folder, 'result.json'))) tableMatches(folder);
      preform('report', folder);
      tableMatches(folder);
      const runs = runsIn(folder);
      for (const run of runs) {
        finished.add(run.number);
        assert.deepEqual(run, expected[run.number - 1]);
        for (const name of ['result.json', 'case.yaml'])
          assert.equal(textOf(folder, run.folder, name), textOf(undisturbed, run.folder, name));
      }
      assert.equal(runs.length, finished.size, 'a finished run is missing');
      tally(count, killed, midMove, resumed);
    }
  }
}

function tally(count, killed, midMove, resumed) {
  count.kills += Number(killed);
  count.whileMoving += Number(midMove);
  count.ofResumedRuns += Number(killed && resumed);
}

for (const [name, study] of Object.entries({ optimize: killOptimize, campaign: killCampaign })) {
  const count = { kills: 0, whileMoving: 0, ofResumedRuns: 0 };
  await study(count);
  console.log(
    `${name}: ${count.kills} kills, ${count.whileMoving} while files were moved, ${count.ofResumedRuns} of a resumed run. Every folder opened whole, and nothing finished was lost.`,
  );
}
rmSync(scratch, { recursive: true });
