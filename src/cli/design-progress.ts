/** A design's progress on standard error: one line that changes on a terminal, and a line for each step elsewhere. */
import type { DesignProgress } from '../design/design.ts';
import type { Sequence } from '../model/design-summary.ts';
import { percent } from '../report/format.ts';

const SHORT_NAMES: Record<Sequence, string> = {
  'one-blow': 'one blow',
  upset: 'upset',
  preform: 'preform',
  'buster-blocker': 'buster and blocker',
  given: 'given stages',
};

const timeText = (seconds: number): string =>
  seconds < 100 ? `${5 * Math.ceil(seconds / 5)} s` : `${Math.round(seconds / 60)} min`;

export function progressLine({ sequence, activity, simulations, best, secondsLeft }: DesignProgress): string {
  return [
    sequence ? `${SHORT_NAMES[sequence]}: ${activity}` : activity,
    best ? `best so far: ${SHORT_NAMES[best.sequence]}, ${percent(best.allowance)}` : 'nothing sound yet',
    ...(secondsLeft === undefined ? [] : [`about ${timeText(secondsLeft)} left`]),
    `${simulations} simulation${simulations === 1 ? '' : 's'}`,
  ].join('; ');
}

export function progressPrinter(stream: NodeJS.WriteStream): {
  show: (progress: DesignProgress) => void;
  end: () => void;
} {
  const WIPE = '\r\x1b[K';
  let step = '';
  return {
    show(progress) {
      const now = `${progress.sequence} ${progress.activity}`;
      if (stream.isTTY) stream.write(WIPE + progressLine(progress).slice(0, (stream.columns || 80) - 1));
      else if (now !== step) stream.write(`${progressLine(progress)}\n`);
      step = now;
    },
    end() {
      if (stream.isTTY) stream.write(WIPE);
    },
  };
}
