// Compiles and runs every TypeScript example of the manual, and every sample.
//
// A block whose first line is a comment that holds only a file name is written to that file, for
// the page's other blocks. A `text` block right after a `ts` block is that example's output.
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { Scratch, useScratch } from '../support/command';
import { typeErrors, USER_OPTIONS } from '../support/type-check';
import { PAGES, PROJECT } from './pages';

function blocksOf(page: string) {
  const text = readFileSync(join(PROJECT, page), 'utf8');
  const fences = [...text.matchAll(/^```(\w*)\n(.*?)^```\n*/gms)];
  return fences.map(({ 0: whole, 1: language, 2: code, index }, i) => {
    const line = text.slice(0, index).split('\n').length;
    const next = fences[i + 1];
    return {
      language,
      code,
      line,
      file:
        /^(?:\/\/|#) ([\w./-]+\.\w+)\n/.exec(code)?.[1] ??
        (language === 'ts' ? `line-${line}.ts` : undefined),
      output: next?.[1] === 'text' && next.index === index + whole.length ? next[2] : undefined,
    };
  });
}

function compile(source: string): string {
  const { options } = ts.convertCompilerOptionsFromJson(
    { ...USER_OPTIONS, module: 'commonjs' },
    '.',
  );
  return ts.transpileModule(source, { compilerOptions: options }).outputText;
}

describe('the examples of the manual', () => {
  const pages = PAGES.map((page) => ({
    page,
    blocks: blocksOf(page),
    folder: undefined as Scratch,
  }));
  const examplesOf = (blocks) => blocks.filter(({ language }) => language === 'ts');

  before(() => {
    for (const each of pages) {
      const folder = (each.folder = new Scratch());
      symlinkSync(join(PROJECT, 'node_modules/zod'), folder.path('node_modules/zod'), 'junction');
      for (const { file, code } of each.blocks) if (file) folder.write({ [file]: code });
      for (const { file, code } of examplesOf(each.blocks))
        folder.write({ [file.replace(/ts$/, 'js')]: compile(code) });
    }
  });
  after(() => pages.forEach(({ folder }) => folder.remove()));

  it('compile under strict', () => {
    const files = pages.flatMap(({ blocks, folder }) =>
      examplesOf(blocks).map(({ file }) => folder.path(file)),
    );
    expect(files).to.have.length.above(30);
    expect(typeErrors(files).join('')).to.equal('');
  });

  it('are compiled with the tsconfig.json that the manual gives', () => {
    const { code } = blocksOf('docs/getting-started.md').find(
      ({ file }) => file === 'tsconfig.json',
    );
    expect(ts.parseConfigFileTextToJson('', code).config.compilerOptions).to.deep.equal({
      ...USER_OPTIONS,
      types: ['node'],
    });
  });

  for (const each of pages) {
    for (const { file, line, output } of examplesOf(each.blocks)) {
      it(`run at ${each.page}:${line}`, async () => {
        const { status, stdout, stderr } = await each.folder.node(file.replace(/ts$/, 'js')).ended;
        expect(status, stderr).to.equal(0);
        if (output !== undefined) expect(stdout).to.equal(output);
      });
    }
  }
});

describe('the samples', () => {
  const scratch = useScratch();
  const files = readdirSync(join(PROJECT, 'samples'), { recursive: true, encoding: 'utf8' }).filter(
    (name) => /\.\w+$/.test(name),
  );
  const sources = Object.fromEntries(
    files.map((name) => [name, readFileSync(join(PROJECT, 'samples', name), 'utf8')]),
  );
  const modules = files.filter((name) => name.endsWith('.ts'));

  it('compile under strict', () => {
    expect(typeErrors(modules.map((name) => join(PROJECT, 'samples', name))).join('')).to.equal('');
  });

  for (const name of modules.filter((each) =>
    /require\.main === module|^void main/m.test(sources[each]),
  )) {
    it(`run: ${name}`, async () => {
      const compiled = modules.map((each) => [each.replace(/ts$/, 'js'), compile(sources[each])]);
      const folder = scratch({ ...sources, ...Object.fromEntries(compiled) });
      const { status, stdout, stderr } = await folder.node(name.replace(/ts$/, 'js')).ended;
      expect(status, stderr).to.equal(0);
      expect(stdout)
        .to.match(/\d/)
        .and.not.match(/NaN|undefined/);
    });
  }
});
