// Compiles each release's frozen programs against the built package, and runs their commands.
// It takes nothing from the other specs, so that no edit there can weaken it.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { type Allowance, differences, jsonLines } from './differences';

/** An entry of a `commands.json`. The commands of one folder run in order. */
interface Command extends Allowance {
  /** The arguments of Node, or `wiretrix` and its arguments, or `cat` and a file. */
  run: string[];
  /** The lines that the release printed on standard output. */
  printed: string[];
  /** Texts that the output holds, in place of `printed`. */
  mentions?: string[];
  /** Files that the command makes. */
  makes?: string[];
}

const PROJECT = join(__dirname, '..', '..');
const FIXTURES = join(__dirname, 'fixtures');
const COMMAND = join(PROJECT, require('../../package.json').bin.wiretrix);
const PACKAGES = ['@types', 'chai', 'mocha', 'reflect-metadata', 'tsyringe', 'typescript', 'zod'];

function node(cwd: string, args: string[]): string {
  const options = { cwd, encoding: 'utf8', timeout: 200_000 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
  expect(status, `${stdout}${stderr}`).to.equal(0);
  return stdout;
}

function outputOf(folder: string, [program, ...args]: string[]): string {
  if (program === 'cat') return fs.readFileSync(join(folder, args[0]), 'utf8');
  return node(folder, [program === 'wiretrix' ? COMMAND : program, ...args]);
}

function check(folder: string, command: Command): void {
  const output = outputOf(folder, command.run);
  for (const file of command.makes ?? []) {
    expect(fs.statSync(join(folder, file)).size, file).to.be.above(0);
  }
  if (command.mentions) {
    const words = output.split(/[^\w.-]+/);
    return void expect(command.mentions.filter((word) => !words.includes(word))).to.deep.equal([]);
  }
  const lines = command.run.includes('--json') ? jsonLines(output) : output.split(/\r?\n/);
  const faults = differences(command.printed, lines, command);
  if (faults.length > 0) expect.fail(`${faults.join('\n')}\n\nIt printed:\n${output}`);
}

for (const release of fs.readdirSync(FIXTURES)) {
  describe(`what was written for release ${release}`, () => {
    const frozen = join(FIXTURES, release);
    let root: string;
    let compiler: { status: number; stdout: string };

    before(() => {
      root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'wiretrix-release-')));
      fs.cpSync(frozen, root, { recursive: true });
      fs.mkdirSync(join(root, 'node_modules'));
      const link = (target, name) =>
        fs.symlinkSync(target, join(root, 'node_modules', name), 'junction');
      link(PROJECT, 'wiretrix');
      for (const name of PACKAGES) link(join(PROJECT, 'node_modules', name), name);
      const tsc = ['node_modules/typescript/bin/tsc'];
      compiler = spawnSync(process.execPath, tsc, { cwd: root, encoding: 'utf8' });
    });
    after(() => fs.rmSync(root, { recursive: true, force: true }));

    it('compiles under strict, with every export and the uses of its types', () => {
      expect(compiler.status, compiler.stdout).to.equal(0);
    });

    const files = fs.readdirSync(frozen, { recursive: true, encoding: 'utf8' });
    for (const file of files.filter((name) => name.endsWith('commands.json'))) {
      describe(dirname(file), () => {
        for (const command of JSON.parse(fs.readFileSync(join(frozen, file), 'utf8'))) {
          it(command.run.join(' '), () => check(join(root, dirname(file)), command));
        }
      });
    }
  });
}
