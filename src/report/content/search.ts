/** How the design was found, and whether a finer mesh agrees. */
import type { StopReason } from '../../optimizer/optimization-result.ts';
import { type Block, figureRows, heading, paragraph, type Reading, sideBySide } from '../document.ts';
import type { Chart, Section } from '../figures/figure.ts';
import { force, millimetres, percent } from '../format.ts';
import { COLOURS, rampColour, seriesColour } from '../palette.ts';
import { verdictText } from '../wording.ts';
import { startsTable } from './design.ts';
import { lastOf, type ReportedResult, type ReportedSearch, shortName, stageTitle } from './run.ts';
import { boxAround, dieOverlay, fillSection, stagesAsEnded } from './sections.ts';

const STOPS: Partial<Record<string, string>> = {
  filled: 'its own mesh showed no fault',
  converged: 'no better design was near',
  stalled: 'it could improve no further',
  simulations: 'it had used the simulations allowed',
  interrupted: 'it was interrupted',
} satisfies Record<StopReason, string>;

function convergence({ iterations, trials, objective }: ReportedSearch, tolerance: number | undefined): Chart[] {
  const chart = (measure: 'maxGap' | 'objective', id: string, title: string, label: string, unit = 1): Chart => ({
    kind: 'chart',
    id,
    title,
    x: { label: 'Simulation', wholeNumbers: true },
    y: { label, logarithmic: true },
    series: [
      {
        label: 'Best so far',
        style: 'line',
        colour: seriesColour(0),
        points: iterations.map((best) => [best.simulation, best[measure] / unit]),
      },
      {
        label: 'Trial',
        style: 'dots',
        colour: COLOURS.muted,
        points: trials.flatMap(({ simulation, [measure]: value }) =>
          value === undefined ? [] : [[simulation, value / unit]],
        ),
      },
    ],
  });
  const gap = chart('maxGap', 'convergence-gap', 'Largest gap', 'Gap (mm)');
  const ends = [iterations[0].simulation, Math.max(2, ...trials.map(({ simulation }) => simulation))];
  const points = tolerance === undefined ? [] : ends.map((simulation) => [simulation, tolerance] as const);
  return [
    { ...gap, series: [...gap.series, { label: 'Tolerance', style: 'dashed', colour: seriesColour(2), points }] },
    chart(
      'objective',
      'convergence-objective',
      `Objective: ${shortName(objective)}`,
      'Share of its value at the start',
      iterations[0].objective || 1,
    ),
  ];
}

function evolution(result: ReportedResult, { iterations }: ReportedSearch): Section[] {
  const last = iterations.length - 1;
  return result.stages.flatMap((stage, s) => {
    if (last === 0 || !Object.keys(stage.controlPoints ?? {}).length) return [];
    const designs = iterations.flatMap(({ stages }, k) => {
      const between = { stroke: rampColour(0.2 + (0.5 * k) / last), width: 0.5 };
      const paint =
        k === 0
          ? { stroke: seriesColour(0), width: 1.1 }
          : k === last
            ? { stroke: rampColour(1), width: 1.5 }
            : between;
      const label =
        k === 0 ? 'Start' : k === last ? 'Optimised' : k === 1 ? 'Between, darker as it goes on' : undefined;
      return stages.slice(s, s + 1).map((dies) => ({ dies, paint, label }));
    });
    const naming = { id: `stage-${s + 1}-evolution`, title: `${stageTitle(stage, s)}: how the dies changed` };
    return [dieOverlay(naming, result, designs, boxAround(result, result.stages))];
  });
}

export function searchChapter(result: ReportedResult): Block[] {
  const search = result.optimization;
  if (!search) return [];
  const { method, simulations, iterations, trials, stopReason } = search;
  const { design } = result;
  if (design) {
    const text = `Of ${simulations} simulations in all, those charted led to this design. Its start was ${design.start}. The mesh grew finer on the way, and the margins were added.`;
    const [chart] = convergence(search, result.fill?.tolerance);
    const gap = trials.length ? [{ ...chart, series: chart.series.slice(1) }] : [];
    return [
      heading('The search', true),
      paragraph(text),
      startsTable(design),
      ...figureRows([...gap, ...evolution(result, search)], 2),
    ];
  }
  const failed = trials.filter(({ failure }) => failure !== undefined).length;
  const counts = `Simulations: ${simulations}; improvements: ${iterations.length - 1}; failed trials: ${failed}.`;
  return [
    heading('The search', true),
    paragraph(`The search (${method}) stopped because ${STOPS[stopReason] ?? stopReason}. ${counts}`),
    ...figureRows(convergence(search, result.fill?.tolerance), 2),
    ...figureRows(evolution(result, search)),
  ];
}

export function fineMeshChapter(result: ReportedResult): Block[] {
  const { verification, optimization, analysis } = result;
  if (!optimization) return [];
  const title = heading('Check on a finer mesh', verification?.fill !== undefined);
  if (!verification?.fill) {
    const cause = verification
      ? `The check did not finish: ${verification.failure ?? 'no cause was stored'}`
      : 'The search was interrupted before this check';
    return [title, paragraph(`${cause}. The design is unconfirmed.`)];
  }
  const meshes = [
    { ...result, label: "The search's mesh" },
    { ...verification, label: 'The finer mesh' },
  ];
  type Mesh = (typeof meshes)[number];
  const readings: Reading<Mesh>[] = [
    ['', ({ label }) => label],
    ['Elements at the end', ({ stages }) => stages.at(-1)?.elements?.toString()],
    ['Largest gap', ({ fill }) => fill && millimetres(fill.maxGap)],
    ['Underfill', ({ fill }) => fill && percent(fill.underfill)],
    ['Flash', ({ fill }) => fill && percent(fill.flash)],
    ['Laps', ({ laps }) => String(laps.length)],
    ...result.stages.map(({ name }, k): Reading<Mesh> => [
      `Peak load in "${shortName(name)}"`,
      ({ stages }) => (k < stages.length ? force(stages[k].peakLoad, analysis) : undefined),
    ]),
  ];
  const stages = verification.stages.map((stage, k) => ({ ...(result.stages.at(k) ?? { upperDie: [] }), ...stage }));
  const final = lastOf(stagesAsEnded({ completed: verification.completed, stages }));
  const naming = { id: 'fine-mesh-fill', title: 'The optimised design on the finer mesh', tallest: 170 };
  return [
    title,
    paragraph(
      `The design was forged again with element size and step divided by ${verification.refine / result.refine}. It is sound only if both meshes agree; on this one it is ${verification.verdict.sound ? 'sound' : `not (${verdictText(verification.verdict)})`}.`,
    ),
    sideBySide(meshes, readings),
    ...figureRows([fillSection(naming, { ...result, ...verification }, final, boxAround(result, [final]))]),
  ];
}
