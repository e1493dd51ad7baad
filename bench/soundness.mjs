// Optimises parts at default settings, and forges every design that is called sound again at refine 3:
// node bench/soundness.mjs [seed of a generated part | case file]…   (default: seeds 0 to 99)
import { loadCase, optimize, parseCase, simulate, SolveError } from '../dist/index.js';
import { generatedCase } from './parts.mjs';

const given = process.argv.slice(2);
const parts = given.length ? given : Array.from({ length: 100 }, (_, seed) => String(seed));
const faults = ({ reasons }) => [...new Set(reasons.map(({ kind }) => kind))].join(', ');

async function tryOut(loaded) {
  const { verdict, verification, optimization, fill, case: design } = (await optimize(loaded)).result;
  const count = (test) => optimization.trials.filter(test).length;
  const effort = `${optimization.simulations} simulations (${count(({ failure }) => failure)} trials failed, ${count(({ phase }) => phase === 'fine')} on a finer mesh), checked at refine ${verification.refine}`;
  const note = `gap ${(fill.maxGap / fill.tolerance).toFixed(1)} tolerances, ${effort}`;
  if (!verdict.sound) return { outcome: 'not sound', note: `${faults(verdict)}; ${note}` };
  const again =
    verification.refine === 3 ? verification : simulate(parseCase({ ...design, mesh: { refine: 3 } })).result;
  return again.verdict.sound
    ? { outcome: 'sound', note }
    : { outcome: 'WRONGLY SOUND', note: `${faults(again.verdict)} at refine 3; ${note}` };
}

const tally = {};
for (const part of parts) {
  const loaded = /^\d+$/.test(part) ? parseCase(generatedCase(Number(part))) : loadCase(part);
  const began = performance.now();
  const { outcome, note } = await tryOut(loaded).catch((error) => {
    if (!(error instanceof SolveError)) throw error;
    return { outcome: 'FAILED', note: error.message };
  });
  tally[outcome] = (tally[outcome] ?? 0) + 1;
  console.log(`${loaded.data.name}: ${outcome}, ${((performance.now() - began) / 1000).toFixed(0)} s; ${note}`);
}
console.log(tally);
process.exitCode = tally['WRONGLY SOUND'] || tally.FAILED ? 1 : 0;
