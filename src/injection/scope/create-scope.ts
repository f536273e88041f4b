import { checkOptions, wrongOption } from '../../errors/check-options';
import { show } from '../../errors/show';
import type { WarningHandler } from '../../errors/warnings';
import { WiretrixError } from '../../errors/wiretrix-error';
import { ParamContainer, type ParamValues } from '../../params/container/param-container';
import { Blueprint } from '../blueprint/blueprint';
import '../tsyringe/hooks';
import type { Constructor } from '../decorators/marks';
import { otherCopyNote } from '../copies';
import { Component } from './component';
import { coreIn, ScopeCore } from './core';
import { listOverrides, Override, type Overrides } from './overrides';
import { coreOf, Scope, scopeOf } from './scope';
import { rootContainer, type DependencyContainer } from '../tsyringe/container';

export interface ScopeOptions {
  /** A `ParamContainer`, used as it is, or plain values. Default: the parent's. */
  params?: ParamValues;
  /** Partials, subsystems, listeners and services to resolve at once, in order: one of each. */
  partials?: readonly Constructor[];
  /** `[token, value]` pairs: that value is injected for that token. */
  overrides?: Overrides;
  /** Default: tsyringe's global container. */
  parent?: Scope | DependencyContainer;
  /** Takes the warnings of this scope and those below it. Default: the parent's, or the console. */
  onWarning?: WarningHandler;
}

export const SCOPE_OPTIONS = ['params', 'partials', 'overrides', 'parent', 'onWarning'];

/**
 * Makes a scope: one model, with its own parameters, signals and `Solver`.
 *
 * @example
 * const scope = createScope({ params: { Ball: { gravity: 9.81 } }, partials: [Ball] });
 * scope.resolve(Solver).solve({ to: 3 });
 */
export function createScope(options: ScopeOptions = {}): Scope {
  checkOptions('createScope', options, SCOPE_OPTIONS);
  const scope = openScope(options);
  try {
    resolvePartials(scope, options.partials);
  } catch (error) {
    void coreOf(scope).discard();
    throw error;
  }
  return scope;
}

/**
 * A scope in which nothing has been built yet. With a `subject`, it is one for a test of that class,
 * and has its own singletons.
 */
export function openScope(
  { params, partials, overrides, onWarning, parent = rootContainer }: ScopeOptions,
  subject?: Constructor,
): Scope {
  const listed = checkPartials(partials).map((type) => Blueprint.of(type.prototype as object));
  if (onWarning !== undefined && typeof onWarning !== 'function')
    throw wrongOption('a scope', 'onWarning', 'a function', onWarning);
  const above = parent instanceof Scope ? coreOf(parent) : coreIn(parent);
  above.checkOpen();
  const pairs = overrides === undefined ? [] : listOverrides(overrides);
  const ownsParams = params !== undefined && !(params instanceof ParamContainer);
  const core = new ScopeCore(above.host.createChildContainer(), {
    params: ownsParams ? new ParamContainer(params) : params,
    ownsParams,
    onWarning,
    subject: subject && Blueprint.of(Object(subject.prototype) as object),
  });
  for (const [token, value] of pairs) core.host.register(token, new Override(value));
  core.listed.push(...listed);
  return scopeOf(core.host);
}

export function resolvePartials(scope: Scope, partials: readonly Constructor[] = []): void {
  for (const type of partials) checkJoined(coreOf(scope), type, scope.resolve(type));
}

function checkPartials(partials: readonly Constructor[] = []): readonly Constructor[] {
  for (const type of Array.isArray(partials) ? (partials as unknown[]) : [undefined]) {
    if (typeof type !== 'function' || !type.prototype) {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `The option partials is a list of classes, such as [Ball], but ${Array.isArray(partials) ? `holds ${show(type)}` : `is ${show(partials)}`}.`,
      );
    }
    const { prototype, role, name, chain } = Blueprint.of(type.prototype as object);
    if (!role && 'step' in prototype) {
      throw new WiretrixError(
        'NOT_WIRED',
        `${name} is listed in partials and has a step method, but is not a partial, so the Solver would leave it out. ${otherCopyNote(chain) ?? 'Put @partial() on the class.'}`,
      );
    }
  }
  return partials;
}

/** A value that stands in for a partial is only injected, and the model would run without it. */
function checkJoined(scope: ScopeCore, type: Constructor, instance: unknown): void {
  if (!Blueprint.of(type.prototype as object).role) return;
  const component = Component.of(Object(instance) as object);
  if (component?.resolved && component.scope === scope) return;
  throw new WiretrixError(
    'INVALID_ARGUMENT',
    `${type.name} is listed in partials, but is overridden by something that this scope did not build, which the Solver would leave out. List the other class in its place, or pass the instance to solver.connect().`,
  );
}
