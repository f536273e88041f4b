import { Console } from 'node:console';
import { inspect } from 'node:util';
import { setFallbackHandler } from '../errors/warnings';
import { WiretrixError } from '../errors/wiretrix-error';
import { EXIT } from './exit-status';

const printed = new Set<string>();
let isStrict = false;

/** Prints a result, on standard output. */
export function print(text: string): void {
  process.stdout.write(text.endsWith('\n') ? text : `${text}\n`);
}

/** Prints progress or a remark, on standard error. */
export function tell(text: string): void {
  process.stderr.write(`${text}\n`);
}

/** Makes the library's warnings the command's own. */
export function takeWarnings({ strict = false }: { strict?: boolean }): void {
  isStrict = strict;
  setFallbackHandler(({ message }) => warn(message));
  // The status holds even where the model's code catches what `warn` throws.
  process.on('exit', () => {
    if (strict && printed.size > 0) process.exitCode = EXIT.wrongInput;
  });
}

/** Prints a warning once, on standard error. Under `--strict` it then ends the command. */
export function warn(text: string): void {
  if (!printed.has(text)) tell(`warning: ${text}`);
  printed.add(text);
  if (isStrict) throw new WiretrixError('INVALID_MODEL', '--strict allows no warning.');
}

/** Our own errors say all in their message. An exception of the user's code needs its stack. */
export function tellError(thrown: unknown): void {
  if (!(thrown instanceof WiretrixError)) return tell(inspect(thrown));
  tell(`error: ${thrown.message}`);
  const cause = usersCause(thrown);
  if (cause !== undefined) tell(inspect(cause));
}

function usersCause({ cause, code }: WiretrixError): unknown {
  if (cause instanceof WiretrixError) return usersCause(cause);
  // The cause of these is the system's or a library's, and the message has put it in words.
  const explained = /^(FILE_|RESULTS_|REDIS_|MISSING_PACKAGE|INVALID_MODEL)/.test(code);
  return explained ? undefined : cause;
}

/** A reader that has seen enough, as `head` has, is no fault: the files are still written. */
export function tolerateClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
    });
  }
}

/** Sends a model's own `console.log` to standard error, where a program is to read the results. */
export function keepConsoleOffResults(): void {
  globalThis.console = new Console(process.stderr);
}
