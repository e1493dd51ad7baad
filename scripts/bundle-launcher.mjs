/** Makes dist/cli/main.js valid both as a script and as a module: Node 10 knows no modules, and must reach the check. */
import { build } from 'esbuild';
import { inProject } from './project.mjs';

export const bundleLauncher = () =>
  build({
    entryPoints: [inProject('dist/cli/main.js')],
    outfile: inProject('dist/cli/main.js'),
    allowOverwrite: true,
    bundle: true,
    external: ['./program.js'],
    format: 'iife',
    target: 'node10',
    supported: { 'dynamic-import': true },
    absWorkingDir: inProject(''),
    tsconfigRaw: {},
  });
