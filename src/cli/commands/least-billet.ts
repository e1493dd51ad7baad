import type { Command } from 'commander';
import { caseCommand, type CaseOptions } from '../case-command.ts';
import { optimizeAction } from '../optimize-action.ts';
import { type ReportFlags, reportOptions } from '../report-options.ts';

export function register(program: Command): void {
  const description =
    'designs the dies for the least billet that is sound, and sets it beside what one blow or a flat upset needs';
  reportOptions(caseCommand(program, 'least-billet', description)).action(
    (file: string, options: CaseOptions & ReportFlags) =>
      optimizeAction(file, { ...options, set: [...(options.set ?? []), 'optimize.objective=billet'] }),
  );
}
