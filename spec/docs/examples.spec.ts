// Compiles and runs every TypeScript example of the manual, and every sample. A warning fails it.
//
// A block whose first line is a comment that holds only a file name is written to that file, for
// the page's other blocks. A `text` block right after a `ts` block is that example's output.
// In an `sh` block, each `npx wiretrix` on a model file of the page is run too, unless it needs Redis.
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, sep } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { COMMAND, type Outcome, Scratch, useScratch } from '../support/command';
import { rejection } from '../support/thrown';
import { typeErrors, USER_OPTIONS } from '../support/type-check';
import { blocksOf, PAGES, PROJECT } from './pages';

/** Its examples need other tools, and spec/package runs them with those. */
const TOOLCHAINS = 'docs/toolchains.md';

const scriptOf = (file: string) => file.replace(/ts$/, 'js');

/** A folder with these files, and with each TypeScript one compiled beside it. */
function folderOf(files: Record<string, string>): Scratch {
  const compilerOptions = { ...USER_OPTIONS, module: 'commonjs' } as object;
  const folder = new Scratch(files);
  for (const [file, code] of Object.entries(files).filter(([name]) => name.endsWith('.ts'))) {
    folder.write({ [scriptOf(file)]: ts.transpileModule(code, { compilerOptions }).outputText });
  }
  mkdirSync(folder.path('node_modules/@types'));
  for (const name of ['chai', 'sinon', '@types/sinon', 'tsyringe', 'zod']) {
    const link = folder.path(`node_modules/${name}`);
    symlinkSync(join(PROJECT, 'node_modules', name), link, 'junction');
  }
  return folder;
}

/** What a program printed, if it ended well and gave no warning. */
async function printedBy({ ended }: { ended: Promise<Outcome> }): Promise<string> {
  const { status, stdout, stderr } = await ended;
  expect(status, stdout + stderr).to.equal(0);
  expect(stderr).not.to.match(/warning\b/i, stderr);
  return stdout;
}

/** The arguments of each `npx wiretrix` in a shell script. */
function commandsIn(script: string): string[][] {
  const lines = script.replaceAll('\\\n', ' ').match(/(?<=^npx wiretrix ).*/gm) ?? [];
  const words = (line) => line.replace(/ #.*/, '').match(/(?:'[^']*'|"[^"]*"|\S)+/g);
  return lines.map((line) => words(line).map((word) => word.replace(/(['"])(.*?)\1/g, '$2')));
}

describe('the examples of the manual', () => {
  const scratch = useScratch();
  const pages = PAGES.filter((page) => page !== TOOLCHAINS).map((page) => ({
    page,
    folder: undefined as Scratch,
    blocks: blocksOf(page).map((block) => ({
      ...block,
      file: block.file ?? (block.language === 'ts' ? `line-${block.line}.ts` : undefined),
    })),
  }));

  before(() => {
    for (const each of pages) {
      const files = each.blocks.flatMap(({ file, code }) => (file ? [[file, code]] : []));
      each.folder = folderOf(Object.fromEntries(files));
    }
  });
  after(() => pages.forEach(({ folder }) => folder.remove()));

  it('compile under strict', () => {
    const files = pages.flatMap(({ blocks, folder }) =>
      blocks.filter(({ language }) => language === 'ts').map(({ file }) => folder.path(file)),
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
      rootDir: 'src',
      outDir: 'dist',
      types: ['node'],
    });
  });

  it('would fail at a warning', async () => {
    const slip = "new (require('wiretrix').ParamContainer)({ k: 1 }).set('k', '2')";
    const { message } = await rejection(printedBy(scratch().node('-e', slip)));
    expect(message).to.include('not to match');
  });

  for (const each of pages) {
    const isOnPage = (name) => each.blocks.some(({ file }) => file === name);
    for (const { language, code, file, line, output } of each.blocks) {
      if (language === 'ts') {
        it(`run at ${each.page}:${line}`, async () => {
          const printed = await printedBy(each.folder.node(scriptOf(file)));
          if (output !== undefined) expect(printed).to.equal(output);
        });
      }
      for (const args of language === 'sh' ? commandsIn(code) : []) {
        if (!isOnPage(args[1]) || args.includes('--redis')) continue;
        it(`run at ${each.page}:${line}: wiretrix ${args.join(' ')}`, async () => {
          await printedBy(each.folder.start(...args));
        });
      }
    }
  }
});

describe('the samples', () => {
  const SAMPLES = join(PROJECT, 'samples');
  const sources = Object.fromEntries(
    readdirSync(SAMPLES, { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.\w+$/.test(name))
      .map((name) => [name, readFileSync(join(SAMPLES, name), 'utf8')]),
  );
  const modules = Object.keys(sources).filter((name) => name.endsWith('.ts'));
  const modulesWith = (pattern) => modules.filter((name) => pattern.test(sources[name]));
  let folder: Scratch;

  before(() => void (folder = folderOf(sources)));
  after(() => folder.remove());

  async function expectNumbers(...args: string[]) {
    expect(await printedBy(folder.node(...args)))
      .to.match(/\d/)
      .and.not.match(/NaN|undefined/);
  }

  it('compile under strict', () => {
    expect(typeErrors(modules.map((name) => join(SAMPLES, name))).join('')).to.equal('');
  });

  const mocha = join(PROJECT, 'node_modules/mocha/bin/mocha.js');
  // A server or a page does not end, so it has a spec of its own.
  const endless = modulesWith(/\.listen\(|SIGTERM|requestAnimationFrame\(/);
  const programs = modulesWith(/require\.main === module|^void main/m).filter(
    (name) => !endless.includes(name),
  );
  const models = modulesWith(/^export default defineModel/m);
  const specs = modulesWith(/^describe\(/m);

  it('each have something that is run', () => {
    const samplesOf = (names) => [...new Set(names.map((name) => name.split(sep)[0]))];
    const run = [...programs, ...models, ...specs, ...endless];
    expect(samplesOf(run)).to.have.members(samplesOf(modules));
  });

  for (const name of programs) it(`run: ${name}`, () => expectNumbers(scriptOf(name)));
  for (const name of models) {
    it(`run: wiretrix run ${name}`, () => expectNumbers(COMMAND, 'run', name, '--strict'));
  }
  for (const name of specs) {
    it(`run: mocha ${name}`, () => expectNumbers(mocha, '--timeout', '60000', scriptOf(name)));
  }
});
