// `npm run build`: tsc checks src/ and writes its types, and rolldown writes the code.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'rolldown';
import { buildForBrowsers } from './browser.mjs';
import { buildForNode } from './node.mjs';
import { PAGE_SCRIPTS } from './sources.mjs';

const TSC = createRequire(import.meta.url).resolve('typescript/bin/tsc');

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [TSC, '--emitDeclarationOnly'], { stdio: 'inherit' });
await buildForNode();
await buildForBrowsers();
await build({
  input: join(PAGE_SCRIPTS, 'main.ts'),
  output: { file: 'dist/report/page-client.js', format: 'iife', strict: true, comments: false },
});
