/** Compiles src/ into an empty dist/, so that no module outlives its source. */
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { bundleCommand, bundleViewer } from './bundle.mjs';
import { bundleLauncher } from './bundle-launcher.mjs';
import { bundleTypes, DECLARATIONS } from './bundle-types.mjs';
import { BUILD_STAMP, inProject, run } from './project.mjs';

rmSync(inProject('dist'), { recursive: true, force: true });
run(process.execPath, [inProject('node_modules/typescript/bin/tsc'), '--declarationDir', DECLARATIONS]);
bundleTypes();
await bundleViewer();
await bundleCommand();
await bundleLauncher();
chmodSync(inProject('dist/cli/main.js'), 0o755);
writeFileSync(BUILD_STAMP, '');
