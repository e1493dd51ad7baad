/** What Redis knows of the workers: who is there, whose crashes were their own fault, and who has retired. */
import type { Redis } from 'ioredis';
import { KEPT_SECONDS, PREFIX, queueName } from './connection.ts';

export const BEAT_MS = 1000;
/** Not the lease: no run should wait an hour for a dead worker that never held it. */
const PRESENT_SECONDS = 10;

export class Roster {
  private readonly redis: Redis;
  private readonly key = `${PREFIX}:roster:${queueName()}`;

  constructor(redis: Redis) {
    this.redis = redis;
  }

  /** Keeps a worker on the roster for a while. */
  async beat(worker: string): Promise<void> {
    const now = await this.now();
    await Promise.all([
      this.redis.zadd(`${this.key}:present`, now + PRESENT_SECONDS, worker),
      this.redis.zremrangebyscore(`${this.key}:present`, 0, now),
      this.redis.expire(`${this.key}:present`, PRESENT_SECONDS),
    ]);
  }

  async present(): Promise<string[]> {
    return this.redis.zrangebyscore(`${this.key}:present`, await this.now(), '+inf');
  }

  /** With a reason if it retires. */
  async leave(worker: string, reason?: string): Promise<void> {
    const leaving = this.redis.multi().zrem(`${this.key}:present`, worker).del(`${this.key}:faults:${worker}`);
    if (reason) leaving.hset(`${this.key}:retired`, worker, reason).expire(`${this.key}:retired`, KEPT_SECONDS);
    await leaving.exec();
  }

  /** The reasons, by worker. */
  retired(): Promise<Record<string, string>> {
    return this.redis.hgetall(`${this.key}:retired`);
  }

  /** Notes that a run which crashed on this worker was finished by another. */
  async blame(worker: string): Promise<void> {
    const key = `${this.key}:faults:${worker}`;
    await this.redis.multi().incr(key).expire(key, KEPT_SECONDS).exec();
  }

  async faults(worker: string): Promise<number> {
    return Number(await this.redis.get(`${this.key}:faults:${worker}`));
  }

  async pardon(worker: string): Promise<void> {
    await this.redis.del(`${this.key}:faults:${worker}`);
  }

  /** Redis's clock, since those of the machines may differ. */
  private async now(): Promise<number> {
    // ioredis declares numbers here, and gives text.
    const [seconds]: unknown[] = await this.redis.time();
    return Number(seconds);
  }
}
