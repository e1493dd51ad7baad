// The figures of docs/optimisation.md and docs/hot-forging.md: node bench/design.mjs [study…]
import { withDesign } from '../dist/io/case/index.js';
import { optimize, parseCase, simulate } from '../dist/index.js';
import { savingSentences, verdictText } from '../dist/report/wording.js';
import { measureDie } from './measure-die.mjs';
import { projectCase } from './validation/invariants.mjs';

const CASES = ['h-axisymmetric', 'h-plane-strain', 'wheel'];
const FLAT = { 'h-axisymmetric': 17, 'h-plane-strain': 15, wheel: 14 };
const flat = (name) => [
  `stages.0.upper.spline.start={flat: ${FLAT[name]}}`,
  ...(name === 'wheel' ? ['stages.0.lower.spline.start={flat: -10}'] : []),
];

const design = async (name, ...sets) => (await optimize(projectCase(name, ...sets))).result;
const peak = ({ stages }) => Math.max(...stages.map(({ peakLoad }) => peakLoad));
const outcome = ({ fill, verdict, verification, optimization }) =>
  `${optimization.simulations} simulations, gap ${optimization.iterations[0].maxGap.toFixed(2)} → ${fill.maxGap.toFixed(3)} mm (fine ${verification.fill?.maxGap.toFixed(3)}), ${verdictText(verdict)}`;

const plain = {};
const fillOnly = async (name) => (plain[name] ??= await design(name));

const studies = {
  fill: async (name) => outcome(await fillOnly(name)),
  flat: async (name) => outcome(await design(name, ...flat(name))),
  async limits(name) {
    const result = await design(name, 'optimize.constraints={minRadius: 6, minDraft: 7}');
    const dies = [result.stages[0].upperDie, result.stages[0].lowerDie].filter(Boolean).map(measureDie);
    const least = (key) => Math.min(...dies.map((die) => die[key])).toFixed(2);
    return `${outcome(result)}; measured radius ${least('radius')} mm, draft ${least('draft')}°`;
  },
  async load(name) {
    const limit = 0.85 * peak(await fillOnly(name));
    const lines = [];
    for (const free of ['{}', '{allowance: true, flashThickness: true}']) {
      const result = await design(name, `optimize.constraints.maxLoad=${limit}`, `optimize.vary=${free}`);
      lines.push(
        `vary ${free}: ${outcome(result)}; load ${(peak(result) / limit).toFixed(3)} of the limit (fine ${(peak(result.verification) / limit).toFixed(3)})`,
      );
    }
    return lines.join('\n    ');
  },
  async strain(name) {
    const results = [
      await fillOnly(name),
      await design(name, 'optimize.objective=strain', 'optimize.maxSimulations=30'),
    ];
    const [before, after] = results.map(({ stages }) => stages.at(-1).strain.variance);
    return `${outcome(results[1])}; variance ${before.toFixed(3)} → ${after.toFixed(3)}, down ${(100 * (1 - after / before)).toFixed(0)} %`;
  },
  async billet(name) {
    const result = await design(name, ...flat(name), 'optimize.objective=billet');
    const { saving, fill, analysis } = result;
    const words = saving ? [...savingSentences(saving, fill, analysis), JSON.stringify(saving)] : ['no saving'];
    return [outcome(result), ...words].join('\n    ');
  },
};

/** The dies that an isothermal and a thermal search find, both forged hot. */
async function hot() {
  const loaded = projectCase('h-hot');
  for (const [label, sets] of Object.entries({ isothermal: ['thermal=null'], thermal: [] })) {
    const designed = await design('h-hot', ...sets);
    const data = withDesign(loaded.data, parseCase(designed.case).process);
    const { fill, stages } = simulate(parseCase({ ...data, mesh: { refine: 2 } })).result;
    const { min, max } = stages.at(-1).temperature;
    console.log(`  ${label} design: ${outcome(designed)}, ${(peak(designed) / 1e6).toFixed(2)} MN`);
    console.log(
      `    forged hot at refine 2: gap ${fill.maxGap.toFixed(3)} mm, ${(peak({ stages }) / 1e6).toFixed(2)} MN, ${min.toFixed(0)} to ${max.toFixed(0)} °C`,
    );
  }
}

const asked = process.argv.slice(2);
for (const study of asked.length ? asked : [...Object.keys(studies), 'hot']) {
  console.log(`# ${study}`);
  if (study === 'hot') await hot();
  else for (const name of CASES) console.log(`  ${name}: ${await studies[study](name)}`);
}
