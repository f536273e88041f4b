// `npm run build`: compiles src/ to dist/, then packs the modules that `require('wiretrix')` loads
// into one file. Node spends more on finding and opening a small module than on running it.
//
// Each module's text is kept as tsc wrote it. A bundler would rename classes, or else slow down
// the making of every closure to keep their names.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { posix } from 'node:path';

const TSC = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const ANY_REQUIRE = /\brequire\(["'](\.[^"']*)["']\)/g;
/** tsc writes an `import` at the start of a line. An indented `require` is meant to be lazy. */
const IMPORT = /^(?:(?:const|var) \w+ = (?:__import\w+\()?)?require\("(\.[^"]*)"\)/gm;

const pathOf = (id) => `dist/${id}.js`;
const read = (id) => readFileSync(pathOf(id), 'utf8');

function resolve(importer, specifier) {
  const id = posix.join(posix.dirname(importer), specifier.replace(/\.js$/, ''));
  return existsSync(pathOf(id)) || packed.has(id) ? id : `${id}/index`;
}

/** The text of a module, as it must read in the file `home`. */
function relink(id, home) {
  const from = (target) => JSON.stringify(`./${posix.relative(posix.dirname(home), target)}.js`);
  return read(id).replace(ANY_REQUIRE, (call, specifier) => {
    if (specifier.endsWith('.json')) return call;
    const target = resolve(id, specifier);
    if (!packed.has(target)) return `require(${from(target)})`;
    return `${home === 'core' ? 'packedModule' : `require(${from('core')})`}("${target}")`;
  });
}

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [TSC], { stdio: 'inherit' });

const packed = new Set(['index']);
for (const id of packed) {
  for (const [, specifier] of read(id).matchAll(IMPORT)) packed.add(resolve(id, specifier));
}
// It stays a file, since Node reads the names for `import` from its text.
packed.delete('index');

const others = readdirSync('dist', { recursive: true })
  .filter((name) => name.endsWith('.js'))
  .map((name) => name.replaceAll('\\', '/').slice(0, -3))
  .filter((id) => !packed.has(id));
for (const id of others) writeFileSync(pathOf(id), relink(id, id));

writeFileSync(
  pathOf('core'),
  `"use strict";
const sources = {
${Array.from(packed, (id) => `"${id}": (function (exports) {\n${relink(id, 'core')}}),`).join('\n')}
};
const loaded = {};
function packedModule(id) {
  if (!loaded[id]) sources[id]((loaded[id] = {}));
  return loaded[id];
}
module.exports = packedModule;
`,
);
for (const id of packed) rmSync(pathOf(id));
chmodSync('dist/cli/main.js', 0o755);
