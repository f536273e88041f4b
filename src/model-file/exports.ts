// What one module gets to see of another's exports. swc's code takes an object for an ES module if
// it has `__esModule`, and otherwise copies its values once.

/** In a box, so that a promise does not mistake exports with a `then` for another promise. */
export interface Exports {
  readonly exports: unknown;
}

/** An ES module whose exports follow those of `source`, as bindings do. */
export function liveView(
  source: object,
  read = (name: string): unknown => Reflect.get(source, name),
): object {
  const view = Object.defineProperty({}, '__esModule', { value: true });
  for (const name of Object.keys(source)) {
    if (name === '__esModule') continue;
    Object.defineProperty(view, name, { get: () => read(name), enumerable: true });
  }
  return view;
}

/**
 * The exports of a module in an import cycle. Decorator metadata reads a class there before it is
 * declared, and must find `undefined`, as it does under tsc, and not an exception.
 */
export function unfinished(exports: unknown): unknown {
  if (!isEsModule(exports)) return exports;
  const view = liveView(exports, (name) => {
    try {
      return Reflect.get(exports, name);
    } catch {
      return undefined;
    }
  });
  // `export *` adds its names later.
  return Object.setPrototypeOf(view, exports);
}

/** As in Node, the default import of a package that has no default export is the whole of it. */
export function withDefault(exports: unknown): unknown {
  if (!isEsModule(exports) || 'default' in exports) return exports;
  return Object.create(exports, { default: { value: exports } });
}

/** What `import()` gives. */
export function asNamespace(exports: unknown): unknown {
  if (isEsModule(exports)) return exports;
  const names = typeof exports === 'string' ? {} : (exports as object);
  return { ...names, default: exports };
}

/** The first of `names` that is not exported. */
export function missingExport(exports: unknown, names: readonly string[]): string | undefined {
  return names.find(
    (name) => !(name in Object(exports)) && (name !== 'default' || isEsModule(exports)),
  );
}

function isEsModule(exports: unknown): exports is object {
  return '__esModule' in Object(exports);
}
