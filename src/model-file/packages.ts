import { fileURLToPath } from 'node:url';
import { isModuleNamespaceObject } from 'node:util/types';
import { type Exports, liveView } from './exports';
import type { PackageTarget } from './model-imports';

/** The packages of one model. Node loads them; this only hands them to compiled code. */
export class Packages {
  private readonly imported = new Map<string | undefined, Exports>();

  /** `onImport` is told each file at which Node's loader of ES modules is about to start. */
  constructor(private readonly onImport?: (file: string) => void) {}

  async import(target: PackageTarget): Promise<Exports> {
    const { id, url } = target;
    if (url === undefined) return this.importNow(target);
    if (!this.imported.has(url)) {
      try {
        const namespace = await this.importUrl(url);
        // CommonJS gives all that it exports, and not only the names that Node can see in its text.
        const script = url.startsWith('file:') ? require.cache[fileURLToPath(url)] : undefined;
        this.imported.set(url, forImport(script?.loaded ? script.exports : namespace));
      } catch (error) {
        this.imported.set(url, instead(id, error));
      }
    }
    return this.imported.get(url)!;
  }

  /** Node's own `import()`. */
  importUrl(url: string, options?: ImportCallOptions): Promise<unknown> {
    if (url.startsWith('file:')) this.onImport?.(fileURLToPath(url));
    return import(url, options);
  }

  /** For an ES module that was itself required, and so cannot wait. */
  importNow({ id, url }: PackageTarget): Exports {
    try {
      return this.imported.get(url) ?? forImport(require(url ? fileURLToPath(url) : id!));
    } catch (error) {
      return instead(url && id, error);
    }
  }

  require(target: PackageTarget): unknown {
    return target.id === undefined ? this.importNow(target).exports : require(target.id);
  }
}

function forImport(exports: unknown): Exports {
  return { exports: isModuleNamespaceObject(exports) ? liveView(exports as object) : exports };
}

/** Some packages offer `import` a build that only a bundler can load, beside one that works. */
function instead(id: string | undefined, error: unknown): Exports {
  try {
    if (id !== undefined) return forImport(require(id));
  } catch {
    // The first fault is the one to report.
  }
  throw error;
}
