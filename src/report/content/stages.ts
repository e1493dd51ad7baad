/** What each blow does, and what it takes. */
import { type Block, figureRows, heading, type Reading, sideBySide, tableOf } from '../document.ts';
import type { Chart, Section, Series } from '../figures/figure.ts';
import { dieLayers, frameOutline, metalLayer } from '../figures/layers.ts';
import { fixed, force, loadUnit, millimetres, significant, work } from '../format.ts';
import { seriesColour } from '../palette.ts';
import { type Forging, peakLoadOf, type ReportedRun, type ReportedStage, shortName, stageTitle } from './run.ts';
import { boxAround, stagesAsEnded } from './sections.ts';

function stageSections({ result, film }: ReportedRun): Section[] {
  return stagesAsEnded(result).flatMap((stage, k) => {
    const first = film?.frames.find((frame) => frame.stage === k);
    const start = film && first ? frameOutline(film, first) : (stage.startOutline ?? []);
    // All stages share a width, and with it a scale unless one is very tall.
    const { left, right } = boxAround(result, result.stages);
    const around = boxAround(result, [stage, { outline: start }]);
    const box = { ...around, left: Math.min(left, around.left), right: Math.max(right, around.right) };
    const section = (id: string, moment: string, layers: Section['layers']): Section => {
      const title = `${stageTitle(stage, k)}: ${moment}`;
      return {
        kind: 'section',
        id: `stage-${k + 1}-${id}`,
        title,
        symmetry: result.symmetry,
        box,
        layers,
        tallest: 135,
      };
    };
    const openDies = first ? dieLayers(result.stages[k], first.opening) : [];
    const stopped = !result.completed && k === result.stages.length - 1;
    return [
      section('start', 'first touch', [...openDies, metalLayer(start)]),
      section('end', stopped ? 'stopped by a lap' : stage.press?.stalled ? 'stalled' : 'closed', [
        ...dieLayers(stage),
        metalLayer(stage.outline),
      ]),
    ];
  });
}

function stageTable({ result: { stages, analysis }, film }: ReportedRun): Block {
  const damageUnit = film ? film.damage.unit : "in its law's unit";
  const readings: Reading<ReportedStage>[] = [
    ['Stage', ({ name }) => shortName(name)],
    ['Stroke', ({ history }) => millimetres(history.at(-1)?.stroke ?? 0)],
    ['Peak load', ({ peakLoad }) => force(peakLoad, analysis)],
    ['Energy', ({ energy }) => (energy === undefined ? undefined : work(energy, analysis))],
    ['Mean strain', ({ strain }) => strain && fixed(strain.mean)],
    ['Largest strain', ({ strain }) => strain && fixed(strain.max)],
    ['Largest damage', ({ damage }) => damage && `${significant(damage.max)} ${damageUnit}`],
    [
      'Temperature at the end',
      ({ temperature: t }) => t && `${fixed(t.min, 0)} to ${fixed(t.max, 0)} °C, mean ${fixed(t.mean, 0)} °C`,
    ],
    [
      'Press',
      ({ press }) =>
        press && `${press.type}, ${press.blows > 1 ? `${press.blows} blows, ` : ''}${significant(press.time)} s`,
    ],
    ['Stalls, open by', ({ press }) => (press?.stalled ? millimetres(press.opening) : undefined)],
    ['Elements', ({ elements }) => elements?.toString()],
    ['Steps', ({ steps }) => steps?.toString()],
    ['Remeshes', ({ remeshes }) => remeshes?.toString()],
  ];
  return stages.length <= 4 ? sideBySide(stages, readings) : tableOf(stages, readings);
}

function loadChart({ result }: ReportedRun): Chart {
  const { newtons, unit } = loadUnit(peakLoadOf(result), result.analysis);
  const curves = ({ stages }: Forging, style: Series['style'], suffix: string) =>
    stages.map(({ name, history }, k): Series => ({
      label: shortName(name) + suffix,
      points: history.map(({ stroke, load }) => [stroke, load / newtons]),
      colour: seriesColour(k),
      style,
    }));
  const start = result.optimization?.start;
  return {
    kind: 'chart',
    id: 'load-stroke',
    title: 'Load against stroke',
    x: { label: 'Stroke from first touch (mm)', fromZero: true },
    y: { label: `Load (${unit})`, fromZero: true },
    series: [...curves(result, 'line', ''), ...(start ? curves(start, 'dashed', ', with the starting dies') : [])],
  };
}

export const stagesChapter = (run: ReportedRun): Block[] => [
  heading('Stages and loads', true),
  ...figureRows(stageSections(run), 2),
  stageTable(run),
  ...figureRows([loadChart(run)]),
];
