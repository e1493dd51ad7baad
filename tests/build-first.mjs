/** So that no test runs an old build, however Vitest is started. */
export const setup = () => import('../scripts/ensure-built.mjs').then(() => undefined);
