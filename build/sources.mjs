// What the builds know of src/.
import { readdirSync } from 'node:fs';
import { isAbsolute, join, relative, resolve } from 'node:path';

const SOURCE = resolve('src');

/** What runs inside a report's page. It is bundled apart, and the page holds it as text. */
export const PAGE_SCRIPTS = join(SOURCE, 'report/page/client');

export const MODULES = readdirSync(SOURCE, { recursive: true })
  .map((name) => join(SOURCE, name))
  .filter((file) => /(?<!\.d)\.ts$/.test(file) && !file.startsWith(PAGE_SCRIPTS));

/** A module's path under src/, and so under dist/, without its extension. */
export const nameOf = (file) => relative(SOURCE, file).replaceAll('\\', '/').replace(/\.ts$/, '');

/** Packages stay outside the build. The compiler's own helpers, as for `using`, go into it. */
export const isPackage = (id) =>
  /^[@\w]/.test(id) && !isAbsolute(id) && !id.startsWith('@oxc-project/');

export const INPUT = { external: isPackage, transform: { target: 'es2023' } };

/** The package holds src/, so a map need not. */
export const SOURCE_MAPS = { sourcemap: true, sourcemapExcludeSources: true };
