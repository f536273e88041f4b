import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from '@swc/core';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { useScratch } from '../support/command';

const SOURCE = readFileSync(join(__dirname, 'programs/all-decorators.ts'), 'utf8');
const EXPECTED = '101,102 6.2500 3 true\n';
const OPTIONS = { target: 'es2022', experimentalDecorators: true, emitDecoratorMetadata: true };

function tsc(useDefineForClassFields, module) {
  const { options } = ts.convertCompilerOptionsFromJson(
    { ...OPTIONS, useDefineForClassFields, module },
    '.',
  );
  return ts.transpileModule(SOURCE, { compilerOptions: options }).outputText;
}

function swc() {
  return transformSync(SOURCE, {
    module: { type: 'commonjs' },
    jsc: {
      target: 'es2022',
      parser: { syntax: 'typescript', decorators: true },
      transform: { legacyDecorator: true, decoratorMetadata: true },
    },
  }).code;
}

describe('one program with all the decorators, in a new process that imports only wiretrix', () => {
  const scratch = useScratch();
  const project = () =>
    scratch({ 'main.ts': SOURCE, 'tsconfig.json': JSON.stringify({ compilerOptions: OPTIONS }) });

  const WITH_TYPES = {
    'tsc with useDefineForClassFields, by import': () => ['main.mjs', tsc(true, 'es2022')],
    'tsc without it, by require': () => ['main.cjs', tsc(false, 'commonjs')],
    swc: () => ['main.cjs', swc()],
    'tsc, where code cannot be generated': () => [
      'main.cjs',
      tsc(true, 'commonjs'),
      '--disallow-code-generation-from-strings',
    ],
  };
  for (const [compiler, compile] of Object.entries(WITH_TYPES)) {
    it(`runs under ${compiler}`, async () => {
      const [file, code, ...flags] = compile();
      const { stdout, stderr } = await scratch({ [file]: code }).node(...flags, file).ended;
      expect([stdout, stderr]).to.deep.equal([EXPECTED, 'injected\ninjected\n']);
    });
  }

  it('runs under tsx, which records no types, and asks for @inject where one is needed', async () => {
    const { stdout, stderr } = await project().node(require.resolve('tsx/cli'), 'main.ts').ended;
    expect(stdout, stderr).to.equal(EXPECTED);
    expect(stderr).to.match(/^(Parameter 0 of the constructor of Car .*@inject\(Token\).*\n){2}$/);
  });

  it('runs as a minified esbuild bundle', async () => {
    const folder = project();
    buildSync({
      entryPoints: [folder.path('main.ts')],
      outfile: folder.path('bundle.cjs'),
      bundle: true,
      minify: true,
      platform: 'node',
      logLevel: 'error',
    });
    const { stdout, stderr } = await folder.node('bundle.cjs').ended;
    expect(stdout, stderr).to.equal(EXPECTED);
    expect(stderr).to.match(/^(Parameter 0 of the constructor of .*@inject\(Token\).*\n){2}$/);
  });
});
