// Designs parts from their outline alone, and prints a table row for each:
// node bench/sequences.mjs [--workers n] [seed of a generated part | case file]…
// By default the parts are the first 40 generated ones, of which 38 must come out sound within 10 % extra metal.
import { parseArgs } from 'node:util';
import { design, loadCase, parseCase, SolveError } from '../dist/index.js';
import { generatedCase } from './parts.mjs';

const { values, positionals } = parseArgs({ options: { workers: { type: 'string' } }, allowPositionals: true });
const parts = positionals.length ? positionals : Array.from({ length: 40 }, (_, seed) => String(seed));
const percent = (share) => (share === null || share === undefined ? 'none' : `${(100 * share).toFixed(2)} %`);

function load(part) {
  if (!/^\d+$/.test(part)) return loadCase(part, [], { partial: true });
  const { billet, ...data } = generatedCase(Number(part));
  return parseCase({ ...data, billet: { temperature: billet.temperature } }, { partial: true });
}

console.log('| part | sequence | extra metal | without a preform die | simulations | time | verdict |');
let good = 0;
for (const part of parts) {
  const [loaded, began] = [load(part), performance.now()];
  const cells = await design(loaded, { workers: values.workers && Number(values.workers) }).then(
    ({ result: { design: chosen, verdict, optimization } }) => {
      good += Number(verdict.sound && chosen.billet.allowance <= 0.1);
      return [
        chosen.sequence,
        percent(chosen.billet.allowance),
        percent(chosen.saving?.allowance),
        optimization.simulations,
        `${((performance.now() - began) / 1000).toFixed(0)} s`,
        verdict.sound ? 'sound' : [...new Set(verdict.reasons.map(({ kind }) => kind))].join(', '),
      ];
    },
    (error) => {
      if (!(error instanceof SolveError)) throw error;
      return [`failed: ${error.message}`];
    },
  );
  console.log(`| ${[loaded.data.name, ...cells].join(' | ')} |`);
}
console.log(`${good} of ${parts.length} are sound within 10 % extra metal.`);
process.exitCode = good >= 0.95 * parts.length ? 0 : 1;
