/** Joins the declarations that the library's exports can reach into dist/index.d.ts, which then imports nothing. */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { inProject } from './project.mjs';
import { spellOutTypes } from './spell-out-types.mjs';

/** Where the compiler puts one declaration file for each module. */
export const DECLARATIONS = inProject('dist/.declarations');

const ENTRY = join(DECLARATIONS, 'index.d.ts');
const OUTPUT = inProject('dist/index.d.ts');
const compilerOptions = {
  module: 'nodenext',
  lib: ['es2023', 'dom'],
  types: [],
  strict: true,
  skipLibCheck: true,
  // Otherwise each optional member that is written out would gain `| undefined`.
  exactOptionalPropertyTypes: true,
};

export function bundleTypes() {
  spellOutTypes(ENTRY, compilerOptions);
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: inProject('package.json'),
    configObject: {
      projectFolder: inProject(''),
      mainEntryPointFilePath: ENTRY,
      compiler: { overrideTsconfig: { compilerOptions, files: [ENTRY] } },
      dtsRollup: { enabled: true, untrimmedFilePath: OUTPUT },
      newlineKind: 'lf',
      messages: { compilerMessageReporting: { default: { logLevel: 'error' } } },
    },
  });
  // Its notes on progress are left out, and its errors still print.
  const messageCallback = (message) => (message.handled = message.logLevel === 'info');
  if (!Extractor.invoke(config, { messageCallback }).succeeded)
    throw new Error('the types could not be joined; the errors are above');
  rmSync(DECLARATIONS, { recursive: true });
}
