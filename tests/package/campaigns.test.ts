import { spawnSync } from 'node:child_process';
import { basename } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError, loadCampaign, runCampaign, saveCampaign } from '../../src/index.ts';
import { campaignFile, emptyFolder } from '../campaign/fixtures.ts';

describe('campaigns in the library', () => {
  const campaign = loadCampaign(campaignFile({ vary: { 'friction.m': [0.1, 0.2] } }));

  it('loads, runs and saves one, and shows nothing of its plan', async () => {
    const folder = emptyFolder();
    const result = await runCampaign(campaign, folder, { workers: 1 });
    const files = await saveCampaign(result, folder, { report: false });
    expect([result.ranking, files.map((file) => basename(file))]).toEqual([
      [1, 2],
      ['result.json', 'runs.csv'],
    ]);
    expect(Reflect.ownKeys(campaign)).toEqual([]);
  });

  it.each([
    [{}, {}, 'what loadCampaign returned'],
    [campaign, { workers: 0 }, 'workers is 0'],
    [campaign, { shard: { index: 0, count: 2 } }, 'shard is 0 of 2'],
  ])('refuses what the command line would (%#)', async (given, options, cause) => {
    const error = await runCampaign(given, emptyFolder(), options).catch((thrown) => thrown);
    expect([error instanceof InputError, error.message]).toEqual([true, expect.stringContaining(cause)]);
  });

  it('loads no threads, queue or drawing with the library', () => {
    const refuse = `export const resolve = (name, context, next) =>
      /^(piscina|bullmq|ioredis|pdfkit)$/.test(name) ? Promise.reject(new Error(name + ' is loaded')) : next(name, context)`;
    const script = `(await import('node:module')).register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(refuse)}`)});
      await import('${new URL('../../dist/index.js', import.meta.url)}')`;
    const flags = ['--no-deprecation', '--input-type=module'];
    const { status, stderr } = spawnSync(process.execPath, [...flags, '-e', script], { encoding: 'utf8' });
    expect([status, stderr]).toEqual([0, '']);
  });
});
