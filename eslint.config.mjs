import { posix, relative } from 'node:path';
import { fileURLToPath, URL } from 'node:url';
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** The folders of `src/`, each with those it builds on. It may also use what they may use. */
const LAYERS = {
  errors: [],
  runtime: [],
  signals: ['errors', 'runtime'],
  params: ['errors', 'runtime'],
  numerics: ['errors', 'runtime'],
  files: ['errors', 'runtime'],
  injection: ['signals', 'params'],
  solver: ['injection', 'numerics', 'files'],
  automation: ['params', 'files'],
  report: ['errors'],
  fitting: ['solver', 'automation'],
  'model-file': ['solver', 'automation'],
  sweep: ['model-file', 'report'],
  testing: ['solver'],
  cli: ['sweep', 'fitting'],
};

const SOURCE = fileURLToPath(new URL('src', import.meta.url));
const TSYRINGE = 'injection/tsyringe/';

const reach = (layer) => [layer, ...LAYERS[layer].flatMap(reach)];

/** Why the file at `path` under `src/` may not import `id`, if it may not. */
function faultOf(path, id) {
  const [layer] = path.split('/');
  if (/^tsyringe(\/|$)/.test(id) && !path.startsWith(TSYRINGE)) {
    return `Only ${TSYRINGE} imports tsyringe.`;
  }
  if (!/^(\.|wiretrix(\/|$))/.test(id) || id.endsWith('/package.json')) return undefined;
  const [target] = posix.join(posix.dirname(path), id).split('/');
  if (!id.startsWith('.') || /^(\.|index(\.js)?)$/.test(target)) {
    return 'Import the module itself, not an entry point.';
  }
  return reach(layer).includes(target) ? undefined : `${layer}/ may not import ${target}/.`;
}

/** Holds for `import`, `export … from`, `import()` and `require()`, of values and of types. */
const importDirection = {
  create(context) {
    const path = relative(SOURCE, context.filename).replaceAll('\\', '/');
    const check = (node) => {
      const message = faultOf(path, node.value);
      if (message) context.report({ node, message });
    };
    return { 'Literal.source': check, "CallExpression[callee.name='require'] > Literal": check };
  },
};

export default defineConfig(
  globalIgnores(['dist', 'coverage', 'out', 'spec/release/fixtures']),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      // A heavy dependency loads when first used, and synchronous code can only `require` it.
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['**/*.{js,cjs,mjs}'],
    languageOptions: {
      globals: {
        console: 'readonly',
        process: 'readonly',
        require: 'readonly',
        module: 'readonly',
        __dirname: 'readonly',
      },
    },
  },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: Object.keys(LAYERS).map((layer) => `src/${layer}/**`),
    plugins: { layers: { rules: { 'import-direction': importDirection } } },
    rules: { 'layers/import-direction': 'error' },
  },
  {
    // chai asserts with getters, and a spec reads a name only to see it throw.
    files: ['spec/**'],
    rules: { '@typescript-eslint/no-unused-expressions': 'off' },
  },
);
