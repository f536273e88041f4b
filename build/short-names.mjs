// Gives short names to the members of internal classes, which a user's minifier cannot do safely.
// It goes by name alone, so a name stays wherever there is a doubt.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { minifySync, parseSync, Visitor } from 'rolldown/utils';
import { MODULES, nameOf } from './sources.mjs';

/** These folders use no package, and users extend none of their classes. */
const INWARD = /^(numerics|solver\/(model|checks|solve))\//;
const NOT_FOR_BROWSERS = /^(cli|sweep|model-file)\//;

const parse = (file) => parseSync(file, readFileSync(file, 'utf8')).program;

/** The names of the members of JavaScript's own objects. */
function builtInNames() {
  const folder = dirname(createRequire(import.meta.url).resolve('typescript'));
  return readdirSync(folder)
    .filter((name) => /^lib\.(es|decorators)/.test(name))
    .map((name) => readFileSync(join(folder, name), 'utf8'))
    .flatMap((text) => [...text.matchAll(/^ +(?:readonly )?(\w+)\??[(:<]/gm)].map((m) => m[1]));
}

/** The modules from which the main entry exports. */
function publicModules() {
  return parse('src/index.ts')
    .body.filter(({ source }) => source)
    .map(({ source }) => resolve('src', `${source.value}.ts`));
}

/** Each name that may be changed, with its new one. */
export function shortNames() {
  const members = new Set();
  const kept = new Set(builtInNames());
  const uses = new Map();
  const outward = publicModules();
  const keepKey = ({ key }) => kept.add(key.name);
  const keepWords = (text) => text.match(/\w+/g)?.forEach((word) => kept.add(word));
  for (const file of MODULES.filter((each) => !NOT_FOR_BROWSERS.test(nameOf(each)))) {
    const inward = INWARD.test(nameOf(file)) && !outward.includes(file);
    const use = ({ name }) => (inward ? uses.set(name, (uses.get(name) ?? 0) + 1) : kept.add(name));
    const declare = ({ name }) => (inward ? members : kept).add(name);
    const program = parse(file);
    new Visitor({
      // A string may be a key or generated code, and a type may describe what a user sees.
      Literal: ({ value }) => typeof value === 'string' && keepWords(value),
      TemplateElement: ({ value }) => keepWords(value.cooked),
      TSPropertySignature: keepKey,
      TSMethodSignature: keepKey,
      MemberExpression: ({ property, computed }) => computed || use(property),
      Property: ({ key, computed }) => computed || use(key),
      MethodDefinition: ({ key }) => declare(key),
      PropertyDefinition: ({ key }) => declare(key),
      TSParameterProperty: ({ parameter }) => declare(parameter.left ?? parameter),
    }).visit({ ...program, body: program.body.filter(({ source }) => !source) });
  }
  const letters = [...'etnrisoaculhfdpmgyvbwxkjqzTSEMACPRNIOFDLVWBUGHKJQXYZ'];
  const free = ['', ...letters]
    .flatMap((second) => letters.map((first) => first + second))
    .filter((name) => !kept.has(name) && !uses.has(name) && !members.has(name));
  const names = [...members].filter((name) => uses.has(name) && !kept.has(name) && name.length > 2);
  names.sort((a, b) => uses.get(b) - uses.get(a));
  return Object.fromEntries(names.map((name, i) => [name, free[i]]));
}

export function withShortNames() {
  const cache = shortNames();
  const mangleProps = { include: new RegExp(`^(${Object.keys(cache).join('|')})$`), cache };
  const options = { compress: false, mangle: false, codegen: { removeWhitespace: false } };
  return {
    name: 'short-names',
    renderChunk(text, { fileName }) {
      if (!INWARD.test(fileName)) return null;
      const { code, map, errors } = minifySync(fileName, text, {
        ...options,
        mangleProps,
        module: true,
        sourcemap: true,
      });
      return errors.length > 0 ? this.error(errors[0].message) : { code, map };
    },
  };
}
