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

const TSYRINGE = 'injection/tsyringe';

const reach = (layer) => [layer, ...LAYERS[layer].flatMap(reach)];

/** Holds the direction of imports, for `import`, `export … from`, `import()` and `require()`. */
function importDirection(layer, folder = layer) {
  const barred = Object.keys(LAYERS).filter((other) => !reach(layer).includes(other));
  const bans = [
    [`^(\\.\\.\\x2f)+(${barred.join('|')})(\\x2f|$)`, `${layer}/ may not import that folder.`],
    ['^(wiretrix|\\.\\.(\\x2findex)?$)', 'Import the module itself, not an entry point.'],
    ...(folder === TSYRINGE ? [] : [['^tsyringe', `Only ${TSYRINGE}/ imports tsyringe.`]]),
  ];
  const restrictions = bans.flatMap(([pattern, message]) => [
    { selector: `[source.value=/${pattern}/]`, message },
    { selector: `CallExpression[callee.name='require'] > Literal[value=/${pattern}/]`, message },
  ]);
  return {
    files: [`src/${folder}/**`],
    rules: { 'no-restricted-syntax': ['error', ...restrictions] },
  };
}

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
  Object.keys(LAYERS).map((layer) => importDirection(layer)),
  importDirection('injection', TSYRINGE),
  {
    // chai asserts with getters, and a spec reads a name only to see it throw.
    files: ['spec/**'],
    rules: { '@typescript-eslint/no-unused-expressions': 'off' },
  },
);
