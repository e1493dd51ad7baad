/** Takes jobs from a Redis queue. They run on threads, which leaves this one free to renew their locks. */
import { once, setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import type { Job as QueuedJob } from 'bullmq';
import { buildName } from '../../jobs/build.ts';
import { type Checkpoints, failure, jobSchema, keyOf, type Outcome } from '../job.ts';
import { Pool } from '../pool.ts';
import { briefly, connect, type Connection, KEPT_SECONDS, PREFIX, queueName } from './connection.ts';

export const DEFAULT_LEASE = 30;
/** A run that has lost more workers than this is taken to be what kills them. */
const MOST_LOST = 3;

export interface WorkerOptions {
  /** Runs at a time; default one for each core. */
  readonly workers?: number;
  /** Seconds of silence after which a worker's runs go to another. */
  readonly lease?: number;
  /** Ends the worker, and hands its runs back. */
  readonly signal: AbortSignal;
  readonly onNotice?: (message: string) => void;
}

/** In Redis, so that whichever worker gets the job next carries on with it. */
function sharedCheckpoints({ redis }: Connection, name: string): Checkpoints {
  return {
    async load() {
      const all: Partial<Record<string, string>> = await redis.hgetall(name);
      const found: string[] = [];
      for (let next; (next = all[found.length]) !== undefined;) found.push(next);
      return found;
    },
    save(index, checkpoint) {
      // One that is lost costs only its forging.
      redis
        .multi()
        .hset(name, index, checkpoint)
        .expire(name, KEPT_SECONDS)
        .exec()
        .catch(() => undefined);
    },
  };
}

export async function serve(url: string, options: WorkerOptions): Promise<void> {
  const { workers = availableParallelism(), lease = DEFAULT_LEASE, signal, onNotice } = options;
  const connection = await connect(url, onNotice);
  const { bullmq, redis, address, explain } = connection;
  const pool = new Pool(workers);
  setMaxListeners(0, signal);

  const answer = async (queued: QueuedJob<unknown>, token?: string): Promise<Outcome | undefined> => {
    const job = jobSchema.safeParse(queued.data).data;
    if (!job) return failure('input', 'the worker was sent something that is not a job of this version');
    const key = keyOf(job);
    const checkpointsName = `${PREFIX}:checkpoints:${key}`;
    let outcome: Outcome | undefined;
    onNotice?.(`${key}: ${job.kind} begun`);
    try {
      await pool.run(job, (ended) => (outcome = ended), sharedCheckpoints(connection, checkpointsName), signal);
    } catch (error) {
      if (!signal.aborted) throw error;
      await queued.moveToWait(token);
      throw new bullmq.WaitingError();
    }
    if (outcome?.status === 'done') await redis.del(checkpointsName);
    onNotice?.(`${key}: ${outcome?.status === 'failed' ? `failed: ${outcome.cause}` : 'done'}`);
    return outcome;
  };

  const worker = new bullmq.Worker(queueName(), answer, {
    connection: redis,
    prefix: PREFIX,
    concurrency: workers,
    lockDuration: 1000 * lease,
    stalledInterval: 500 * lease,
    maxStalledCount: MOST_LOST,
  });
  worker.on('error', (error) => {
    // A lost connection is told once, by the connection.
    if (redis.status === 'ready') onNotice?.(`Redis at ${address}: ${explain(error)}`);
  });
  onNotice?.(`preform ${buildName()} takes runs from ${address}, ${workers} at a time.`);
  if (!signal.aborted) await once(signal, 'abort');
  await briefly(worker.close());
  await pool.close();
  redis.disconnect();
}
