#!/usr/bin/env node
/** The command's first file. The build makes it a script that any Node can read, so that an old one is told so. */
import '../../scripts/check-node.cjs';

void import('./program.ts');
