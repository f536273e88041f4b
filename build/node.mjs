// The build for Node is CommonJS, so that `require` and `import` reach one copy. Each module keeps
// its path, but the code of those that the main entry loads at once goes into dist/core.js, since
// Node takes longer to open a small file than to run it.
import { chmodSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { build } from 'rolldown';
import { INPUT, isPackage, MODULES, nameOf, SOURCE_MAPS } from './sources.mjs';

export async function buildForNode() {
  const core = new Set([resolve('src/index.ts')]);
  const plugin = {
    name: 'core',
    async resolveId(id, importer, { kind }) {
      // Every module has a file, so what loads lazily in the source does so in the build.
      if (kind === 'require-call' || kind === 'dynamic-import') {
        return { id: resolve(dirname(importer), id), external: 'relative' };
      }
      // The bare path hides our "type", under which a module with no export counts as CommonJS.
      return (await this.resolve(id, importer))?.id;
    },
    buildEnd() {
      for (const id of core) {
        for (const next of this.getModuleInfo(id).importedIds) if (!isPackage(next)) core.add(next);
      }
    },
  };
  await build({
    ...INPUT,
    input: Object.fromEntries(MODULES.map((file) => [nameOf(file), file])),
    platform: 'node',
    plugins: [plugin],
    output: {
      ...SOURCE_MAPS,
      dir: 'dist',
      format: 'cjs',
      strict: true,
      esModule: true,
      generatedCode: { symbols: false },
      keepNames: true,
      comments: false,
      chunkFileNames: '[name].js',
      codeSplitting: {
        groups: [
          // Apart, so that a plot, or the command's help, loads no more than this.
          { name: 'core-errors', test: (id) => core.has(id) && nameOf(id).startsWith('errors/') },
          { name: 'core', test: (id) => core.has(id) },
        ],
      },
    },
  });
  chmodSync('dist/cli/main.js', 0o755);
}
