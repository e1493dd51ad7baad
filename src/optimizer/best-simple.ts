/** The best simple process, which every saving is stated against: for a given billet, or with the least metal. */
import { isRefusal } from '../model/errors.ts';
import type { Process } from '../model/process.ts';
import { simpleProcess, upsetRange } from '../model/simple-process.ts';
import { hasReason, type Verdict, verdictOf } from '../model/verdict.ts';
import { fineCheck } from './fine-check.ts';
import { inspectOnce } from './inspect.ts';
import type { Journal } from './journal.ts';
import { breathe, leastAllowance, resolutionAt, trialOf, withAllowance } from './least-billet.ts';

export interface SimpleDesign {
  readonly process: Process;
  /** Between the flat dies, mm; null for one blow. */
  readonly upsetHeight: number | null;
}

export interface LeastSimple extends SimpleDesign {
  readonly allowance: number;
  /** It is sound on the process's own mesh; this is the verdict on the finer one. */
  readonly fineVerdict: Verdict;
}

interface Forged extends SimpleDesign {
  /** How far the upset goes, in fortieths of its range of strain; 0 is one blow. One setting gives one width for every billet. */
  readonly setting: number;
  readonly verdict: Verdict;
  readonly gap: number;
}

const DEEPEST = 40;
/** A scan's spacing, and the steps about its best; then those about a setting that is known to be good. */
const [SCAN, AFTER_SCAN, NEARBY] = [8, [4, 2], [2, 1]];
/** If a blank need not drop into the finisher, it may be upset to this share of the height that covers the part. */
const OVERHANGING = 0.8;
/** Heights are first compared with so little metal that gaps remain to tell them apart; failing that, with much. */
const [LEAN, RICH] = [0.05, 0.2];
const MOST_ROUNDS = 3;
/** What is added to an allowance that the finer mesh leaves unfilled, in steps of twice its resolution. */
const TOP_UPS = [1, 2, 4, 8];

/** Faults that the upset cannot be used with come first, then laps, and then the gap. */
function byMerit(one: Forged, other: Forged): number {
  const grade = ({ verdict }: Forged) =>
    hasReason(verdict, 'incomplete', 'stall', 'limit') ? 2 : Number(hasReason(verdict, 'lap'));
  return grade(one) - grade(other) || one.gap - other.gap || 0;
}

/** It keeps the process's billet section, finisher, mesh, tolerances and limits. */
export class SimpleSearch {
  private readonly process: Process;
  private readonly journal: Journal | undefined;
  private readonly forged = new Map<string, Forged>();

  constructor(process: Process, journal?: Journal) {
    this.process = process;
    this.journal = journal;
  }

  /** Those on the finer mesh apart. */
  get simulations(): number {
    return this.forged.size;
  }

  /** From the process's own billet; if none is sound, the nearest. */
  async bestForBillet(): Promise<SimpleDesign> {
    const { setting } = await this.scan();
    return this.refine(setting, [1]);
  }

  /** The least allowance with which one blow is sound. */
  oneBlowAllowance(): Promise<number | null> {
    return this.leastAt(0);
  }

  /** The sound process with the least metal; undefined if none is found. Like a design, it faces the finer mesh. */
  async leastMetal(): Promise<LeastSimple | undefined> {
    const { setting, allowance } = await this.leastOnOwnMesh();
    if (allowance === null) return undefined;
    const best = await this.confirm(setting, allowance);
    const oneBlow = setting ? await this.oneBlowAllowance() : null;
    const beats = (other: number) => !best.fineVerdict.sound || other < best.allowance;
    const rival = oneBlow !== null && beats(oneBlow) ? await this.confirm(0, oneBlow) : undefined;
    return rival?.fineVerdict.sound && beats(rival.allowance) ? rival : best;
  }

  /** Bisection ends at the very edge of filling, so the finer mesh may want a little more. If that is no cure, `least` stands. */
  private async confirm(setting: number, least: number): Promise<LeastSimple> {
    const check = async (allowance: number): Promise<LeastSimple> => {
      const { process, upsetHeight } = await this.forge(setting, allowance);
      await breathe();
      return { process, upsetHeight, allowance, fineVerdict: fineCheck(process, { journal: this.journal }).verdict };
    };
    const first = await check(least);
    let last = first;
    for (const steps of TOP_UPS) {
      if (!hasReason(last.fineVerdict, 'underfill')) break;
      const allowance = least + 2 * steps * resolutionAt(least);
      if ((await this.forge(setting, allowance)).verdict.sound) last = await check(allowance);
    }
    return last.fineVerdict.sound ? last : first;
  }

  private async leastOnOwnMesh(): Promise<{ setting: number; allowance: number | null }> {
    let [setting, allowance] = [0, await this.oneBlowAllowance()];
    const under = (best: number) => best - resolutionAt(best);
    const improve = async (candidate: number) => {
      const found = await this.leastAt(candidate, allowance === null ? undefined : under(allowance));
      if (found !== null) [setting, allowance] = [candidate, found];
      return found !== null;
    };
    const worthIt = () => allowance === null || under(allowance) > 0;
    if (worthIt()) await improve((await this.scan(Math.min(LEAN, (allowance ?? Infinity) / 2))).setting);
    // The best height moves with the metal, so where much is needed the heights are compared again there.
    if (allowance === null || allowance > 2 * LEAN)
      await improve((await this.scan(allowance === null ? RICH : under(allowance))).setting);
    for (let round = 0; round < MOST_ROUNDS && allowance !== null && worthIt(); round++)
      if (!(await improve((await this.refine(setting, NEARBY, under(allowance))).setting))) break;
    return { setting, allowance };
  }

  private leastAt(setting: number, most?: number): Promise<number | null> {
    return leastAllowance(async (allowance) => trialOf(await this.forge(setting, allowance)), { most });
  }

  private async scan(allowance?: number): Promise<Forged> {
    const settings = Array.from({ length: DEEPEST / SCAN + 1 }, (_, k) => k * SCAN);
    return this.refine((await this.bestOf(settings, allowance)).setting, AFTER_SCAN, allowance);
  }

  private async refine(from: number, steps: readonly number[], allowance?: number): Promise<Forged> {
    let best = await this.forge(from, allowance);
    for (const step of steps)
      best = await this.bestOf([best.setting, best.setting - step, best.setting + step], allowance);
    return best;
  }

  private async bestOf(settings: readonly number[], allowance?: number): Promise<Forged> {
    const { tallest, lowest } = this.range(this.process);
    const deepest = lowest < tallest ? DEEPEST : 0;
    const all: Forged[] = [];
    for (const setting of settings)
      if (setting >= 0 && setting <= deepest) all.push(await this.forge(setting, allowance));
    return all.sort(byMerit)[0];
  }

  private range(process: Process): ReturnType<typeof upsetRange> {
    const { tallest, lowest } = upsetRange(process);
    return { tallest, lowest: lowest * (process.optimize.constraints.fit ? 1 : OVERHANGING) };
  }

  private async forge(setting: number, allowance?: number): Promise<Forged> {
    const key = `${setting} ${allowance}`;
    const known = this.forged.get(key);
    if (known) return known;
    await breathe();
    const sized = allowance === undefined ? this.process : withAllowance(this.process, allowance);
    const { tallest, lowest } = this.range(sized);
    const upsetHeight = setting ? tallest * (lowest / tallest) ** (setting / DEEPEST) : null;
    const process = simpleProcess(sized, upsetHeight);
    const forged = { setting, process, upsetHeight, ...outcomeOf(process, this.journal) };
    this.forged.set(key, forged);
    return forged;
  }
}

function outcomeOf(process: Process, journal: Journal | undefined): Pick<Forged, 'verdict' | 'gap'> {
  try {
    const { verdict, fill } = inspectOnce(process, journal);
    return { verdict, gap: fill?.maxGap ?? Infinity };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return { verdict: verdictOf({ failure: error.message, laps: [] }), gap: Infinity };
  }
}
