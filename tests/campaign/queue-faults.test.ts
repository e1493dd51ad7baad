import { once } from 'node:events';
import { connect as dial, createServer } from 'node:net';
import { describe, expect, it, vi } from 'vitest';
import { connect, PREFIX, queueName } from '../../src/campaign/queue/connection.ts';
import { Remote } from '../../src/campaign/queue/remote.ts';
import { campaignFile, emptyFolder, onCase, SLUG, start, startWithThreads, until } from './fixtures.ts';

const redisUrl = process.env.PREFORM_TEST_REDIS;

const CRASHES = onCase('cursed', `throw new Error('bad memory')`);
const HANGS = onCase('endless', 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)');

function startWorker(url, inThreads = '', options = []) {
  const worker = startWithThreads(inThreads, ['worker', '--queue', url, '--workers', '1', ...options]);
  const says = (text) => until(() => worker.output.stderr.includes(text));
  const stop = () => (worker.child.kill('SIGTERM'), worker.ended);
  return { ...worker, says, stop, name: () => /, as (\S+)\./.exec(worker.output.stderr)?.[1] };
}

/** A campaign's end of an empty queue. Each test has a database of its own, so that they can wait side by side. */
async function openQueue(database, { onTestFinished }) {
  const url = Object.assign(new URL(redisUrl), { pathname: `/${database}` }).href;
  const connection = await connect(url);
  const { redis } = connection;
  const stale = await redis.keys(`${PREFIX}:*${queueName()}*`);
  if (stale.length) await redis.del(stale);
  const notices = [];
  const remote = new Remote(connection, (notice) => notices.push(notice));
  onTestFinished(() => remote.close());
  const run = async (name) => {
    let outcome;
    const job = { format: 1, kind: 'simulate', case: JSON.stringify({ ...SLUG, name: `ordered ${name}` }) };
    await remote.run(job, (ended) => (outcome = ended), undefined, new AbortController().signal);
    return outcome;
  };
  return { url, run, notices, waiting: () => redis.llen(`${PREFIX}:${queueName()}:wait`) };
}

/** A line to `url`. Its connections neither answer nor hang up once they are cut, or if there is no `url`. */
async function line(url, { onTestFinished }) {
  const sockets = [];

  const server = createServer({ allowHalfOpen: true }, (near) => {
    const ends = url ? [near, dial(Number(new URL(url).port), new URL(url).hostname)] : [near];
    for (const end of ends) sockets.push(end.on('error', () => undefined));
    if (url) near.pipe(ends[1]).pipe(near);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return {
    url: Object.assign(new URL(url ?? 'redis://127.0.0.1'), { host: `127.0.0.1:${server.address().port}` }).href,
    called: () => until(() => sockets.length),
    cut() {
      for (const socket of sockets) socket.unpipe();
    },
  };
}

const startCampaign = (url) =>
  start([
    'campaign',
    campaignFile({ vary: { 'friction.m': [0.1] } }),
    '--queue',
    url,
    '--out',
    emptyFolder(),
    '--json',
    '--no-report',
  ]);

describe.concurrent('a queue in trouble', () => {
  const withRedis = it.skipIf(!redisUrl);

  it('ends the start with a remedy if Redis never answers, unless it is stopped first', async (test) => {
    const [silent, other, third] = [
      await line(undefined, test),
      await line(undefined, test),
      await line(undefined, test),
    ];
    const campaign = startCampaign(silent.url);
    const worker = startWorker(other.url);
    const stop = new AbortController();
    const connecting = connect(third.url, undefined, stop.signal);
    await third.called();
    const { stream } = await (stop.abort(), connecting).then(({ redis }) => redis);
    expect(stream.errored).toBeNull();
    await other.called();
    expect(await worker.stop()).toMatchObject({ status: 130, stderr: expect.not.stringContaining('error') });
    expect(await campaign.ended).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/127.0.0.1:\d+ cannot be used \(no answer.*check that it runs/),
    });
  });

  withRedis('tells of a Redis that goes silent, connects again, and stops without waiting for it', async (test) => {
    const { url, run, waiting } = await openQueue(1, test);
    const [first, second] = [await line(url, test), await line(url, test)];
    const worker = startWorker(first.url, HANGS);
    await worker.says('takes runs');
    first.cut();
    const campaign = startCampaign(second.url);
    await until(waiting);
    second.cut();
    campaign.child.kill('SIGINT');
    const stopped = await campaign.ended;
    expect([stopped.status, JSON.parse(stopped.stdout).complete]).toEqual([130, false]);
    expect(stopped.stderr).toContain('runs may be left');

    await worker.says('Lost Redis');
    await worker.says('is back');
    expect(await run('plain')).toMatchObject({ status: 'done' });
    void run('endless');
    await until(() => worker.output.stderr.match(/begun/g).length === 3);
    first.cut();
    const { status, stderr } = await worker.stop();
    expect([status, stderr.match(/no answer/g).length]).toEqual([130, 1]);
    expect(stderr).toContain('go back when their lease has run out');
  });

  withRedis('moves crashed runs to another worker, and retires only the one that is at fault', async (test) => {
    const { url, run } = await openQueue(2, test);
    const [sound, broken] = [
      startWorker(url, CRASHES),
      startWorker(url, onCase('ordered', `throw new Error('bad disk')`)),
    ];
    await Promise.all([sound.says('takes runs'), broken.says('takes runs')]);
    for (const { reason, cause } of await Promise.all(['cursed 1', 'cursed 2', 'cursed 3'].map(run))) {
      expect(reason).toBe('crash');
      expect(cause).toContain(`on ${sound.name()}: internal error: bad memory`);
      expect(cause).toContain(`on ${broken.name()}: internal error: bad disk`);
    }
    expect(sound.output.stderr + broken.output.stderr).not.toContain('retires');

    // Frozen, the sound worker takes nothing, and yet the crashed runs must wait for it.
    sound.child.kill('SIGSTOP');
    const before = broken.output.stderr.match(/bad disk/g).length;
    const outcomes = Promise.all(['a', 'b', 'c', 'd'].map(run));
    await until(() => broken.output.stderr.match(/bad disk/g).length >= before + 3);
    sound.child.kill('SIGCONT');
    expect((await outcomes).map(({ status }) => status)).toEqual(['done', 'done', 'done', 'done']);
    expect(await broken.ended).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/retires: .*other workers then finished.*bad disk/),
    });
    expect((await sound.stop()).status).toBe(130);
  });

  withRedis("recovers a lost worker's run by that worker's lease, and lets a lone worker give one up", async (test) => {
    const { url, run } = await openQueue(3, test);
    const lost = startWorker(url, HANGS, ['--lease', '2']);
    const outcome = run('endless and cursed');
    await lost.says('begun');
    const patient = startWorker(url, CRASHES, ['--lease', '3600']);
    await patient.says('takes runs');
    expect(await run('plain')).toMatchObject({ status: 'done' });
    expect(patient.output.stderr).not.toContain('bad memory');
    // Stopped, not killed: a killed worker would stay on the roster for some seconds.
    lost.child.kill('SIGSTOP');
    await patient.says('bad memory');
    lost.child.kill('SIGCONT');
    await lost.says('its lease ran out');
    await lost.stop();
    expect(await outcome).toMatchObject({
      reason: 'crash',
      cause: `tried 4 times; on ${lost.name()}: the worker was lost; on ${patient.name()}: internal error: bad memory`,
    });
    expect((await patient.stop()).status).toBe(130);
  });

  withRedis('retires workers whose threads die or cannot start, and ends when none follows the last', async (test) => {
    const { url, run, notices, waiting } = await openQueue(4, test);
    const outcome = run('plain').catch((error) => error);
    for (const [fault, cause] of [
      [onCase('', 'process.exit(7)'), 'code: 7'],
      [`throw new Error('no thread')`, 'no thread'],
    ]) {
      const { status, stderr } = await startWorker(url, fault).ended;
      expect([status, await waiting()]).toEqual([1, 1]);
      expect(stderr).toMatch(new RegExp(`retires: .*${cause}`));
      await until(() => new RegExp(`has retired: .*${cause}.*\nThat was the last worker`).test(notices.join('\n')));
    }
    const now = performance.now.bind(performance);
    const later = vi.spyOn(performance, 'now').mockImplementation(() => now() + 30_000);
    const { message } = await outcome.finally(() => later.mockRestore());
    expect(message).toMatch(/the last worker .* has retired .*no thread.*the same command carries on/);
  });
});
