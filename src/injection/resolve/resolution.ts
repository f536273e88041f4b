// The request under way: its path, for errors, and the part or the singleton that it comes from.
// Resolving is synchronous, so one record serves the whole process.
import type { ErrorCode } from '../../errors/codes';
import { quote } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import { Blueprint } from '../blueprint/blueprint';
import type { Part } from '../scope/part';
import type { Container, Context, Token } from '../tsyringe/container';
import { registeredNames } from '../tsyringe/internals';

/** A singleton under construction. */
export interface PendingSingleton {
  /** The container that will hold it. */
  readonly holder: Container;
  /** The container that asked for it. */
  readonly asker: Container;
}

/** A constructor may ask for its own class a few times. This deep, it will never stop. */
const DEEPEST = 250;

const tokens: Token[] = [];
const contexts: Context[] = [];
let singleton: PendingSingleton | undefined;
let part: Part | undefined;
let ours = 0;

/** Whether the request has come through a scope or a wired class. Others are tsyringe's alone. */
export function isOurs(): boolean {
  return ours > 0;
}

/** Where in a subsystem the request comes from. */
export function currentPart(): Part | undefined {
  return part;
}

/** Returns the one before, which the caller must put back. */
export function swapPart(next: Part | undefined): Part | undefined {
  const before = part;
  part = next;
  return before;
}

/** Runs `action` as a request of ours, from that part or from outside all subsystems. */
export function requestFrom<T>(from: Part | undefined, action: () => T): T {
  const before = swapPart(from);
  ours++;
  try {
    return action();
  } finally {
    ours--;
    part = before;
  }
}

export function nameOf(token: unknown): string {
  if (typeof token === 'function') return token.name || 'an unnamed class';
  return typeof token === 'string' ? quote(token) : String(token);
}

/** The class whose dependencies are being resolved. */
export function askerName(): string {
  return nameOf(tokens.findLast((token) => typeof token === 'function'));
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

/** For something that is needed again while it is being built. */
export function cycleError(name: string, last: unknown, path = pathTo(last)): WiretrixError {
  return new WiretrixError(
    'DEPENDENCY_CYCLE',
    `${name} depends on itself: ${draw(path)}. Break the cycle with a signal or a wire, or with @inject(delay(() => Class)).`,
  );
}

/** Puts a token on the path. With `unique`, it cannot be needed while it is being built. */
export function enter(token: Token, context: Context, unique = false, checked = ours > 0): void {
  const earlier = checked || unique ? tokens.lastIndexOf(token) : -1;
  tokens.push(token);
  contexts.push(context);
  if (earlier < 0) return;
  const sameRequest = typeof token === 'function' && context && contexts[earlier] === context;
  if (!unique && !sameRequest && tokens.length <= DEEPEST) return;
  const path = pathTo();
  leave();
  const end = path.findIndex((each, i) => path.indexOf(each) < i);
  throw cycleError(nameOf(path[end]), token, path.slice(0, end + 1));
}

export function leave(): void {
  tokens.pop();
  contexts.pop();
}

/** As `enter`, for a wired class: from here on the request is ours. */
export function enterOurs(token: Token, context: Context): void {
  enter(token, context, false, true);
  ours++;
}

export function leaveOurs(): void {
  ours--;
  leave();
}

/** The singleton that would hold what `container` builds now. */
export function singletonIn(container: Container): PendingSingleton | undefined {
  return singleton && (container === singleton.holder || container === singleton.asker)
    ? singleton
    : undefined;
}

export function asSingleton<T>(holder: Container, asker: Container, build: () => T): T {
  const outer = singleton;
  const from = swapPart(undefined);
  singleton = { holder, asker: singletonIn(asker)?.asker ?? asker };
  try {
    return build();
  } finally {
    singleton = outer;
    part = from;
  }
}

export function captiveError(token: unknown): WiretrixError {
  return pathError(
    'CAPTIVE_DEPENDENCY',
    `A singleton cannot hold ${nameOf(token)}, which belongs to one scope. Give the singleton the lifetime "scoped" or "shared".`,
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
  if (singletonIn(container)?.asker.isRegistered(token, true)) throw captiveError(token);
  const shared = tokens.findLast(
    (each) =>
      typeof each === 'function' &&
      each.prototype !== undefined &&
      Blueprint.of(each.prototype as object).lifetime === 'shared',
  );
  const limit = shared
    ? ` ${nameOf(shared)} is shared, so it cannot see those of a child scope.`
    : '';
  const known = [...registeredNames(container), ...(part?.visibleNames() ?? [])];
  throw pathError(
    'UNKNOWN_TOKEN',
    `Nothing provides ${nameOf(token)}. Register it in the container, or give it in overrides.${limit}${didYouMean(String(token), known)}`,
    token,
  );
}
