// SciPy's BDF and SUNDIALS' CVODE on the large stiff models. Each gives nothing where it is missing.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Measurement } from './benchmark';

const SUNDIALS = ['cvode', 'nvecserial', 'sunlinsolklu', 'sunmatrixsparse'];

/** A peer prints its CPU seconds, and then its results. */
function run(command: string, args: (string | number)[]): Measurement {
  const printed = execFileSync(command, args.map(String), { encoding: 'utf8' });
  const [seconds, ...result] = printed.trim().split(' ').map(Number);
  return { cost: 1000 * seconds, result };
}

function skip(peer: string, needs: string): undefined {
  console.error(`Skipped ${peer}, which needs ${needs}.`);
}

export function sciPy(...args: (string | number)[]): Measurement | undefined {
  const installed = spawnSync('python3', ['-c', 'import scipy']).status === 0;
  if (!installed) return skip("SciPy's BDF", 'python3 with SciPy');
  return run('python3', [join(__dirname, 'peers/sparse-bdf.py'), ...args]);
}

export function cvode(...args: number[]): Measurement | undefined {
  const includes = '-I/usr/include/suitesparse';
  const input = '#include <sunlinsol/sunlinsol_klu.h>';
  const installed =
    spawnSync('cc', [includes, '-fsyntax-only', '-xc', '-'], { input }).status === 0;
  if (!installed) return skip('CVODE', 'a C compiler, libsundials-dev and libsuitesparse-dev');
  const folder = mkdtempSync(join(tmpdir(), 'wiretrix-cvode-'));
  try {
    const program = join(folder, 'brusselator');
    const libraries = [...SUNDIALS.map((name) => `-lsundials_${name}`), '-lklu', '-lm'];
    const source = join(__dirname, 'peers/brusselator.c');
    execFileSync('cc', ['-O2', includes, source, ...libraries, '-o', program]);
    return run(program, args);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
