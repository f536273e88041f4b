// Builds an instance of a wired class in a scope.
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { Blueprint } from '../blueprint/blueprint';
import { constructAs } from './claim';
import type { ConstructorParam, Request } from '../blueprint/constructor-params';
import { Member } from '../scope/member';
import {
  asSingleton,
  beginOurs,
  captiveError,
  captorIn,
  checkProvided,
  endOurs,
  enter,
  leave,
  nameOf,
  pathError,
} from './resolution';
import type { Scope } from '../scope/scope';
import type { Container, Context, Token } from '../tsyringe/container';

export type OverrideMap = ReadonlyMap<Token, unknown>;

/** The member whose constructor's arguments are being resolved. */
let consumer: Member | undefined;

/** The instance that a request gets: a new one, or the one that its lifetime shares. */
export function provide(blueprint: Blueprint, asker: Scope, context: Context): object {
  const captor = captorIn(asker.host);
  if (blueprint.lifetime === 'singleton') {
    const { top } = asker;
    return (
      top.shared.get(blueprint) ??
      asSingleton(top.host, asker.host, () => share(blueprint, top, context))
    );
  }
  if (asker.lifetimeOf(blueprint) === 'transient')
    return build(new Member(blueprint, asker, true), context);
  if (captor && (captor.holder !== captor.asker || asker === asker.top)) {
    throw captiveError(blueprint.original);
  }
  return asker.shared.get(blueprint) ?? share(blueprint, asker, context);
}

function share(blueprint: Blueprint, scope: Scope, context: Context): object {
  if (scope.unfinished.includes(blueprint)) enter(blueprint.original, context, true);
  scope.unfinished.push(blueprint);
  try {
    const instance = build(new Member(blueprint, scope, true), context);
    scope.shared.set(blueprint, instance);
    return instance;
  } finally {
    scope.unfinished.pop();
  }
}

export function build(member: Member, context: Context, overrides?: OverrideMap): object {
  const { blueprint, scope } = member;
  const outer = consumer;
  beginOurs();
  try {
    enter(blueprint.original, context);
    try {
      if (blueprint.fault) throw pathError('NOT_WIRED', blueprint.fault);
      if (overrides) checkOverrides(blueprint, overrides);
      consumer = member;
      const { params } = blueprint.constructorParams;
      for (const param of params) member.args.push(argument(member, param, context, overrides));
      consumer = undefined;
      member.wire(construct(member));
    } catch (error) {
      abandon(member);
      throw error;
    } finally {
      leave();
    }
  } finally {
    consumer = outer;
    endOurs();
  }
  scope.admit(member);
  if (member.lifetime === 'transient' && !captorIn(scope.host)) outer?.parts.push(member);
  return member.instance;
}

function construct(member: Member): object {
  const { original, views, name } = member.blueprint;
  try {
    return constructAs(member, original, member.args);
  } catch (cause) {
    if (views.length === 0 || !(cause instanceof TypeError) || !/\bundefined\b/.test(cause.message))
      throw cause;
    throw new WiretrixError(
      'NOT_WIRED',
      `Building ${name} failed: ${cause.message}. The view this.${String(views[0].property)} is not there until construction ends. To read parameters sooner, put @params on a constructor parameter; for an initial value, use @variable({ from }).`,
      { cause },
    );
  }
}

/** The transient parts of a failed instance go with it, unless a registration may have kept them. */
function abandon(member: Member): void {
  const { scope, blueprint, args, parts } = member;
  member.disconnect();
  scope.dismiss(member);
  for (const part of parts) {
    const request = blueprint.constructorParams.params[args.indexOf(part.instance)]?.request;
    if (request && !scope.host.isRegistered(request.token, true)) abandon(part);
  }
}

function argument(
  member: Member,
  { view, request, fault }: ConstructorParam,
  context: Context,
  overrides: OverrideMap | undefined,
): unknown {
  if (view) return member.createView(view);
  if (request && overrides?.has(request.token)) return overrides.get(request.token);
  const { host } = member.scope;
  if (fault && !(request && host.isRegistered(request.token, true))) {
    throw pathError('MISSING_TYPE_INFO', fault);
  }
  return request && resolveRequest(host, request, context);
}

/** What tsyringe does for one parameter, without putting its own error in place of the cause. */
export function resolveRequest(container: Container, request: Request, context: Context): unknown {
  const { token, multiple, isOptional, transform, transformArgs = [] } = request;
  if (multiple && !isOptional) checkProvided(container, token);
  const value = multiple
    ? container.resolveAll(token, undefined, isOptional)
    : container.resolve(token, context, isOptional);
  if (transform === undefined) return value;
  const transformer = container.resolve(transform) as { transform(...args: unknown[]): unknown };
  return transformer.transform(value, ...transformArgs);
}

function checkOverrides(blueprint: Blueprint, overrides: OverrideMap): void {
  const wanted = blueprint.constructorParams.params.flatMap(({ request }) =>
    request ? [request.token] : [],
  );
  for (const token of overrides.keys()) {
    if (wanted.includes(token)) continue;
    const plain = (each: unknown): string => (typeof each === 'string' ? each : nameOf(each));
    throw pathError(
      'UNKNOWN_TOKEN',
      `The constructor of ${blueprint.name} does not take ${nameOf(token)}, so overriding it would do nothing.${didYouMean(plain(token), wanted.map(plain))}`,
    );
  }
}
