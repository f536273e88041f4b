import { stripVTControlCharacters } from 'node:util';
import type * as Swc from '@swc/core';
import { messageOf, WiretrixError } from '../errors/wiretrix-error';
import { type DecoratorStyle, lowerAccessors, needsExperimental } from './decorators';
import { type ModuleCode, OWN_REQUIRE, toModuleCode } from './module-code';

/** One source file of a model, ready to run. */
export interface CompiledFile extends ModuleCode {
  /** As JSON. */
  readonly sourceMap?: string;
}

export const TYPESCRIPT = /\.[cm]?ts$/;

/**
 * Compiles TypeScript or JavaScript with settings of our own, so that a model means the same
 * whatever tsconfig.json, .swcrc or package.json lie around it. `shown` names the file in messages.
 */
export function compile(
  text: string,
  file: string,
  shown: string,
  style: DecoratorStyle,
): CompiledFile {
  try {
    if (file.endsWith('.json')) {
      JSON.parse(text);
      return toModuleCode(`module.exports = JSON.parse(${JSON.stringify(text)});`, true);
    }
    const source = text.replace(/^#!.*/, '');
    const tree = parse(source, file);
    const isStandard = style === 'standard' && !needsExperimental(tree);
    const { code, map } = transform(
      isStandard ? source : lowerAccessors(source, tree),
      file,
      isStandard,
    );
    return { ...toModuleCode(code, tree.type === 'Script'), sourceMap: map };
  } catch (cause) {
    const report = stripVTControlCharacters(messageOf(cause)).replace(/\s*Caused by:[^]*/, '');
    throw new WiretrixError(
      'INVALID_MODEL',
      `${shown} has a syntax error:\n${report.replaceAll(file, shown).replace(/^\n+/, '')}`,
      { cause },
    );
  }
}

function swc(): typeof Swc {
  return require('@swc/core') as typeof Swc;
}

function parserFor(file: string): Swc.ParserConfig {
  return TYPESCRIPT.test(file)
    ? { syntax: 'typescript', decorators: true }
    : { syntax: 'ecmascript', decorators: true, decoratorsBeforeExport: true, autoAccessors: true };
}

function parse(text: string, file: string): { type?: string } {
  const options = { ...parserFor(file), isModule: 'unknown' };
  try {
    return swc().parseSync(text, options);
  } catch {
    // The transform reports the fault, with the file's name.
    return {};
  }
}

function transform(text: string, file: string, isStandard: boolean): Swc.Output {
  return swc().transformSync(text, {
    filename: file,
    swcrc: false,
    configFile: false,
    isModule: 'unknown',
    sourceMaps: true,
    inputSourceMap: false,
    inlineSourcesContent: true,
    module: { type: 'commonjs', ignoreDynamic: true, preserveImportMeta: true },
    jsc: {
      target: 'es2022',
      parser: parserFor(file),
      // Classes are known by their names: in dotkeys, and in messages.
      keepClassNames: true,
      preserveAllComments: false,
      transform: {
        ...(isStandard
          ? { decoratorVersion: '2023-11' }
          : { legacyDecorator: true, decoratorMetadata: true }),
        // A field's initializer can then read a constructor's parameter property.
        useDefineForClassFields: !TYPESCRIPT.test(file),
        optimizer: { simplify: false, globals: { vars: { require: OWN_REQUIRE }, envs: [] } },
      },
    },
  });
}
