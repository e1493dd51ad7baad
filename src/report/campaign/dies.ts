/** The dies and forgings of chosen runs. */
import { type Block, figureRows } from '../document.ts';
import type { Forging } from '../content/run.ts';
import { stageTitle } from '../content/run.ts';
import { boxAround, dieOverlay } from '../content/sections.ts';
import { designSections } from '../content/summary.ts';
import { seriesColour } from '../palette.ts';
import type { DoneRun } from './result.ts';

export type Drawn = Pick<Forging, 'symmetry' | 'part' | 'stages' | 'completed' | 'fill' | 'laps'>;

export interface DrawnRun {
  readonly run: DoneRun;
  readonly forging: Drawn;
}

/** Reads a run's shapes, which are too large to keep for every run. */
export type Drawer = (run: DoneRun) => DrawnRun;

export function forgedSections(runs: readonly DrawnRun[]): Block[] {
  if (!runs.length) return [];
  const designs = runs.map(({ run, forging }) => ({
    id: `run-${run.number}`,
    label: `Run ${run.number}${run.design ? `, ${run.design}` : ''}`,
    forging,
  }));
  return designSections(designs, 130).flatMap(({ preform, final }) =>
    figureRows(preform ? [preform, final] : [final], 2),
  );
}

/** For each preform stage, the runs' dies over one another. They must be runs of one part. */
export function overlaidDies(id: string, title: string, runs: readonly DrawnRun[]): Block[] {
  if (!runs.length) return [];
  const [{ forging: first }] = runs;
  const box = boxAround(
    first,
    runs.flatMap(({ forging }) => forging.stages),
  );
  // A comparison's best design may have no preform stage.
  const preforms = runs.map(({ forging }) => forging.stages.slice(0, -1));
  const overlays = preforms
    .reduce((a, b) => (b.length > a.length ? b : a))
    .map((stage, s) => {
      const dies = runs.flatMap(({ run }, k) =>
        preforms[k]
          .slice(s, s + 1)
          .map((dies) => ({ dies, label: `Run ${run.number}`, paint: { stroke: seriesColour(k), width: 1 } })),
      );
      return dieOverlay({ id: `${id}-stage-${s + 1}`, title: `${stageTitle(stage, s)}: ${title}` }, first, dies, box);
    });
  return figureRows(overlays);
}
