import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { fileURLToPath } from 'node:url';

/** The functions that change a file, each with the place of its path among the arguments. */
const WRITERS = {
  writeFile: 0,
  appendFile: 0,
  createWriteStream: 0,
  open: 0,
  truncate: 0,
  unlink: 0,
  rm: 0,
  copyFile: 1,
  rename: 1,
};

type Functions = Record<string, ((...args: unknown[]) => unknown) | undefined>;

/** Tells `listener` of each file that this process is about to change through `node:fs`. For good. */
export function watchWrites(listener: (path: string) => void): void {
  for (const [name, place] of Object.entries(WRITERS)) {
    const homes = [
      [fs, name],
      [fs, `${name}Sync`],
      [fs.promises, name],
    ] as unknown as [Functions, string][];
    for (const [home, key] of homes) {
      const write = home[key];
      if (!write) continue;
      home[key] = new Proxy(write, {
        apply(target, self, args: unknown[]) {
          const path = args[place] instanceof URL ? fileURLToPath(args[place]) : args[place];
          if (typeof path === 'string' && (name !== 'open' || opensToWrite(args[1])))
            listener(path);
          return Reflect.apply(target, self, args);
        },
      });
    }
  }
  syncBuiltinESMExports();
}

function opensToWrite(flags: unknown): boolean {
  if (typeof flags === 'number')
    return (flags & (fs.constants.O_WRONLY | fs.constants.O_RDWR)) !== 0;
  return typeof flags === 'string' && /[wa+]/.test(flags);
}
