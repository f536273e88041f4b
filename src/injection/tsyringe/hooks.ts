// Extends tsyringe's container, so that every container is a scope.
//
// tsyringe has no hook for "this container is about to build that class". Its one way to a scoped
// class, a global registration, is copied into every child container, and it replaces a nested
// error by its text. So some methods of its prototype are wrapped. Each leaves a request that
// involves no scope and no wired class as it was.
import { warn } from '../../errors/warnings';
import { messageOf } from '../../errors/wiretrix-error';
import { getContainer } from '../../params/container/name-space';
import { ParamContainer } from '../../params/container/param-container';
import { Blueprint } from '../blueprint/blueprint';
import { untypedParam } from '../blueprint/constructor-params';
import { announceCopy } from '../copies';
import type { Constructor } from '../decorators/marks';
import { isKey } from '../keys';
import { awaitStartups, provide } from '../resolve/build';
import { findInSubsystem, resolveRequest } from '../resolve/request';
import { swapConstruction } from '../resolve/construction';
import {
  captiveError,
  checkProvided,
  currentPart,
  enter,
  isOurs,
  leave,
  pathError,
  requestFrom,
  singletonIn,
} from '../resolve/resolution';
import { builtInTokens, lazyValues } from '../resolve/request-slips';
import { buildSingleton, lendSingleton, startupsOf } from '../resolve/singletons';
import { coreIn, existingCore } from '../scope/core';
import { Scope, scopeOf } from '../scope/scope';
import { rootContainer, type Container, type Context, type Request, type Token } from './container';
import {
  holderOf,
  isDelayed,
  isSingleton,
  isTransient,
  lineage,
  type Delayed,
  type Internals,
} from './internals';

const shared = Object.getPrototypeOf(rootContainer) as Internals;
const plain = Object.defineProperties({}, Object.getOwnPropertyDescriptors(shared)) as Internals;

/** The last exception to leave one of our classes, which a plain class above must not reword. */
let passing: { error: unknown } | undefined;

function blueprintOf(token: unknown): Blueprint | undefined {
  const prototype = typeof token === 'function' && (token.prototype as object | undefined);
  return prototype ? Blueprint.of(prototype) : undefined;
}

builtInTokens.add(Scope).add(ParamContainer);

/** A scope's own objects, which are tokens but not classes to build. */
function ownObject(container: Container, token: unknown): unknown {
  if (token === ParamContainer) return getContainer();
  if (token !== Scope && !isKey(token)) return undefined;
  const singleton = singletonIn(container);
  if (singleton && singleton.holder !== singleton.asker) throw captiveError(token);
  return isKey(token) ? coreIn(container).channels.own(token) : scopeOf(container);
}

function constructPlain(container: Internals, target: Constructor, context: Context): unknown {
  enter(target, context);
  const construction = swapConstruction(undefined);
  try {
    const fault = isOurs() && untypedParam(target);
    if (fault) throw pathError('MISSING_TYPE_INFO', fault);
    const scope = isOurs() ? coreIn(container) : undefined;
    scope?.warnOf(blueprintOf(target)?.slips ?? []);
    const instance = plain.construct.call(container, target, context) as object;
    scope?.disposeAtEnd(instance);
    // Inside a scope, a plain child container is disposed of with it.
    if (
      container.disposables.size > 0 &&
      lineage(container).some((each) => each.parent && existingCore(each))
    ) {
      coreIn(container).keepInParents();
    }
    return instance;
  } finally {
    swapConstruction(construction);
    leave();
  }
}

/** A delayed class is looked up when it is first used, but from where it was asked for. */
function constructLater(container: Internals, target: Delayed, context: Context): object {
  const part = currentPart();
  part?.overrides?.asked.add(target.wrap());
  const proxy = target.createProxy((token) =>
    requestFrom(part, () =>
      part ? resolveRequest(container, { token }, undefined) : container.resolve(token, context),
    ),
  );
  lazyValues.add(proxy);
  return proxy;
}

const hooks: Partial<Internals> & ThisType<Internals> = {
  construct(target, context) {
    if (typeof target !== 'function') {
      if (!isOurs()) return plain.construct.call(this, target, context);
      if (isDelayed(target)) return constructLater(this, target, context);
      // tsyringe takes a provider whose value is undefined or null for a class.
      if ('useValue' in Object(target)) return (target as { useValue: unknown }).useValue;
      return plain.construct.call(this, target, context);
    }
    let own: unknown;
    try {
      const found = findInSubsystem(this, { token: target as Token });
      if (found) return found.value;
      const blueprint = blueprintOf(target);
      own =
        blueprint?.wiredAt || blueprint?.fault
          ? provide(blueprint, coreIn(singletonIn(this)?.holder ?? this), context)
          : ownObject(this, target);
    } catch (error) {
      passing = { error };
      throw error;
    }
    return own ?? constructPlain(this, target as Constructor, context);
  },

  resolve<T>(this: Internals, token: Token, context?: Context, isOptional?: boolean): T {
    if (typeof token === 'function')
      return plain.resolve.call(this, token, context, isOptional) as T;
    if (isOurs() && !isOptional) checkProvided(this, token);
    if (typeof token === 'object') return plain.resolve.call(this, token, context, isOptional) as T;
    enter(token, context);
    try {
      return plain.resolve.call(this, token, context, isOptional) as T;
    } finally {
      leave();
    }
  },

  resolveParams(context, target) {
    if (isOurs()) {
      return (param) => {
        const isRequest = typeof param === 'object' && param !== null && 'token' in param;
        return resolveRequest(this, (isRequest ? param : { token: param }) as Request, context);
      };
    }
    const resolveParam = plain.resolveParams.call(this, context, target);
    return (param, index) => {
      passing = undefined;
      try {
        return resolveParam(param, index);
      } catch (reworded) {
        const last = passing as { error: unknown } | undefined;
        const isOurError =
          last && messageOf(reworded).includes(messageOf(last.error).split('\n')[0]);
        throw isOurError ? last.error : reworded;
      }
    };
  },

  resolveRegistration(registration, context) {
    if (isTransient(registration) || (registration.instance && !isOurs()))
      return plain.resolveRegistration.call(this, registration, context);
    const resolve = (container: Container): unknown =>
      plain.resolveRegistration.call(container, registration, context);
    // What tsyringe keeps and hands out again cannot belong to one subsystem.
    if (!isSingleton(registration))
      return currentPart() ? requestFrom(undefined, () => resolve(this)) : resolve(this);
    let { instance } = registration;
    if (!instance) {
      const holder = holderOf(this, registration);
      const ours = isOurs() || blueprintOf(registration.provider.useClass)?.wiredAt;
      instance = buildSingleton(holder, this, () => resolve(ours ? holder : this));
    }
    if (isOurs()) {
      lendSingleton(instance, coreIn(this));
      awaitStartups(startupsOf(instance), coreIn(this));
    }
    return instance;
  },

  reset() {
    plain.reset.call(this);
    existingCore(this)?.reset();
  },

  clearInstances() {
    plain.clearInstances.call(this);
    existingCore(this)?.clear();
  },

  dispose() {
    return (this.parent && existingCore(this)?.dispose()) ?? plain.dispose.call(this);
  },
};

const needed = [
  ...Object.keys(hooks),
  'getRegistration',
  '_registry',
  'interceptors',
  'disposables',
];
const lacking = needed.filter((name) => !(name in rootContainer));
if (lacking.length > 0) {
  warn(
    'UNSUPPORTED_TSYRINGE',
    `The container of this tsyringe has no ${lacking.join(' or ')}, so scopes cannot work as they should. Install tsyringe 4.10.`,
  );
}
announceCopy();
Object.assign(shared, hooks);
