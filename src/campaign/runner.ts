/** Gets each planned run from the store or from an executor, and keeps the list of them. */
import { setMaxListeners } from 'node:events';
import type { DoneRun, Run, Values } from '../report/campaign/result.ts';
import { type Executor, type Job, JOB_FORMAT, keyOf } from './job.ts';
import { runFolder, type RunRecord, type Store } from './store.ts';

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
  /** Whether this process is to make the run with this number. */
  readonly owns?: (number: number) => boolean;
}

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
  private numbered = 0;
  private ordered = 0;
  private foreseen = 0;
  private made = 0;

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

  get stopped(): boolean {
    return this.options.signal?.aborted ?? false;
  }

  /** Announces runs that later rounds will order, for the count and the time left. */
  foresee(count: number): void {
    this.foreseen = count;
  }

  /** The runs in the order given; after an interruption, those that finished. */
  async complete(orders: readonly Order[]): Promise<Run[]> {
    const numbered = orders.map((order) => ({ order, number: ++this.numbered }));
    const mine = numbered.filter(({ number }) => this.options.owns?.(number) ?? true);
    this.ordered += mine.length;
    this.foreseen = Math.max(0, this.foreseen - mine.length);
    const pending = mine.flatMap(({ order, number }): Pending[] => {
      if (!('refusal' in order)) return this.reuse({ order, number }) ? [] : [{ order, number }];
      this.finished.set(number, { number, values: order.values, status: 'failed', cause: order.refusal });
      return [];
    });
    await this.makeAll(pending);
    return mine.flatMap(({ number }) => this.finished.get(number) ?? []);
  }

  /** Corrects the listing of a run by what a later one has shown of its design. */
  amend(number: number, change: (run: DoneRun) => DoneRun): void {
    const run = this.finished.get(number);
    if (run?.status !== 'done') return;
    const changed = change(run);
    this.finished.set(number, { ...changed, sound: changed.verdict.sound });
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
        if (!this.reuse(next)) await this.make(next, fault.signal);
      }
    };
    const lanes = Array.from({ length: Math.min(this.executor.slots, pending.length) }, lane);
    await Promise.all(lanes.map((running) => running.catch((error: unknown) => fault.abort(error))));
    this.options.signal?.removeEventListener('abort', stop);
    if (!(this.options.signal?.aborted ?? false)) fault.signal.throwIfAborted();
  }

  private jobOf({ order }: Pending): Job {
    return { format: JOB_FORMAT, kind: order.kind, case: order.case(), timeLimit: this.options.timeLimit };
  }

  private reuse(pending: Pending): boolean {
    const job = this.jobOf(pending);
    const record = this.store.find(keyOf(job), job);
    if (!record) return false;
    this.reused++;
    this.note(pending, record);
    return true;
  }

  private make(pending: Pending, signal: AbortSignal): Promise<void> {
    const job = this.jobOf(pending);
    const key = keyOf(job);
    return this.executor.run(
      job,
      (outcome) => {
        const run = this.note(pending, this.store.keep(key, job, outcome));
        const [finished, planned] = [this.finished.size, this.planned];
        const secondsEach = (performance.now() - this.began) / 1000 / ++this.made;
        this.options.onProgress?.({ run, finished, planned, secondsLeft: secondsEach * (planned - finished) });
      },
      this.store.checkpoints(key),
      signal,
    );
  }

  private note({ number, order: { values } }: Pending, record: RunRecord): Run {
    const run: Run =
      record.status === 'done'
        ? {
            number,
            values,
            status: 'done',
            sound: record.findings.verdict.sound,
            ...record.findings,
            folder: runFolder(record.key),
          }
        : { number, values, status: 'failed', cause: record.cause };
    this.finished.set(number, run);
    return run;
  }
}
