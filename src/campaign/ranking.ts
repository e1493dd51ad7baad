/** Which runs are the best. */
import { hasReason } from '../model/verdict.ts';
import { doneRuns, type FigureName, type Findings, type Run } from '../report/campaign/result.ts';

/** A fault outweighs any figure: first forged to the end without a lap, then within limits and size, then filled or nearest to it, and then `rank`. */
export function meritOrder(rank: FigureName): (a: Findings, b: Findings) => number {
  const merits = ({ verdict, fill, figures }: Findings) => [
    Number(hasReason(verdict, 'lap', 'incomplete')),
    Number(hasReason(verdict, 'limit', 'stall', 'oversize')),
    hasReason(verdict, 'underfill') ? 1 + (fill?.maxGap ?? 0) : 0,
    figures[rank] ?? Number.MAX_VALUE,
  ];
  return (a, b) => {
    const theirs = merits(b);
    return (
      merits(a)
        .map((merit, k) => merit - theirs[k])
        .find((difference) => difference !== 0) ?? 0
    );
  };
}

/** The numbers of the runs that are done, best first. */
export const rankingOf = (runs: readonly Run[], rank: FigureName): number[] =>
  doneRuns(runs)
    .sort(meritOrder(rank))
    .map(({ number }) => number);
