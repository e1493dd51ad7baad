/** A run's progress in one line of words. */
import type { DesignProgress } from '../design/design.ts';
import type { Sequence } from '../model/design-summary.ts';
import type { ForgingProgress, RunProgress } from '../model/progress.ts';
import { duration, percent } from '../report/format.ts';

const BAR_WIDTH = 12;

function forgingText({ stage, stroke, fullStroke, share, secondsLeft }: ForgingProgress): string {
  const bar = '#'.repeat(Math.round(BAR_WIDTH * share)).padEnd(BAR_WIDTH, '-');
  const left = secondsLeft === undefined ? '' : `, ${duration(secondsLeft)} left`;
  return `[${bar}] ${stage}, stroke ${stroke.toFixed(1)} of ${fullStroke.toFixed(1)} mm${left}`;
}

/** A search may end at any trial, so its time is given as "up to". */
export function progressLine(
  { activity, forging, secondsLeft }: RunProgress,
  hedge: 'about' | 'up to' = 'about',
): string {
  const whole = secondsLeft !== undefined && `${hedge} ${duration(secondsLeft)} left in all`;
  return [forging && forgingText(forging), whole, activity].filter(Boolean).join('; ');
}

const SHORT_NAMES: Record<Sequence, string> = {
  'one-blow': 'one blow',
  upset: 'upset',
  preform: 'preform',
  'buster-blocker': 'buster and blocker',
  given: 'given stages',
};

export function designLine(progress: DesignProgress): string {
  const { sequence, simulations, best } = progress;
  const activity = [
    sequence ? `${SHORT_NAMES[sequence]}: ${progress.activity}` : progress.activity,
    best ? `best so far: ${SHORT_NAMES[best.sequence]}, ${percent(best.allowance)}` : 'nothing sound yet',
    `${simulations} simulation${simulations === 1 ? '' : 's'}`,
  ].join('; ');
  return progressLine({ ...progress, activity }, 'up to');
}
