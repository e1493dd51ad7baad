/** Hands out a design's tasks, each once, and counts their forgings. */
import { isInterruption } from '../model/errors.ts';
import type { CaseData } from '../io/case/index.ts';
import type { ProcessFreedom } from '../model/optimize-settings.ts';
import { ROUGH_REFINE } from '../model/progress.ts';
import type { Journal } from '../optimizer/journal.ts';
import { breathe } from '../optimizer/least-billet.ts';
import type { Verification } from '../optimizer/optimization-result.ts';
import { NOMINAL } from './brief.ts';
import type { Forged } from './forged.ts';
import performHere, {
  type Condition,
  type Descended,
  type Descent,
  type Perform,
  type TaskInput,
  type TaskKind,
  type TaskOutput,
} from './tasks.ts';

/** A forging's time over that on the default mesh: elements × steps, less on a coarse one, and twice that with derivatives. */
export const effortAt = (refine: number, derivatives = false): number =>
  refine ** (refine < 1 ? 2 : 3) * (derivatives ? 2 : 1);

/** Too little work to time the rest by, in forgings on the default mesh. */
const LEAST_TO_TIME = 8;

/** What only steers the design does not change a task. */
const keyOf = <Kind extends TaskKind>(kind: Kind, input: TaskInput<Kind>): string =>
  JSON.stringify([kind, { ...input, data: { ...input.data, design: undefined } }]);

export interface RunnerOptions {
  readonly perform: Perform;
  readonly signal?: AbortSignal;
  readonly journal?: Journal;
}

export class Runner {
  simulations = 0;
  /** In forgings on the default mesh. */
  private effort = 0;
  /** When the first task was handed out that the journal did not have. */
  private timing: { readonly began: number; readonly effort: number } | undefined;
  private readonly journal: Journal | undefined;
  private readonly perform: Perform;
  private readonly signal: AbortSignal | undefined;
  private readonly onWork: () => void;
  private readonly done = new Map<string, Promise<unknown>>();

  /** `onWork` is called as each task is handed out, and as it is counted. */
  constructor({ perform, signal, journal }: RunnerOptions, onWork: () => void) {
    this.journal = journal;
    this.perform = perform;
    this.signal = signal;
    this.onWork = onWork;
  }

  /** Seconds for a forging on the default mesh, once enough have been timed. */
  get pace(): number | undefined {
    const { began = 0, effort = Infinity } = this.timing ?? {};
    const timed = this.effort - effort;
    return timed > LEAST_TO_TIME ? (performance.now() - began) / 1000 / timed : undefined;
  }

  /** Not counted. After an interruption the same forging without a film must do; failing that, one on a very coarse mesh. */
  async film(data: CaseData, vary: ProcessFreedom, refine?: number): Promise<Forged | string> {
    const input = { data, vary, refine };
    try {
      return await this.run('film', input);
    } catch (error) {
      if (!isInterruption(error, this.signal)) throw error;
    }
    const plain = (await this.done
      .get(keyOf('forge', { data, condition: { ...NOMINAL, refine } }))
      ?.catch(() => undefined)) as Forged | string | undefined;
    // A new thread would take longer to start than this takes.
    return (
      plain ?? performHere({ kind: 'film', input: { data: { ...data, mesh: undefined }, vary, refine: ROUGH_REFINE } })
    );
  }

  forge(data: CaseData, condition: Condition): Promise<Forged | string> {
    return this.once('forge', { data, condition }, () =>
      this.count(1, effortAt(condition.refine ?? data.mesh?.refine ?? 1)),
    );
  }

  descend(descent: Descent): Promise<Descended | string> {
    return this.once('descend', descent, (found) => {
      const forgings = (typeof found === 'string' ? 1 : found.trials.length) * descent.conditions.length;
      this.count(forgings, forgings * effortAt(descent.refine, true));
    });
  }

  trace(data: CaseData, refine: number): Promise<TaskOutput<'trace'>> {
    return this.once('trace', { data, refine }, () => this.count(1, 3 * effortAt(refine)));
  }

  /** Forges on all the meshes at once, and returns the first that finds a fault, or the last. */
  async verify(data: CaseData, refines: readonly number[]): Promise<Verification | string> {
    const needless = new AbortController();
    const checks = refines.map((refine) => this.run('verify', { data, refine }, needless.signal));
    for (const check of checks) check.catch(() => undefined);
    try {
      for (let k = 0; ; k++) {
        const found = await checks[k];
        this.count(1, effortAt(refines[k]));
        const faulted = typeof found === 'string' || (!found.verdict.sound && found.failure === undefined);
        if (faulted || k === checks.length - 1) return found;
      }
    } finally {
      needless.abort();
    }
  }

  private once<Kind extends TaskKind>(
    kind: Kind,
    input: TaskInput<Kind>,
    count: (found: TaskOutput<Kind>) => void,
  ): Promise<TaskOutput<Kind>> {
    const key = keyOf(kind, input);
    const known = this.done.get(key) as Promise<TaskOutput<Kind>> | undefined;
    if (known) return known;
    const found = this.run(kind, input).then((output) => {
      count(output);
      return output;
    });
    this.done.set(key, found);
    return found;
  }

  private async run<Kind extends TaskKind>(
    kind: Kind,
    input: TaskInput<Kind>,
    own?: AbortSignal,
  ): Promise<TaskOutput<Kind>> {
    const signals = [this.signal, own].filter((signal) => signal !== undefined);
    try {
      this.onWork();
      this.signal?.throwIfAborted();
      const key = keyOf(kind, input);
      const known = this.journal?.find(key) as TaskOutput<Kind> | undefined;
      if (known !== undefined) return await breathe(this.signal).then(() => known);
      this.timing ??= { began: performance.now(), effort: this.effort };
      const output = await this.perform({ kind, input }, AbortSignal.any(signals));
      // A search on the caller's thread ends early at the signal, and what it then returns is not its answer.
      this.signal?.throwIfAborted();
      this.journal?.add(key, output);
      return output;
    } catch (error) {
      this.signal?.throwIfAborted();
      throw error;
    }
  }

  private count(simulations: number, effort: number): void {
    this.simulations += simulations;
    this.effort += effort;
    this.onWork();
  }
}
