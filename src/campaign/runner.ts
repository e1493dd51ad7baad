/** Gets each planned run from the store or from an executor, and keeps the list of them. */
import { setMaxListeners } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { DoneRun, Run, Values } from '../report/campaign/result.ts';
import { type Executor, type Job, JOB_FORMAT, keyOf } from './job.ts';
import { listedRun } from './listed-runs.ts';
import type { Listing } from './listing.ts';
import type { RunRecord, Store } from './store.ts';

/** A run to be made, or one whose case was refused. */
export type Order = { readonly values: Values } & (
  { readonly kind: Job['kind']; readonly case: () => string } | { readonly refusal: string }
);

export interface Progress {
  readonly run: Run;
  readonly finished: number;
  readonly planned: number;
  /** At the pace of the runs made so far. */
  readonly secondsLeft: number;
}

export interface RunnerOptions {
  readonly timeLimit?: number;
  readonly signal?: AbortSignal;
  /** Called for each run that was made, not for those that were found. */
  readonly onProgress?: (progress: Progress) => void;
  /** Called with every run so far, before any of them is made. */
  readonly onOrdered?: (runs: Listing['runs']) => void;
  /** Whether this process is to make the run with this number. */
  readonly owns?: (number: number) => boolean;
}

const LOOKUPS_AT_ONCE = 100;

interface Pending {
  readonly number: number;
  readonly order: Extract<Order, { kind: Job['kind'] }>;
}

export class Runner {
  readonly store: Store;
  reused = 0;
  private readonly finished = new Map<number, Run>();
  private readonly executor: Executor;
  private readonly options: RunnerOptions;
  private readonly began = performance.now();
  private readonly listed: Listing['runs'] = [];
  private ordered = 0;
  private foreseen = 0;
  private made = 0;
  private lastEnded = 0;

  constructor(store: Store, executor: Executor, options: RunnerOptions) {
    this.store = store;
    this.executor = executor;
    this.options = options;
  }

  get runs(): Run[] {
    return [...this.finished.values()].sort((a, b) => a.number - b.number);
  }

  get planned(): number {
    return this.ordered + this.foreseen;
  }

  get finishedCount(): number {
    return this.finished.size;
  }

  /** At the pace of the runs made so far. */
  get secondsLeft(): number | undefined {
    const secondsEach = (this.lastEnded - this.began) / 1000 / this.made;
    return this.made ? secondsEach * (this.planned - this.finished.size) : undefined;
  }

  get stopped(): boolean {
    return this.options.signal?.aborted ?? false;
  }

  /** Announces runs that later rounds will order, for the count and the time left. */
  foresee(count: number): void {
    this.foreseen = count;
  }

  /** The runs in the order given; after an interruption, those that finished. */
  async complete(orders: readonly Order[]): Promise<Run[]> {
    const numbered = orders.map((order, k) => ({ order, number: this.listed.length + k + 1 }));
    const mine = numbered.filter(({ number }) => this.owns(number));
    this.ordered += mine.length;
    this.foreseen = Math.max(0, this.foreseen - mine.length);
    const pending: Pending[] = [];
    for (const { order, number } of numbered) {
      const { values } = order;
      if ('refusal' in order) {
        this.listed.push(order);
        if (this.owns(number))
          this.finished.set(number, { number, values, status: 'failed', reason: 'input', cause: order.refusal });
        continue;
      }
      const job = this.jobOf(order);
      const record = this.store.find(job);
      this.listed.push({ values, key: record?.key ?? keyOf(job) });
      if (this.owns(number) && !this.reuse({ order, number }, record)) pending.push({ order, number });
      // Looking through a very large folder must not hold up a signal.
      if (number % LOOKUPS_AT_ONCE === 0 && (await nextTurn().then(() => this.stopped))) return [];
    }
    if (pending.length) this.options.onOrdered?.(this.listed);
    await this.makeAll(pending);
    return mine.flatMap(({ number }) => this.finished.get(number) ?? []);
  }

  /** Corrects the listing of a run by what a later one has shown of its design. */
  amend(number: number, change: (run: DoneRun) => DoneRun): void {
    const run = this.finished.get(number);
    if (run?.status === 'done') this.finished.set(number, change(run));
  }

  private async makeAll(pending: readonly Pending[]): Promise<void> {
    // A result that cannot be stored stops every lane: to go on would only lose more.
    const fault = new AbortController();
    const stop = () => fault.abort();
    setMaxListeners(0, fault.signal);
    if (this.stopped) return;
    this.options.signal?.addEventListener('abort', stop);
    const queue = pending.values();
    const lane = async () => {
      for (const next of queue) {
        if (fault.signal.aborted) return;
        // Another campaign on this folder may have made it meanwhile.
        if (!this.reuse(next, this.store.find(this.jobOf(next.order)))) await this.make(next, fault.signal);
      }
    };
    const lanes = Array.from({ length: Math.min(this.executor.slots, pending.length) }, lane);
    await Promise.all(lanes.map((running) => running.catch((error: unknown) => fault.abort(error))));
    this.options.signal?.removeEventListener('abort', stop);
    if (!(this.options.signal?.aborted ?? false)) fault.signal.throwIfAborted();
  }

  private owns(number: number): boolean {
    return this.options.owns?.(number) ?? true;
  }

  private jobOf(order: Pending['order']): Job {
    return { format: JOB_FORMAT, kind: order.kind, case: order.case(), timeLimit: this.options.timeLimit };
  }

  private reuse(pending: Pending, record: RunRecord | undefined): boolean {
    if (!record) return false;
    this.reused++;
    this.note(pending, record);
    return true;
  }

  private make(pending: Pending, signal: AbortSignal): Promise<void> {
    const job = this.jobOf(pending.order);
    return this.executor.run(
      job,
      (outcome) => {
        const run = this.note(pending, this.store.keep(job, outcome));
        [this.made, this.lastEnded] = [this.made + 1, performance.now()];
        const { finishedCount: finished, planned, secondsLeft = 0 } = this;
        this.options.onProgress?.({ run, finished, planned, secondsLeft });
      },
      this.store.checkpoints(job),
      signal,
    );
  }

  private note({ number, order: { values } }: Pending, record: RunRecord): Run {
    const run = listedRun(this.store.folder, number, values, record);
    this.finished.set(number, run);
    return run;
  }
}
