import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { loadCampaign, runCampaign } from '../../src/campaign/index.ts';
import { connect, PREFIX, queueName } from '../../src/campaign/queue/connection.ts';
import { campaignFile, DISH, emptyFolder, SLUG, start, storedRuns, until } from './fixtures.ts';

const url = process.env.PREFORM_TEST_REDIS;
if (!url) console.warn('The queue tests are skipped: set PREFORM_TEST_REDIS to the URL of a Redis, as .ci/run does.');

it.each(['redis://:hunter2@', 'http://:hunter2@127.0.0.1', 'redis://:hunter2%zz@127.0.0.1'])(
  'refuses the queue %s without repeating it',
  async (text) => {
    const { message } = await connect(text).catch((error) => error);
    expect(message).toContain('expected redis://host:6379');
    expect(message).not.toContain('hunter2');
  },
);

describe.skipIf(!url)('a queue', () => {
  const startWorker = () => start(['worker', '--queue', url, '--workers', '1', '--lease', '1']);
  let redis, queue;
  beforeAll(async () => {
    const connection = await connect(url);
    redis = connection.redis;
    queue = new connection.bullmq.Queue(queueName(), { connection: redis, prefix: PREFIX });
    await queue.obliterate({ force: true });
  });
  afterAll(async () => {
    await queue.close();
    redis.disconnect();
  });

  it('outlives kill -9 of a worker and of the campaign, with exactly the undisturbed results', async () => {
    const [file, calm, out] = [campaignFile({ starts: 2, spread: 0.005 }, DISH), emptyFolder(), emptyFolder()];
    const undisturbed = await runCampaign(loadCampaign(file), calm, { workers: 1 });
    const checkpoints = `${PREFIX}:checkpoints:${undisturbed.runs[0].folder.split('/')[1]}`;
    await redis.del(checkpoints);
    const campaign = () => start(['campaign', file, '--queue', url, '--out', out, '--json', '--no-report']);

    const doomed = [campaign(), startWorker()];
    await until(async () => (await redis.hlen(checkpoints)) >= 1);
    for (const { child } of doomed) child.kill('SIGKILL');
    await Promise.all(doomed.map(({ ended }) => ended));
    expect(await queue.getJobCounts('active', 'waiting')).toMatchObject({ active: 1, waiting: 1 });

    const worker = startWorker();
    const resumed = await campaign().ended;
    worker.child.kill('SIGTERM');
    expect(JSON.parse(resumed.stdout)).toEqual(undisturbed);
    expect(storedRuns(out)).toEqual(storedRuns(calm));
    expect([await redis.exists(checkpoints), await queue.getJobCountByTypes('completed', 'failed')]).toEqual([0, 0]);
    const { password } = new URL(url);
    if (password) expect(JSON.stringify([resumed, await worker.ended, storedRuns(out)])).not.toContain(password);
    await worker.ended;
  });

  it('has workers that refuse what is no job, and read no file that a job names', async () => {
    const table = join(emptyFolder(), 'flow.csv');
    writeFileSync(table, 'strain,stress (MPa)\n0,100\n1,200\n2,300\n');
    const naming = { format: 1, kind: 'simulate', case: JSON.stringify({ ...SLUG, material: { table } }) };
    const jobs = [await queue.add('simulate', naming), await queue.add('simulate', { file: table })];
    const worker = startWorker();
    await until(() => jobs[1].isCompleted());
    worker.child.kill('SIGTERM');
    const outcomes = await Promise.all(jobs.map(async ({ id }) => (await queue.getJob(id)).returnvalue));
    expect(outcomes).toMatchObject([
      { status: 'failed', reason: 'input', cause: expect.stringMatching(/^material.table: .*file/) },
      { status: 'failed', reason: 'input', cause: expect.stringContaining('not a job') },
    ]);
    await worker.ended;
  });

  it('says that a password is wrong without showing it', async () => {
    const wrong = Object.assign(new URL(url), { username: 'nobody', password: 'hunter2' });
    const { status, stderr } = await start(['worker', '--queue', wrong.href]).ended;
    expect([status, stderr]).toEqual([2, expect.stringContaining('WRONGPASS')]);
    expect(stderr).not.toContain('hunter2');
  });
});
