// The request under way: its path, for errors, and the singleton that is being built, if any.
// Resolving is synchronous, so one record serves the whole process.
import type { ErrorCode } from '../../errors/codes';
import { quote } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import { lineage, type Container, type Context, type Token } from '../tsyringe/container';

/** A singleton under construction. */
export interface Captor {
  /** The container that will hold it. */
  readonly holder: Container;
  /** The container that asked for it. */
  readonly asker: Container;
}

/** A constructor may ask for its own class a few times. This deep, it will never stop. */
const DEEPEST = 250;

const tokens: Token[] = [];
const contexts: Context[] = [];
let captor: Captor | undefined;
let ours = 0;

/** Whether the request has come through a scope or a wired class. Others are tsyringe's alone. */
export function isOurs(): boolean {
  return ours > 0;
}

export function beginOurs(): void {
  ours++;
}

export function endOurs(): void {
  ours--;
}

export function nameOf(token: unknown): string {
  if (typeof token === 'function') return token.name || 'an unnamed class';
  return typeof token === 'string' ? quote(token) : String(token);
}

/** The tokens so far, less each name that only stands for the class after it. */
function pathTo(...last: unknown[]): unknown[] {
  const path: unknown[] = [...tokens, ...last];
  const isAlias = (token: unknown, i: number): boolean =>
    typeof token !== 'function' && contexts[i] !== undefined && contexts[i] === contexts[i + 1];
  return path.filter((token, i) => !isAlias(token, i));
}

function draw(path: readonly unknown[]): string {
  return path.map(nameOf).join(' -> ');
}

/** An error that ends with the way to its cause; `last` is a token not yet on the path. */
export function pathError(code: ErrorCode, message: string, ...last: unknown[]): WiretrixError {
  return new WiretrixError(code, `${message} Resolution path: ${draw(pathTo(...last))}.`);
}

/** Puts a token on the path. With `unique`, it cannot be needed while it is being built. */
export function enter(token: Token, context: Context, unique = false): void {
  const earlier = ours > 0 ? tokens.lastIndexOf(token) : -1;
  tokens.push(token);
  contexts.push(context);
  if (earlier < 0) return;
  const sameRequest = typeof token === 'function' && context && contexts[earlier] === context;
  if (!unique && !sameRequest && tokens.length <= DEEPEST) return;
  const path = pathTo();
  leave();
  const end = path.findIndex((each, i) => path.indexOf(each) < i);
  throw new WiretrixError(
    'DEPENDENCY_CYCLE',
    `${nameOf(path[end])} depends on itself: ${draw(path.slice(0, end + 1))}. Break the cycle with a signal or a wire, or with @inject(delay(() => Class)).`,
  );
}

export function leave(): void {
  tokens.pop();
  contexts.pop();
}

/** The singleton that would hold what `container` builds now. */
export function captorIn(container: Container): Captor | undefined {
  return captor && (container === captor.holder || container === captor.asker) ? captor : undefined;
}

export function asSingleton<T>(holder: Container, asker: Container, build: () => T): T {
  const outer = captor;
  captor = { holder, asker: captorIn(asker)?.asker ?? asker };
  try {
    return build();
  } finally {
    captor = outer;
  }
}

export function captiveError(token: unknown): WiretrixError {
  return pathError(
    'CAPTIVE_DEPENDENCY',
    `A singleton cannot hold ${nameOf(token)}, which belongs to one scope. Give the singleton the lifetime "scoped".`,
    token,
  );
}

/** Refuses a string or a symbol that nothing provides. */
export function checkProvided(container: Container, token: Token): void {
  if (token === undefined) {
    throw pathError(
      'UNKNOWN_TOKEN',
      'A token is undefined. If two files import each other, use @inject(delay(() => Class)).',
      token,
    );
  }
  if (
    (typeof token !== 'string' && typeof token !== 'symbol') ||
    container.isRegistered(token, true)
  )
    return;
  if (captorIn(container)?.asker.isRegistered(token, true)) throw captiveError(token);
  const known = lineage(container)
    .flatMap((each) => [...each._registry.entries()])
    .flatMap(([other, registered]) =>
      typeof other === 'string' && registered.length ? [other] : [],
    );
  throw pathError(
    'UNKNOWN_TOKEN',
    `Nothing provides ${nameOf(token)}. Register it in the container, or give it in overrides.${didYouMean(String(token), known)}`,
    token,
  );
}
