/** Every numerical default, as a ratio to the billet's own size, stress and rate: no default carries a unit. */
import { pathBox } from '../geometry/extent.ts';
import { pathVolume } from '../geometry/path.ts';
import { copies, type Numerics, type Process, type Stage, wholeWidth } from '../model/process.ts';

export interface MeshScales {
  readonly refine: number;
  readonly largest: number;
  readonly smallest: number;
  /** Where the free surface is about to fold. It follows the lap tolerance, so that every mesh finds the same laps. */
  readonly crease: number;
  /** The depth of the least lap that counts and that the mesh can show. */
  readonly leastLap: number;
  /** How far an edge may stand off the curve that it follows, at `refine` 1. */
  readonly sag: number;
  /** A node this close to a symmetry line lies on it. */
  readonly touch: number;
  /** A node this close to a die is no part of the free surface. */
  readonly onDie: number;
}

export interface StageScales {
  /** Of the modelled upper die. */
  readonly dieSpeed: number;
  readonly stress: number;
  /** Metal slower than this strain rate is viscous: it stands for rigid. */
  readonly rateFloor: number;
  /** Mean stress for a unit rate of dilatation. */
  readonly bulk: number;
  /** Pressure for a unit of penetration. */
  readonly contactStiffness: number;
  /** Friction builds up over about this sliding speed. */
  readonly slipFloor: number;
  /** Friction fades out over this gap. */
  readonly frictionGap: number;
  /** The least length of surface that a contact stands for. */
  readonly leastLength: number;
  /** Force on a surface node for a unit velocity: too weak to matter, it only keeps a loose workpiece's matrix regular. */
  readonly drag: number;
}

const ELEMENTS_ACROSS_SECTION = 32;
const ELEMENTS_ALONG_LAP = 5;

/** A mesh that is coarser than the default asks for a quick answer, and does not look for shallow laps. */
export const isQuick = ({ refine }: Pick<Numerics, 'refine'>): boolean => refine < 1;

export function meshScales(process: Process): MeshScales {
  const { billet, symmetry, numerics, optimize } = process;
  const sides = symmetry.axis ? 2 : 1;
  const area = pathVolume(billet.outline, false) * sides * copies(process).up;
  const size = numerics.elementSize ?? Math.sqrt(area) / ELEMENTS_ACROSS_SECTION;
  const largest = size / numerics.refine;
  const sag = Math.min(
    2e-4 * wholeWidth(process) * (size / (Math.sqrt(area) / ELEMENTS_ACROSS_SECTION)) ** 2,
    size / 50,
  );
  const smallest = largest / 5;
  // No tolerance may make a mesh without end.
  const alongLap = Math.max(optimize.lapTolerance / ELEMENTS_ALONG_LAP, smallest / 8);
  const crease = isQuick(numerics) ? smallest : Math.min(smallest, alongLap);
  const leastLap = Math.max(optimize.lapTolerance, 3 * crease);
  return { refine: numerics.refine, largest, smallest, crease, leastLap, sag, touch: largest / 200, onDie: crease / 4 };
}

/** The edge that follows a curve of this radius. */
export function sizeForRadius({ sag, refine }: MeshScales, radius: number): number {
  return Math.min(Math.sqrt(8 * radius * sag), 0.35 * radius) / refine;
}

export function stageScales(process: Process, stage: Stage, mesh: MeshScales): StageScales {
  const { top, bottom, right } = pathBox(process.billet.outline);
  const dieSpeed = stage.speed / copies(process).up;
  const rate = dieSpeed / (top - bottom);
  const flow = { stress: 0, byStrain: 0, byRate: 0, byTemperature: 0 };
  process.material.flow(0.5, 2 * rate, process.billet.temperature, flow);
  const { stress } = flow;
  const loose = !(process.symmetry.axis && process.symmetry.midplane);
  return {
    dieSpeed,
    stress,
    rateFloor: 0.01 * rate,
    bulk: (1e4 * stress) / rate,
    contactStiffness: (1000 * stress) / mesh.largest,
    slipFloor: 0.005 * dieSpeed,
    frictionGap: 0.08 * mesh.largest,
    leastLength: 0.2 * mesh.smallest,
    drag: loose
      ? (1e-5 * stress * mesh.largest * (process.analysis === 'axisymmetric' ? 2 * Math.PI * right : 1)) / dieSpeed
      : 0,
  };
}
