// Optimises parts, and forges every design that is called sound again from its stored case:
// node bench/soundness.mjs [--again refine] [--simulations most] [seed of a generated part | case file]…
import { parseArgs } from 'node:util';
import { loadCase, optimize, parseCase, simulate, SolveError } from '../dist/index.js';
import { generatedCase } from './parts.mjs';

const { values, positionals } = parseArgs({
  options: { again: { type: 'string', default: '3' }, simulations: { type: 'string', default: '40' } },
  allowPositionals: true,
});
const parts = positionals.length ? positionals : Array.from({ length: 100 }, (_, seed) => String(seed));
const faults = ({ reasons }) => [...new Set(reasons.map(({ kind, check }) => (check ? `fine ${kind}` : kind)))].join();

async function tryOut(data) {
  const began = performance.now();
  const limited = { ...data, optimize: { ...data.optimize, maxSimulations: Number(values.simulations) } };
  const { verdict, verification, optimization, fill, case: design } = (await optimize(parseCase(limited))).result;
  const count = (test) => optimization.trials.filter(test).length;
  const note = [
    `gap ${(fill.maxGap / fill.tolerance).toFixed(1)} tolerances`,
    `${optimization.simulations} simulations`,
    `${count(({ failure }) => failure)} trials failed`,
    `${count(({ phase }) => phase === 'fine')} on a finer mesh`,
    `checked at refine ${verification.refine}`,
    `${((performance.now() - began) / 1000).toFixed(0)} s`,
  ].join(', ');
  if (!verdict.sound) return { outcome: 'not sound', note: `${faults(verdict)}; ${note}` };
  const again = simulate(parseCase({ ...design, mesh: { ...design.mesh, refine: Number(values.again) } })).result;
  return again.verdict.sound
    ? { outcome: 'sound', note }
    : { outcome: 'WRONGLY SOUND', note: `${faults(again.verdict)}; ${note}` };
}

const tally = {};
for (const part of parts) {
  const data = /^\d+$/.test(part) ? generatedCase(Number(part)) : loadCase(part).data;
  const { outcome, note } = await tryOut(data).catch((error) => {
    if (!(error instanceof SolveError)) throw error;
    return { outcome: 'FAILED', note: error.message };
  });
  tally[outcome] = (tally[outcome] ?? 0) + 1;
  console.log(`${data.name}: ${outcome}; ${note}`);
}
console.log(tally);
process.exitCode = tally['WRONGLY SOUND'] || tally.FAILED ? 1 : 0;
