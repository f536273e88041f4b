import { type ChildProcess, spawn } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const PROJECT = join(__dirname, '..', '..');

/** The built command. `npm test` builds it first. */
export const COMMAND = join(PROJECT, 'dist', 'cli', 'main.js');

export interface Outcome {
  /** Null where a signal ended the process. */
  status: number | null;
  signal: NodeJS.Signals | null;
  stdout: string;
  stderr: string;
}

export interface Started {
  child: ChildProcess;
  /** What it has printed so far. */
  output: { stdout: string; stderr: string };
  ended: Promise<Outcome>;
}

/** A temporary folder in which wiretrix, and nothing else, is installed. */
export class Scratch {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), 'wiretrix-')));
  private readonly children: ChildProcess[] = [];

  constructor(files: Record<string, string | Buffer> = {}) {
    mkdirSync(this.path('node_modules'));
    symlinkSync(PROJECT, this.path('node_modules/wiretrix'), 'junction');
    this.write(files);
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  write(files: Record<string, string | Buffer>): void {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
  }

  read(name: string): string {
    return readFileSync(this.path(name), 'utf8');
  }

  /** Runs `wiretrix` with these arguments in the folder, to its end. */
  wiretrix(...args: string[]): Promise<Outcome> {
    return this.start(...args).ended;
  }

  /** Starts `wiretrix` in the folder, for a spec that watches it or ends it. */
  start(...args: string[]): Started {
    return this.node(COMMAND, ...args);
  }

  /** Starts Node in the folder. */
  node(...args: string[]): Started {
    const child = spawn(process.execPath, args, { cwd: this.folder });
    this.children.push(child);
    const output = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
    const ended = new Promise<Outcome>((resolve, reject) => {
      child.on('error', reject);
      child.on('close', (status, signal) => resolve({ status, signal, ...output }));
    });
    return { child, output, ended };
  }

  /** Ends the processes that it started, and deletes the folder. */
  remove(): void {
    for (const child of this.children) child.kill('SIGKILL');
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** For the enclosing `describe`: a function that makes a `Scratch`, removed after each spec. */
export function useScratch(): (files?: Record<string, string | Buffer>) => Scratch {
  const made: Scratch[] = [];
  afterEach(() => made.splice(0).forEach((scratch) => scratch.remove()));
  return (files) => made[made.push(new Scratch(files)) - 1];
}
