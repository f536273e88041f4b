import type * as Yaml from 'yaml';
import type { WiretrixError } from '../../errors/wiretrix-error';
import { invalidFile } from '../file-errors';
import { LIMITS, tooDeep } from '../limits';
import { checkSize } from './size';

/** Says where an offset into the text stands: `params.yml:3`. For -1, it names the whole file. */
export type Locate = (offset: number) => string;

export function loadYaml(): typeof Yaml {
  return require('yaml') as typeof Yaml;
}

export function isEmpty(node: Yaml.ParsedNode): boolean {
  return node.range[0] === node.range[1];
}

/** The nodes of the one document in `text`, with every scalar still text and no alias followed. */
export function parseDocument(text: string, locate: Locate): Yaml.ParsedNode | null {
  const yaml = loadYaml();
  checkSize(text, locate(-1), yaml);
  let failure: WiretrixError | undefined;
  const fail = (offset: number, code: string, message: string): never => {
    throw (failure ??= invalidFile(locate(offset), explain(text, offset, code, message)));
  };
  // The library's check for repeated keys takes quadratic time, so the tree builder has its own.
  const composer = new yaml.Composer({ schema: 'failsafe', uniqueKeys: false, merge: false });
  stopAtFirstError(composer, fail);
  let contents: Yaml.ParsedNode | null = null;
  for (const document of composer.compose(tokens(text, locate, fail))) {
    for (const { pos, code, message } of document.errors) fail(pos[0], code, message);
    const node = document.contents;
    if (!node || isEmpty(node)) continue;
    if (contents) {
      throw invalidFile(
        locate(document.range[0]),
        'the file has several documents. Remove the "---" between them, or make a file of each.',
      );
    }
    contents = node;
  }
  return contents;
}

type Fail = (offset: number, code: string, message: string) => never;

/** Left alone, the composer makes an `Error` for each fault, of which a file may have millions. */
function stopAtFirstError(composer: Yaml.Composer, fail: Fail): void {
  type Source = number | number[] | { offset: number };
  const onError = (source: Source, code: string, message: string, warning?: boolean): void => {
    if (warning) return;
    if (Array.isArray(source)) fail(source[0], code, message);
    else fail(typeof source === 'number' ? source : source.offset, code, message);
  };
  Object.assign(composer, { onError });
}

/** Feeds the parser by hand, to stop deep nesting before it overflows the stack. */
function* tokens(text: string, locate: Locate, fail: Fail): Generator<Yaml.CST.Token> {
  const { CST, Lexer, Parser } = loadYaml();
  const parser = new Parser();
  let previous = '';
  for (const lexeme of new Lexer().lex(text)) {
    if (previous === '\n' && (lexeme === '\n' || lexeme[0] === '#')) {
      // The parser would keep a token for each empty line and comment.
      parser.offset += lexeme.length;
      continue;
    }
    previous = previous === CST.SCALAR ? '' : lexeme;
    for (const token of parser.next(lexeme)) {
      if (token.type === 'error') fail(token.offset, '', `${token.message}: ${token.source}`);
      yield token;
    }
    // The stack also holds the document and the current scalar.
    if (parser.stack.length > LIMITS.yamlLevels + 2) throw tooDeep(locate(parser.offset));
  }
  yield* parser.end();
}

/** Names the usual slips in plain words, and else passes on what the library says. */
function explain(text: string, offset: number, code: string, message: string): string {
  const start = text.lastIndexOf('\n', offset - 1) + 1;
  const [before, after] = [text.slice(start, offset), /.*/.exec(text.slice(offset))![0]];
  const line = before + after;
  if (code === 'TAB_AS_INDENT' || (/^ *\t/.test(line) && /indent|column|implicit/i.test(message))) {
    return 'this line is indented with tabs. YAML takes only spaces there.';
  }
  if (/^\s*,\s*(#|$)/.test(after) && /[\]}"']$/.test(before.trimEnd())) {
    return 'there is a comma at the end of this line. Outside [ ] and { }, YAML takes none: remove it.';
  }
  if (line.startsWith('```')) return 'this line is a Markdown code fence. Remove both fences.';
  if (/^\s*\/[/*]/.test(line))
    return 'this line looks like a comment. Remove it, or start it with #.';
  if (code === 'BAD_DQ_ESCAPE') {
    return `${message}. Put text with backslashes in single quotes, or double each backslash.`;
  }
  if (/\u00a0/.test(line)) return 'this line has a no-break space in it. Use ordinary spaces.';
  const advice = /implicit|compact|column/i.test(message)
    ? ' Check the indentation here and on the next line, and that a colon and a space follow each key.'
    : '';
  return `${message.slice(0, 200)}.${advice}`;
}
