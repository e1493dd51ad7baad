/** Reads a campaign's folder without its campaign file, whichever release wrote it and however it stopped. */
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { FILES, overviewOf } from '../jobs/folder/files.ts';
import { storedVerdict } from '../jobs/stored-schema.ts';
import { checked, readJson, readRun } from '../jobs/stored-run.ts';
import { InputError } from '../model/errors.ts';
import { RESULT_FORMAT } from '../model/result.ts';
import { type CampaignResult, doneRuns, FIGURES, type Run } from '../report/campaign/result.ts';
import { resolvedCase } from '../report/content/inputs.ts';
import { failureSchema, findingsSchema } from './job.ts';
import { judgedAgain, listedRun, otherBuildWarnings } from './listed-runs.ts';
import { type Head, headSchema, type Listing, readListing, valuesSchema } from './listing.ts';
import { rankingOf } from './ranking.ts';
import { runFolder, StoredRuns } from './store.ts';

export interface StoredCampaign {
  readonly result: CampaignResult;
  /** The one that holds runs/. */
  readonly folder: string;
  /** The campaign has stored no result that lists all these runs. */
  readonly unpublished: boolean;
}

const entry = z.looseObject({ number: z.int(), values: valuesSchema });
const figure = z.enum(FIGURES);
const level = z.object({
  value: z.unknown(),
  label: z.string(),
  done: z.int(),
  sound: z.int(),
  failed: z.int(),
  means: z.partialRecord(figure, z.number()),
});
const front = z.object({
  method: z.enum(['gradient', 'surrogate']),
  simulations: z.int(),
  runs: z.array(z.int()),
  hypervolume: z.number(),
});

const resultSchema = headSchema.extend({
  complete: z.boolean(),
  planned: z.int(),
  reused: z.int(),
  runs: z.array(
    z.discriminatedUnion('status', [
      entry.extend({ status: z.literal('done'), folder: z.string(), verdict: storedVerdict.optional() }),
      entry.extend(failureSchema.partial({ reason: true }).shape),
    ]),
  ),
  effects: z.array(z.object({ name: z.string(), levels: z.array(level) })),
  pareto: z.object({ objectives: z.tuple([figure, figure]), fronts: z.array(front) }).optional(),
});

const STAMP = { format: RESULT_FORMAT, kind: 'campaign' } as const;

function published(file: string, folder: string): CampaignResult {
  const stored = checked(file, readJson(file), resultSchema) as z.infer<typeof resultSchema>;
  const faulted: number[] = [];
  const runs = stored.runs.map((run): Run => {
    if (run.status === 'failed') return run;
    const findings = checked(file, run, findingsSchema) as z.infer<typeof findingsSchema>;
    const listed = { ...run, ...findings, sound: findings.verdict.sound };
    const judged = run.verdict ? listed : judgedAgain(folder, listed);
    if (listed.sound && !judged.sound) faulted.push(run.number);
    return judged;
  });
  const changed = `The release that made this campaign missed a fault in run ${faulted.join(', ')}. The effects and fronts still count such a run as sound.`;
  const warnings = [...stored.warnings, ...(faulted.length ? [changed] : [])];
  return { ...STAMP, ...stored, runs, ranking: rankingOf(runs, stored.rank), warnings };
}

function unfinished(folder: string, { head, runs: planned }: Listing): CampaignResult {
  const store = new StoredRuns(folder);
  const runs = planned.flatMap(({ values, key, refusal = '' }, k): Run | Run[] => {
    if (key === undefined) return { number: k + 1, values, status: 'failed', reason: 'input', cause: refusal };
    const record = store.read(key);
    return record ? listedRun(folder, k + 1, values, record) : [];
  });
  return {
    ...STAMP,
    ...head,
    complete: false,
    planned: planned.length,
    reused: 0,
    runs,
    ranking: rankingOf(runs, head.rank),
    effects: [],
    warnings: [...head.warnings, ...otherBuildWarnings(runs)],
  };
}

/** For runs that nothing lists, as the first release left them after a kill or after shards. */
function listingOfRuns(folder: string): Listing | undefined {
  const keys = new StoredRuns(folder).finished().map(({ key }) => key);
  if (!keys.length) return undefined;
  const first = join(folder, runFolder(keys[0]));
  const { result } = readRun(first);
  const head: Head = {
    name: result.name,
    run: headSchema.shape.run.catch('simulate').parse(overviewOf(first)?.kind),
    analysis: result.analysis,
    damageUnit: resolvedCase(result.case)?.damage.unit ?? '',
    rank: result.part ? 'gap' : 'load',
    warnings: ['The campaign stored no list of its runs, so they are named by their folders. Its command lists them.'],
  };
  return { head, runs: keys.map((key) => ({ values: { folder: runFolder(key) }, key })) };
}

/** Throws an InputError if the folder holds no campaign. */
export function readCampaignFolder(given: string): StoredCampaign {
  const file = join(given, FILES.result);
  // An earlier result lies in a subfolder of its campaign.
  const folder = existsSync(join(given, 'runs')) ? given : dirname(resolve(given));
  const result = existsSync(file) ? published(file, folder) : undefined;
  const listing = readListing(given) ?? (result ? undefined : listingOfRuns(given));
  const later = listing && unfinished(folder, listing);
  const listed = new Set(doneRuns(result?.runs ?? []).map((run) => run.folder));
  if (later && (!result || doneRuns(later.runs).some((run) => !listed.has(run.folder))))
    return { result: later, folder, unpublished: true };
  if (!result) throw new InputError(`${given}: holds no finished run yet; the campaign's command carries on`);
  return { result, folder, unpublished: false };
}
