import { type Command, InvalidArgumentError, Option } from 'commander';
import { type CampaignOptions, loadCampaign, runCampaign, saveCampaign } from '../../campaign/index.ts';
import { campaignSummary, progressLine } from '../../campaign/summary.ts';
import { SolveError } from '../../model/errors.ts';
import { type CaseOptions, commonOptions, interruptible, outFolder, print } from '../case-command.ts';
import { type ReportFlags, reportOptions } from '../report-options.ts';
import { workersOption } from '../workers-option.ts';

type CampaignFlags = CaseOptions & ReportFlags & Pick<CampaignOptions, 'workers' | 'queue' | 'shard'>;

function shardOf(text: string): CampaignOptions['shard'] {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index < 1 || index > count) throw new InvalidArgumentError('Give i/n with i from 1 to n, as in 2/8.');
  return { index, count };
}

export function register(program: Command): void {
  const command = program
    .command('campaign')
    .description('makes many runs of one case; the same command carries on after any stop')
    .argument('<file>', 'a YAML or JSON campaign file');
  reportOptions(commonOptions(command))
    .addOption(workersOption())
    .addOption(
      new Option('--queue <url>', 'sends the runs through this Redis to `preform worker` processes').conflicts(
        'workers',
      ),
    )
    .option('--shard <i/n>', 'makes only the i-th of n shares of the runs, and no report', shardOf)
    .action(async (file: string, options: CampaignFlags) => {
      const [campaign, folder] = [loadCampaign(file, options.set), outFolder(file, options)];
      await interruptible('Stopping; the same command carries on from here.', async (signal) => {
        const result = await runCampaign(campaign, folder, {
          ...options,
          signal,
          onNotice: (message) => console.error(message),
          onProgress: (progress) => console.error(progressLine(progress)),
        });
        const files = options.shard ? [] : await saveCampaign(result, folder, options);
        const next = options.shard
          ? ['', 'When all shards have ended, run the command without --shard for the report.']
          : [];
        print(options, result, [...campaignSummary(result), ...next], files);
        if (result.complete && !result.ranking.length)
          throw new SolveError('every run failed; their causes are listed');
      });
    });
}
