import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { emptyFolder } from '../campaign/fixtures.ts';

const inProject = (path) => new URL(`../../${path}`, import.meta.url);
const published = readFileSync(inProject('dist/index.d.ts'), 'utf8');

const CAMPAIGN_PROGRAM = `
import { loadCampaign, runCampaign, saveCampaign } from 'preform';
import type { CampaignOptions, CampaignProgress, CampaignResult, LoadedCampaign, SaveCampaignOptions } from 'preform';
const campaign: LoadedCampaign = loadCampaign('campaign.yaml', ['friction.m=0.2']);
const options: CampaignOptions = { workers: 2, onProgress: ({ finished }: CampaignProgress) => finished };
const result: CampaignResult = await runCampaign(campaign, 'out', options);
const files: string[] = await saveCampaign(result, 'out', { report: false } satisfies SaveCampaignOptions);
// @ts-expect-error It is opaque.
campaign.orders;
// @ts-expect-error Only loadCampaign makes one.
await runCampaign({}, 'out');
`;

describe('the published types', () => {
  it('compile a program of the first release and a campaign, with no other file or package', () => {
    const folder = emptyFolder();
    for (const file of ['package.json', 'dist/index.d.ts'])
      cpSync(inProject(file), join(folder, 'node_modules/preform', file));
    const programs = [join(folder, 'released.mts'), join(folder, 'campaign.mts')];
    cpSync(inProject('tests/package/released-program.ts'), programs[0]);
    writeFileSync(programs[1], CAMPAIGN_PROGRAM);
    const program = ts.createProgram(programs, {
      module: ts.ModuleKind.NodeNext,
      // The smallest library that has AbortSignal.
      lib: ['lib.es2022.d.ts', 'lib.webworker.d.ts'],
      types: [],
      strict: true,
      exactOptionalPropertyTypes: true,
      skipLibCheck: false,
      skipDefaultLibCheck: true,
    });
    const errors = ts.getPreEmitDiagnostics(program);
    expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
  });

  it("mark a loaded case's internals, and leave out those of the solver", () => {
    const { statements } = ts.createSourceFile('index.d.ts', published, ts.ScriptTarget.Latest, true);
    const isInternal = (node) => ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'internal');
    const { members } = statements.find(({ name }) => name?.text === 'LoadedCase');
    expect(members.filter((member) => !isInternal(member)).map(({ name }) => name.text)).toEqual(['data', 'warnings']);
    expect(published.match(/^declare (class \w+|interface (Checkpoint|Mesh|Plan)\b)/gm)).toBeNull();
  });
});
