import { checkOptions, wrongOption } from '../../errors/check-options';
import { checkParams } from '../../params/checks';
import { nameOf, pathError } from '../resolve/resolution';
import type { AnyToken, Token } from '../tsyringe/container';
import { disposablesOf, lineage, unregister } from '../tsyringe/internals';
import { openScope, resolvePartials, SCOPE_OPTIONS, type ScopeOptions } from './create-scope';
import { disposableOf } from './disposal';
import { overrideIn, pairsIn } from './overrides';
import { coreOf, type Scope } from './scope';

type Factory = (scope: Scope) => unknown;

/** `[token, factory]` pairs: what the factory returns, once awaited, is injected for that token. */
export type Factories = Iterable<readonly [AnyToken<unknown>, Factory]>;

export interface StartOptions extends ScopeOptions {
  /** Awaited in order, before `partials` are built. The scope disposes of what they make. */
  factories?: Factories;
}

/**
 * Makes a scope as `createScope` does, but first awaits its `factories`, and last starts it. If any
 * of that fails, all that was made is disposed of.
 *
 * @example
 * await using app = await startScope({ factories: [['prices', loadPrices]], partials: [Database] });
 */
export async function startScope(options: StartOptions = {}): Promise<Scope> {
  const scope = await prepareScope(options);
  await scope.start();
  const core = coreOf(scope);
  try {
    if (options.params) checkParams(core.params, core.onWarning);
  } catch (error) {
    await core.discard();
    throw error;
  }
  return scope;
}

/** `startScope` without the start, for a caller that has more to build first. */
export async function prepareScope(options: StartOptions): Promise<Scope> {
  checkOptions('startScope', options, [...SCOPE_OPTIONS, 'factories']);
  const factories = listFactories(options.factories ?? []);
  const scope = openScope(options);
  try {
    if (factories.length > 0) await runFactories(scope, factories);
    resolvePartials(scope, options.partials);
  } catch (error) {
    await coreOf(scope).discard();
    throw error;
  }
  return scope;
}

function listFactories(factories: Factories): (readonly [Token, Factory])[] {
  const pairs = pairsIn(factories);
  if (pairs?.every(([, make]) => typeof make === 'function')) return pairs as [Token, Factory][];
  const wanted = 'a list of [token, function] pairs, such as [["prices", loadPrices]]';
  throw wrongOption('startScope', 'factories', wanted, factories);
}

async function runFactories(scope: Scope, all: (readonly [Token, Factory])[]): Promise<void> {
  const { container } = scope;
  const factories = all.filter(([token]) => !overrideIn(container, token));
  // Otherwise a class that is asked for too soon would be built bare.
  for (const [token] of factories) container.register(token, { useFactory: () => tooSoon(token) });
  const waiting = new Set(factories.map(([token]) => token));
  for (const [token, make] of factories) {
    if (waiting.delete(token)) unregister(container, token);
    const value: unknown = await make(scope);
    const disposable = disposableOf(value);
    if (disposable && !lineage(container).some((each) => disposablesOf(each).has(disposable)))
      coreOf(scope).disposeAtEnd(value);
    container.register(token, { useFactory: () => value });
  }
  // A factory may have started what it needs, but the start of the scope is still to come.
  coreOf(scope).started = false;
}

function tooSoon(token: Token): never {
  const message = `${nameOf(token)} is needed before its factory has run. Put it earlier in factories.`;
  throw pathError('UNKNOWN_TOKEN', message);
}
