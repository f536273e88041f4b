import { checkOptions } from '../../errors/check-options';
import { show } from '../../errors/show';
import type { WarningHandler } from '../../errors/warnings';
import { WiretrixError } from '../../errors/wiretrix-error';
import { ParamContainer, type ParamValues } from '../../params/container/param-container';
import { Blueprint } from '../blueprint/blueprint';
import '../tsyringe/hooks';
import type { Constructor } from '../decorators/marks';
import { Member } from './member';
import { listOverrides, type Overrides } from './overrides';
import { Scope, scopeOf } from './scope';
import { rootContainer, type DependencyContainer } from '../tsyringe/container';

export interface ScopeOptions {
  /** A `ParamContainer`, used as it is, or plain values. Default: the parent's. */
  params?: ParamValues;
  /** Classes to resolve at once, in order. The scope then has one instance of each. */
  partials?: readonly Constructor[];
  /** `[token, value]` pairs: that value is injected for that token. */
  overrides?: Overrides;
  /** Default: tsyringe's global container. */
  parent?: Scope | DependencyContainer;
  /** Takes the warnings of this scope and those below it. Default: the parent's, or the console. */
  onWarning?: WarningHandler;
}

/**
 * Makes a scope: one model, with its own parameters, signals and `Solver`.
 *
 * @example
 * const scope = createScope({ params: { Ball: { gravity: 9.81 } }, partials: [Ball] });
 * scope.resolve(Solver).solve({ to: 3 });
 */
export function createScope(options: ScopeOptions = {}): Scope {
  checkOptions('createScope', options, ['params', 'partials', 'overrides', 'parent', 'onWarning']);
  const partials = checkPartials(options.partials);
  const scope = openScope(options, false);
  try {
    for (const type of partials) scope.listed.push(Blueprint.of(type.prototype as object));
    for (const type of partials) checkJoined(scope, type, scope.resolve(type));
  } catch (error) {
    scope.discard();
    throw error;
  }
  return scope;
}

/** A scope with its parameters and overrides, in which nothing has been built yet. */
export function openScope(
  { params, overrides, onWarning, parent = rootContainer }: ScopeOptions,
  isolated: boolean,
): Scope {
  const above = parent instanceof Scope ? parent : scopeOf(parent);
  above.checkOpen();
  const pairs = overrides === undefined ? [] : listOverrides(overrides);
  const own =
    params === undefined || params instanceof ParamContainer
      ? undefined
      : new ParamContainer(params);
  const host = above.host.createChildContainer();
  // Factories, since tsyringe takes a null value for none, and clearInstances() drops values.
  if (params) host.register(ParamContainer, { useFactory: () => own ?? params });
  for (const [token, value] of pairs) host.register(token, { useFactory: () => value });
  const scope = new Scope(host, own, isolated);
  if (onWarning) scope.onWarning = onWarning;
  return scope;
}

function checkPartials(partials: readonly Constructor[] = []): readonly Constructor[] {
  for (const type of Array.isArray(partials) ? (partials as unknown[]) : [undefined]) {
    if (typeof type !== 'function' || !type.prototype) {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `The option partials is a list of classes, such as [Ball], but ${Array.isArray(partials) ? `holds ${show(type)}` : `is ${show(partials)}`}.`,
      );
    }
    const { prototype, role, name } = Blueprint.of(type.prototype as object);
    if (!role && 'step' in prototype) {
      throw new WiretrixError(
        'NOT_WIRED',
        `${name} is listed in partials and has a step method, but is not a partial, so the Solver would leave it out. Put @partial() on the class.`,
      );
    }
  }
  return partials;
}

/** A value that stands in for a partial is only injected, and the model would run without it. */
function checkJoined(scope: Scope, type: Constructor, instance: unknown): void {
  if (!Blueprint.of(type.prototype as object).role) return;
  const member = Member.of(Object(instance) as object);
  if (member?.resolved && member.scope === scope) return;
  throw new WiretrixError(
    'INVALID_ARGUMENT',
    `${type.name} is listed in partials, but is overridden by something that this scope did not build, which the Solver would leave out. List the other class in its place, or pass the instance to solver.connect().`,
  );
}
