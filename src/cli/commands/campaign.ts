import { type Command, InvalidArgumentError, Option } from 'commander';
import { type CampaignOptions, runCampaign } from '../../campaign/campaign.ts';
import { loadCampaign } from '../../campaign/plan.ts';
import { closeCampaign, writeCampaignReports } from '../../campaign/publish.ts';
import { campaignSummary, finishedLine } from '../../campaign/summary.ts';
import { SolveError } from '../../model/errors.ts';
import type { CampaignResult } from '../../report/campaign/result.ts';
import { type CaseOptions, commonOptions, interruptible, print } from '../case-command.ts';
import { outFolder } from '../out-folder.ts';
import { progressLine } from '../progress-line.ts';
import { announce, type ReportFlags, reportOptions } from '../report-options.ts';
import { status } from '../status-line.ts';
import { workersOption } from '../workers-option.ts';

type CampaignFlags = CaseOptions & ReportFlags & Pick<CampaignOptions, 'workers' | 'queue' | 'shard' | 'recompute'>;

function shardOf(text: string): CampaignOptions['shard'] {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index < 1 || index > count) throw new InvalidArgumentError('Give i/n with i from 1 to n, as in 2/8.');
  return { index, count };
}

/** A refused case, or a forging that the solver cannot finish, is a result. A crash is not. */
function failIfBroken({ runs, complete, ranking }: CampaignResult): void {
  const crashed = runs.filter((run) => run.status === 'failed' && run.reason === 'crash').length;
  if (crashed)
    throw new SolveError(
      `${crashed} of ${runs.length} runs crashed; mend the cause, and the same command makes them again`,
    );
  if (complete && !ranking.length) throw new SolveError('every run failed; their causes are listed');
}

async function campaignAction(file: string, options: CampaignFlags): Promise<void> {
  const folder = outFolder(file, options);
  const campaign = loadCampaign(file, options.set, (done, count) => {
    if (done % 20 === 19) status.show(`${done} of ${count} cases checked`);
  });
  const { result, stored, interrupted } = await interruptible(
    'Stopping; the same command carries on from here.',
    async (signal) => {
      const made = await runCampaign(campaign, folder, {
        ...options,
        signal,
        onNotice: (message) => status.log(message),
        onStatus: (progress) => status.show(progressLine(progress)),
        onProgress: (progress) => status.log(finishedLine(progress)),
      });
      return { result: made, stored: !options.shard && closeCampaign(made, folder), interrupted: signal.aborted };
    },
  );
  const summary = campaignSummary(result);
  if (stored)
    await announce(options, { ...stored, interrupted }, result, summary, (settings) =>
      writeCampaignReports(result, folder, stored.folder, settings),
    );
  else
    print(options, result, [
      ...summary,
      '',
      'When all shards have ended, run the command without --shard for the report.',
    ]);
  if (!interrupted) failIfBroken(result);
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
    .option('--recompute', 'makes again the runs that another release of preform has stored')
    .action(campaignAction);
}
