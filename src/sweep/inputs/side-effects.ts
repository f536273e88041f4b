// Node tells of neither a write nor a started program, so its functions are wrapped, for good.
import programs from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { fileURLToPath } from 'node:url';

/** The functions that change files, each with the places of their paths among the arguments. */
const WRITERS = {
  writeFile: [0],
  appendFile: [0],
  createWriteStream: [0],
  open: [0],
  truncate: [0],
  unlink: [0],
  rm: [0],
  copyFile: [1],
  cp: [1],
  rename: [0, 1],
};

type Call = (...args: unknown[]) => unknown;

/** Tells `listener` of each file that this process is about to change through `node:fs`. */
export function watchWrites(listener: (path: string) => void): void {
  for (const [name, places] of Object.entries(WRITERS)) {
    const onCall = (...args: unknown[]): void => {
      if (name === 'open' && !opensToWrite(args[1])) return;
      for (const given of places.map((place) => args[place])) {
        const path = given instanceof URL ? fileURLToPath(given) : given;
        if (typeof path === 'string') listener(path);
      }
    };
    precede(fs, [name, `${name}Sync`], onCall);
    precede(fs.promises, [name], onCall);
  }
  syncBuiltinESMExports();
}

/** Tells `listener` whenever this process is about to start another. */
export function watchPrograms(listener: () => void): void {
  precede(programs, ['spawnSync', 'execSync', 'execFileSync'], listener);
  precede(programs.ChildProcess.prototype, ['spawn'], listener);
  syncBuiltinESMExports();
}

function precede(owner: object, names: string[], onCall: Call): void {
  const functions = owner as Record<string, Call | undefined>;
  for (const name of names) {
    functions[name] &&= new Proxy(functions[name], {
      apply(target, self, args: unknown[]) {
        onCall(...args);
        return Reflect.apply(target, self, args);
      },
    });
  }
}

function opensToWrite(flags: unknown): boolean {
  if (typeof flags === 'number')
    return (flags & (fs.constants.O_WRONLY | fs.constants.O_RDWR)) !== 0;
  return typeof flags === 'string' && /[wa+]/.test(flags);
}
