/** The runs that a campaign has ordered. It is on disk while the campaign works, so that a killed one can be reported. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { discard, writeJson } from '../io/output.ts';
import { FILES, overviewOf } from '../jobs/folder/files.ts';
import { checked, readJson } from '../jobs/stored-run.ts';
import { RESULT_FORMAT } from '../model/result.ts';
import { FIGURES } from '../report/campaign/result.ts';

const LISTING = 'planned.json';

/** What a campaign's result says of the campaign as a whole. */
export const headSchema = z.object({
  name: z.string(),
  run: z.enum(['simulate', 'optimize', 'design', 'compare']),
  analysis: z.enum(['axisymmetric', 'plane-strain']),
  damageUnit: z.string(),
  samples: z.int().optional(),
  rank: z.enum(FIGURES),
  warnings: z.array(z.string()),
});

export const valuesSchema = z.record(z.string(), z.unknown());

const listingSchema = z.object({
  head: headSchema,
  /** By their numbers. Each has the key under which it is or will be stored, or the reason why its case was refused. */
  runs: z.array(z.object({ values: valuesSchema, key: z.string().optional(), refusal: z.string().optional() })),
});

export type Head = z.infer<typeof headSchema>;
export type Listing = z.infer<typeof listingSchema>;

export const writeListing = (folder: string, listing: Listing): void =>
  writeJson(join(folder, LISTING), { format: RESULT_FORMAT, ...listing });

export const discardListing = (folder: string): void => discard(join(folder, LISTING));

export function readListing(folder: string): Listing | undefined {
  const file = join(folder, LISTING);
  return existsSync(file) ? (checked(file, readJson(file), listingSchema) as Listing) : undefined;
}

export function isCampaignFolder(folder: string): boolean {
  if (existsSync(join(folder, FILES.result))) return overviewOf(folder)?.kind === 'campaign';
  return [LISTING, 'runs'].some((name) => existsSync(join(folder, name)));
}
