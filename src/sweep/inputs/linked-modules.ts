import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { fileForImport, isOurs } from '../../model-file/model-imports';

const SCRIPT = /\.[cm]?js$/;
const IMPORT = /\b(?:from|import)\s*\(?\s*(["'`])([^"'`\n]+)\1/g;
/** With the folder that its name starts with, if any. */
const COMPUTED_IMPORT = /\bimport\((?!\s*(["'])[^"']*\1\s*[,)])\s*(?:["'`](\.[^"'`$]*\/))?/g;

/**
 * Finds the modules that Node loads from outside any `node_modules`: those of a linked package,
 * which unlike an installed one is edited in place. Node tells of each `require`, but Node 20 tells
 * of no `import` without a thread for hooks, so those are looked up in the text, as a bundler does.
 */
export class LinkedModules {
  private readonly seen = new Set<string>();

  /** Watches this process for good. */
  constructor(private readonly listener: (file: string, bytes: Uint8Array) => void) {
    for (const [extension, load] of Object.entries(require.extensions)) {
      require.extensions[extension] = (module, file): unknown => {
        this.add(file);
        return load!(module, file);
      };
    }
  }

  /** Takes a module that is being loaded, and all that it may import. */
  add(file: string): void {
    if (this.seen.has(file) || isInstalled(file) || isOurs(file) || !existsSync(file)) return;
    this.seen.add(file);
    const bytes = readFileSync(file);
    this.listener(file, bytes);
    if (!SCRIPT.test(file)) return;
    const text = bytes.toString();
    for (const [, , specifier] of text.matchAll(IMPORT)) {
      const imported = fileForImport(specifier, file);
      if (imported) this.add(imported);
    }
    for (const [, , folder = '.'] of text.matchAll(COMPUTED_IMPORT)) {
      this.addAllIn(resolve(dirname(file), folder));
    }
  }

  private addAllIn(folder: string): void {
    if (this.seen.has(folder) || isInstalled(folder) || !existsSync(folder)) return;
    this.seen.add(folder);
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      if (entry.name.startsWith('.')) continue;
      if (entry.isDirectory()) this.addAllIn(join(folder, entry.name));
      else if (SCRIPT.test(entry.name)) this.add(join(folder, entry.name));
    }
  }
}

function isInstalled(path: string): boolean {
  return path.split(sep).includes('node_modules');
}
