/** Changes to a case that has no sound design, each tried. */
import { distance, type Point } from '../geometry/path.ts';
import type { CaseData } from '../io/case/index.ts';
import { type Cure, SEQUENCE_NAMES } from '../model/design-summary.ts';
import { isRefusal } from '../model/errors.ts';
import { millimetres, percent, place, significant } from '../model/place.ts';
import { hasReason } from '../model/verdict.ts';
import { MOST_ALLOWANCE } from '../optimizer/least-billet.ts';
import { labelOf } from './billets.ts';
import { type Brief, briefOf, choosing } from './brief.ts';
import { Contest } from './contest.ts';
import { Finalist } from './finalist.ts';
import type { Runner } from './runner.ts';

type Change = (data: CaseData) => CaseData;

const RADIUS_FACTORS = [1.5, 2];

const metalOf = ({ allowance }: Finalist): string => `${percent(allowance)} extra metal`;

const withoutLimit =
  (name: 'maxAllowance' | 'maxLoad'): Change =>
  (data) => ({
    ...data,
    optimize: { ...data.optimize, constraints: { ...data.optimize?.constraints, [name]: undefined } },
  });

/** A crank keeps its motion. Any other press closes at the stage's speed until it runs out of force or energy. */
const unlimited = (press: CaseData['press']): CaseData['press'] =>
  press && (press.type === 'crank' ? { ...press, ratedLoad: undefined } : { type: 'constant' });

const withStrongPress: Change = (data) => ({
  ...withoutLimit('maxLoad')(data),
  press: unlimited(data.press),
  stages: data.stages?.map((stage) => ({ ...stage, press: unlimited(stage.press) })),
});

/** The part's radius nearest to a fault, made larger. */
function largerRadius({ part }: CaseData, at: Point, factor: number): { text: string; change: Change } | undefined {
  const { outline, hSection } = part ?? {};
  if (hSection) {
    const [filletRadius, cornerRadius] = [factor * hSection.filletRadius, factor * hSection.cornerRadius];
    return {
      text: `fillets of ${millimetres(filletRadius)} and corners of ${millimetres(cornerRadius)}`,
      change: (data) => ({ ...data, part: { hSection: { ...hSection, filletRadius, cornerRadius } } }),
    };
  }
  const rounded = (outline ?? []).filter(([, , radius]) => radius);
  if (!rounded.length) return undefined;
  const corner = rounded.reduce((a, b) => (distance([b[0], b[1]], at) < distance([a[0], a[1]], at) ? b : a));
  const [x, y, radius = 0] = corner;
  return {
    text: `a radius of ${millimetres(factor * radius)} in place of ${millimetres(radius)} at ${place([x, y])}`,
    change: (data) => ({
      ...data,
      part: { outline: outline?.map((each) => (each === corner ? [x, y, factor * radius] : each)) },
    }),
  };
}

/** Each cure is yielded as it is known, so that an interrupted run keeps those that it has. */
export async function* curesFor(brief: Brief, runner: Runner, nearest: Finalist): AsyncGenerator<Cure> {
  const { given, process } = brief;
  const cureOf = (finalist: Finalist, change: string): Cure => ({
    change,
    cures: finalist.sound,
    verdict: finalist.verdict,
  });
  const sameDies = async (change: Change) => {
    const changed = briefOf(change(given));
    const finalist = new Finalist(changed, runner, { ...nearest.candidate, data: change(nearest.data) });
    await finalist.finish(changed.allowance?.[1] ?? Infinity);
    return finalist;
  };
  const afresh = async (changed: CaseData, text: string): Promise<Cure> => {
    const contest = new Contest(briefOf(changed), runner);
    await contest.run();
    const leader = contest.leaderOf();
    if (!leader) return cureOf(contest.nearest.at(0)?.finalist ?? nearest, text);
    const { entry, finalist } = leader;
    return cureOf(
      finalist,
      `${text}: ${SEQUENCE_NAMES[entry.sequence]}, from ${labelOf(finalist.data.billet)} with ${metalOf(finalist)}`,
    );
  };

  const sized = given.billet.outline ?? (given.billet.shape === 'round' && given.billet.diameter);
  if (!sized && (brief.allowance?.[1] ?? 0) < MOST_ALLOWANCE) {
    const richer = await sameDies((data) => {
      const { height, ...billet } = data.billet;
      return choosing(
        withoutLimit('maxAllowance')({
          ...data,
          billet: height ? { ...billet, allowance: nearest.allowance } : billet,
        }),
        'allowance',
      );
    });
    yield cureOf(richer, richer.sound ? metalOf(richer) : `up to ${100 * MOST_ALLOWANCE} % extra metal`);
  }
  const { verdict } = nearest;
  if (hasReason(verdict, 'stall') || verdict.reasons.some(({ limit }) => limit?.endsWith('.maxLoad'))) {
    const stronger = await sameDies(withStrongPress);
    const depth = process.analysis === 'plane-strain' ? '/mm' : '';
    const stages = [...(stronger.check?.forged.values() ?? [])].flatMap(({ result }) => result.stages);
    const strikes = process.stages.some(({ press }) => press?.type === 'screw' || press?.type === 'hammer');
    const energy = strikes
      ? ` and ${significant(Math.max(0, ...stages.map((stage) => stage.energy)) / 1e6)} kJ${depth} a stage`
      : '';
    yield cureOf(
      stronger,
      `a press of ${significant(Math.max(...stronger.loads) / 1000)} kN${depth}${energy}, with ${metalOf(stronger)}`,
    );
  }
  if (brief.stages ?? brief.maxStages < 3) {
    const maxStages = Math.min(3, (brief.stages?.length ?? brief.maxStages) + 1);
    const freer = choosing({ ...given, design: { ...given.design, maxStages } }, 'sequence');
    yield await afresh(freer, `up to ${maxStages} stages`);
  }
  if (!sized && given.billet.shape !== 'round' && (!brief.size || brief.stock))
    yield await afresh(
      choosing({ ...given, design: { ...given.design, stock: undefined } }, 'size'),
      'a billet of any size',
    );
  const at = verdict.reasons.find((reason) => reason.at)?.at;
  for (const factor of at && nearest.data.stages?.at(-1)?.upper.profile === 'finisher' ? RADIUS_FACTORS : []) {
    const larger = at && largerRadius(given, at, factor);
    if (!larger) return;
    try {
      const rounder = await sameDies(larger.change);
      yield cureOf(rounder, rounder.sound ? `${larger.text}, with ${metalOf(rounder)}` : larger.text);
      if (rounder.sound) return;
    } catch (error) {
      // The part has no room for that radius.
      if (isRefusal(error)) return;
      throw error;
    }
  }
}
