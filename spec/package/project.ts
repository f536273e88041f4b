// A user's project, which installs the packed package and follows the manual.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { type Block, blocksOf, PROJECT } from '../docs/pages';

/** It holds every project, and beside them the tarball, where the manual has it. */
const ROOT = realpathSync(mkdtempSync(join(tmpdir(), 'wiretrix-package-')));
process.on('exit', () => rmSync(ROOT, { recursive: true, force: true }));

/** Runs a line of the shell with none of our own tools in reach, and returns what it printed. */
function shell(cwd: string, command: string, tools: string[] = []): string {
  const ours = (folder) => folder.includes('node_modules');
  const path = [...tools, ...process.env.PATH.split(delimiter).filter((each) => !ours(each))];
  const env = {
    ...Object.fromEntries(
      Object.entries(process.env).filter(
        ([name]) => !/^npm_(package|lifecycle|config_local)/.test(name),
      ),
    ),
    PATH: path.join(delimiter),
    NO_COLOR: '1',
    npm_config_yes: 'true',
    npm_config_audit: 'false',
    npm_config_prefer_offline: 'true',
  };
  try {
    return execFileSync('sh', ['-ec', command], { cwd, env, encoding: 'utf8', stdio: 'pipe' });
  } catch (error) {
    throw new Error(`${command} failed:\n${error.stdout}${error.stderr}`, { cause: error });
  }
}

let packed: { tarball: string; files: string[] };

/** Builds and packs the package, once. */
export function pack() {
  if (packed) return packed;
  const folder = join(ROOT, 'wiretrix');
  mkdirSync(folder);
  const output = shell(PROJECT, `npm pack --json --silent --pack-destination '${folder}'`);
  const [{ filename, files }] = Object.values<{ filename; files }>(JSON.parse(output));
  return (packed = { tarball: join(folder, filename), files: files.map(({ path }) => path) });
}

/** The blocks of a page of the manual, or of one section of it. */
export function manual(page: string, section?: string): Block[] {
  const blocks = blocksOf(`docs/${page}.md`).filter((each) => !section || each.section === section);
  expect(blocks, `${page}: ${section}`).to.have.length.above(0);
  return blocks;
}

export class Project {
  readonly folder = mkdtempSync(join(ROOT, 'user-'));
  /** Folders to put first on the PATH. */
  tools: string[] = [];

  constructor() {
    pack();
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  read(name: string): string {
    return readFileSync(this.path(name), 'utf8');
  }

  write(name: string, content: string): void {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
  }

  run(command: string): string {
    return shell(this.folder, command, this.tools);
  }

  /** Does as the manual says: writes the files, runs the commands, and checks what they print. */
  follow(blocks: Block[]): void {
    for (const { language, code, file, output } of blocks) {
      if (file) this.write(file, code);
      else if (code.startsWith('// Add to tsconfig.json')) this.addToConfig(code);
      else if (language === 'sh') {
        const printed = code
          .trim()
          .split('\n')
          .map((line) => this.run(line));
        if (output !== undefined) expect(printed.at(-1)).to.equal(output);
      }
    }
  }

  private addToConfig(addition: string): void {
    const parse = (text) => ts.parseConfigFileTextToJson('', text).config;
    const config = parse(this.read('tsconfig.json'));
    for (const [key, value] of Object.entries<object>(parse(addition))) {
      config[key] = { ...config[key], ...value };
    }
    this.write('tsconfig.json', JSON.stringify(config));
  }
}
