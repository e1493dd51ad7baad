/** A case for the simple process that was made from it. */
import type { Die, Process } from '../../model/process.ts';
import type { CaseData, DieData } from './schema/case.ts';

const flat = ({ shape }: Die, { friction }: DieData = {}): DieData => ({
  ...(shape.kind === 'profile' && { flat: shape.path[0].from[1] }),
  ...(friction && { friction }),
});

export function simpleCase(data: CaseData, { stages, optimize }: Process): CaseData {
  const given = data.stages ?? [];
  const upsets = stages.slice(0, -1).map(({ name, upper, lower }) => ({
    ...given[0],
    name,
    upper: flat(upper, given[0].upper),
    ...(lower && { lower: flat(lower, given[0].lower) }),
  }));
  // Loads may be limited by the names of stages that are gone.
  const loads = stages.map(({ name }, k) => [name, optimize.constraints.maxLoad[k]] as const);
  const constraints = data.optimize?.constraints;
  const maxLoad = Object.fromEntries(loads.filter(([, load]) => load < Infinity));
  return {
    ...data,
    stages: [...upsets, { ...given[given.length - 1], name: stages[stages.length - 1].name }],
    ...(typeof constraints?.maxLoad === 'object' && {
      optimize: { ...data.optimize, constraints: { ...constraints, maxLoad } },
    }),
  };
}
