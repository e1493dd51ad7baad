/** Die tryout: a method's shapes are cut as dies and forged, and the best is kept, as a designer would. */
import { simulate } from '../forward/simulate.ts';
import type { Polygon } from '../geometry/polygon.ts';
import { InputError, isRefusal, SolveError } from '../model/errors.ts';
import type { Process } from '../model/process.ts';
import { DesignProblem } from '../optimizer/design-problem.ts';
import { withinLimits } from '../optimizer/space.ts';
import { heightAt } from '../geometry/profile.ts';
import { cavityOf } from './cavity.ts';
import { canClose, designedStages, isClosed, type Wall, withDiesFor } from './die-fit.ts';

export interface Design {
  /** With the design's control points. */
  readonly process: Process;
  /** The shape that its last designed dies were fitted to. */
  readonly intended: Polygon;
  readonly notes: readonly string[];
}

/** Counts what a method spends, whether or not it ends in a design. */
export interface Meter {
  simulations: number;
}

export interface Tried {
  readonly process: Process;
  readonly intended: Polygon;
  readonly wall: Wall;
  /** The underfill unless the part fills, plus 1 for a lap. */
  readonly fault: number;
  /** Decides between dies that fill. */
  readonly energy: number;
}

/** The shares of a preform's side that its dies may enclose. */
const OPEN_WALLS = [0, 0.35, 0.7];
const CLOSED_WALLS = ['closed', 'landless'] as const;

/** A spline overshoots at the foot of a wall, and can bring the dies together beside the metal. They then give way to the shop's limits. */
function withoutClash(process: Process): Process {
  const gaps = process.stages.map((_, stage) => {
    const { upper, lower } = cavityOf(process, stage);
    return Math.min(...[...upper, ...lower].map(([x]) => heightAt(upper, x) - heightAt(lower, x)));
  });
  if (designedStages(process).every((stage) => gaps[stage] >= gaps[gaps.length - 1] / 2)) return process;
  const problem = new DesignProblem({ ...process, optimize: { ...process.optimize, vary: {} } });
  const values = withinLimits(problem, problem.start);
  if (!values) throw new SolveError("the dies would close to less than half the finisher's flash");
  return { ...problem.processAt(values), optimize: process.optimize };
}

const bestOf = (tried: readonly Tried[]): Tried =>
  tried.reduce((a, b) => ((b.fault - a.fault || b.energy - a.energy) < 0 ? b : a));

function wallText(wall: Wall): string {
  if (typeof wall !== 'number') return `is a closed impression ${wall === 'closed' ? 'with' : 'without'} a flash land`;
  return wall ? `encloses ${Math.round(100 * wall)} % of the shape's side` : "leaves the shape's side free";
}

export class Tryout {
  private readonly process: Process;
  private readonly meter: Meter;
  private readonly tried: Tried[] = [];
  private failure = '';

  /** The kinds of die that may be cut, each with its variants. */
  private readonly kinds: readonly (readonly Wall[])[];

  /** With `eitherKind`, a case's open dies are also tried as closed impressions. */
  constructor(process: Process, meter: Meter, eitherKind = false) {
    if (isClosed(process) && !canClose(process))
      throw new InputError(
        'a classic method draws both dies of a closed impression afresh; make each a spline without fixed points',
        ['stages'],
      );
    this.kinds = isClosed(process)
      ? [CLOSED_WALLS]
      : eitherKind && canClose(process)
        ? [OPEN_WALLS, CLOSED_WALLS]
        : [OPEN_WALLS];
    this.process = process;
    this.meter = meter;
  }

  /** Throws if no die could be forged. */
  get best(): Tried {
    const best = bestOf(this.tried);
    if (best.fault === Infinity) throw new SolveError(`none of its dies could be forged: ${this.failure}`);
    return best;
  }

  forge(intended: Polygon, wall: Wall): void {
    if (this.tried.some((done) => done.intended === intended && done.wall === wall)) return;
    let process = withDiesFor(this.process, intended, wall);
    let [fault, energy] = [Infinity, 0];
    try {
      process = withoutClash(process);
      this.meter.simulations++;
      const { fill, laps, stages } = simulate(process).result;
      fault = (fill && !fill.filled ? fill.underfill : 0) + Math.min(laps.length, 1);
      energy = stages.reduce((sum, stage) => sum + stage.energy, 0);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      this.failure = error.message;
    }
    this.tried.push({ process, intended, wall, fault, energy });
  }

  forgeEveryWall(intended: Polygon): this {
    for (const wall of this.kinds.flat()) this.forge(intended, wall);
    return this;
  }

  /** Each shape in the plainest die of each kind; then each kind's best shape in all its variants. */
  forgeShapes(shapes: readonly Polygon[]): void {
    for (const walls of this.kinds) {
      for (const shape of shapes) this.forge(shape, walls[0]);
      const { intended } = bestOf(this.tried.filter(({ wall }) => wall === walls[0]));
      for (const wall of walls) this.forge(intended, wall);
    }
  }

  design(notes: readonly string[]): Design {
    const { process, intended, wall } = this.best;
    return { process, intended, notes: [...notes, `The best of ${this.tried.length} dies tried ${wallText(wall)}.`] };
  }
}
