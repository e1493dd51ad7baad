/** A worker's hold on one job: renewed while it runs, and ended by an answer or by handing it back. */
import type { Job as QueuedJob } from 'bullmq';
import type { Outcome } from '../job.ts';
import { type Tries, triesOf } from './tries.ts';

export class Claim {
  readonly data: unknown;
  /** Those before this one. */
  readonly tries: Tries;
  private readonly queued: QueuedJob<unknown>;
  private readonly token: string;

  constructor(queued: QueuedJob<unknown>, token: string) {
    this.queued = queued;
    this.token = token;
    this.data = queued.data;
    this.tries = triesOf(queued.progress);
  }

  /** False once the lease has run out, and the job is another worker's to take. */
  async renew(leaseMs: number): Promise<boolean> {
    return (await this.queued.extendLock(this.token, leaseMs)) === 1;
  }

  /** Lists this try now, since a worker that is killed can tell nothing. */
  async begin(worker: string): Promise<void> {
    await this.queued.updateProgress([...this.tries, { worker }]);
  }

  async answer(outcome: Outcome): Promise<void> {
    await this.queued.moveToCompleted(outcome, this.token, false);
  }

  /** To the front of the queue. Unless it is among `tries`, this try does not count. */
  async handBack(tries = this.tries): Promise<void> {
    await this.queued.updateProgress(tries);
    await this.queued.moveToWait(this.token);
  }

  /** To the back of the queue, so that it keeps this worker from no other job. */
  async pass(): Promise<void> {
    await this.queued.moveToWait(this.token);
    // It fails only if the job has been made and collected meanwhile.
    await this.queued.changePriority({ lifo: false }).catch(() => undefined);
  }
}
