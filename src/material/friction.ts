/** Friction laws. k is the metal's shear yield stress and p the die pressure. */
import type { Friction, FrictionLaw } from './material.ts';

export type FrictionSpec =
  | { readonly law: 'shear'; readonly m: number }
  | { readonly law: 'coulomb'; readonly mu: number }
  | { readonly law: 'wanheim-bay'; readonly m: number }
  | { readonly law: 'sticking' };

/** Coulomb's line meets its cap in a parabola that spans this fraction of k either side. */
const CAP_BLEND = 0.05;

export const createFriction = (spec: FrictionSpec): Friction => ({
  ...lawOf(spec),
  scaled: (factor) => createFriction(scaledSpec(spec, factor)),
});

function scaledSpec(spec: FrictionSpec, factor: number): FrictionSpec {
  const times = (coefficient: number) => Number((factor * coefficient).toPrecision(12));
  if (spec.law === 'sticking') return spec;
  return spec.law === 'coulomb' ? { ...spec, mu: times(spec.mu) } : { ...spec, m: Math.min(1, times(spec.m)) };
}

function lawOf(spec: FrictionSpec): Omit<Friction, 'scaled'> {
  switch (spec.law) {
    case 'shear':
      return { description: `shear, m = ${spec.m}`, law: shear(spec.m) };
    case 'coulomb':
      return { description: `Coulomb, μ = ${spec.mu}`, law: coulomb(spec.mu) };
    case 'wanheim-bay':
      return { description: `Wanheim-Bay, m = ${spec.m}`, law: wanheimBay(spec.m) };
    case 'sticking':
      return { description: 'sticking (shear, m = 1)', law: shear(1) };
  }
}

/** stress = m · k */
function shear(m: number): FrictionLaw {
  return (_pressure, shearYield, out) => {
    out.stress = m * shearYield;
    out.byPressure = 0;
    out.byShearYield = m;
  };
}

/** stress = min(mu · p, k) */
function coulomb(mu: number): FrictionLaw {
  return (pressure, shearYield, out) => {
    const ratio = (mu * pressure) / shearYield;
    const intoBlend = Math.min(Math.max(ratio - 1 + CAP_BLEND, 0), 2 * CAP_BLEND);
    const share = Math.min(ratio, 1 + CAP_BLEND) - (intoBlend * intoBlend) / (4 * CAP_BLEND);
    const slope = 1 - intoBlend / (2 * CAP_BLEND);
    out.stress = share * shearYield;
    out.byPressure = slope * mu;
    out.byShearYield = share - slope * ratio;
  };
}

/** Proportional to p up to a limit, then closing exponentially on m · k. */
function wanheimBay(m: number): FrictionLaw {
  if (m === 0) return shear(0);
  const mu = m / (1 + Math.PI / 2 + Math.acos(m) + Math.sqrt(1 - m * m));
  const limitShare = 1 - Math.sqrt(1 - m);
  const reserve = m - limitShare;
  // At m = 1 the exponential part shrinks to a corner, which is capped Coulomb friction.
  if (reserve <= 0) return coulomb(mu);
  return (pressure, shearYield, out) => {
    const ratio = (mu * pressure) / shearYield;
    const slope = ratio > limitShare ? Math.exp((limitShare - ratio) / reserve) : 1;
    const share = ratio > limitShare ? m - reserve * slope : ratio;
    out.stress = share * shearYield;
    out.byPressure = slope * mu;
    out.byShearYield = share - slope * ratio;
  };
}
