// Extends tsyringe's container, so that every container is a scope.
//
// tsyringe has no hook for "this container is about to build that class". Its one way to a scoped
// class, a global registration, is copied into every child container, and it replaces a nested
// error by its text. So some methods of its prototype are wrapped. Each leaves a request that
// involves no scope and no wired class as it was.
import { messageOf } from '../../errors/wiretrix-error';
import { getContainer } from '../../params/container/name-space';
import { ParamContainer } from '../../params/container/param-container';
import { Blueprint } from '../blueprint/blueprint';
import { provide, resolveRequest } from '../resolve/build';
import { untypedParam, type Request } from '../blueprint/constructor-params';
import { isKey } from '../keys';
import type { Constructor } from '../decorators/marks';
import {
  asSingleton,
  captiveError,
  captorIn,
  checkProvided,
  enter,
  isOurs,
  leave,
  pathError,
} from '../resolve/resolution';
import { existingScope, Scope, scopeOf } from '../scope/scope';
import {
  isSingleton,
  lineage,
  rootContainer,
  type Container,
  type Context,
  type InjectionToken,
  type Registration,
} from './container';

const shared = Object.getPrototypeOf(rootContainer) as Container;
const plain = Object.defineProperties({}, Object.getOwnPropertyDescriptors(shared)) as Container;

/** The last exception to leave one of our classes, which a plain class above must not reword. */
let passing: { error: unknown } | undefined;

function blueprintOf(token: unknown): Blueprint | undefined {
  const prototype = typeof token === 'function' && (token.prototype as object | undefined);
  const blueprint = prototype ? Blueprint.of(prototype) : undefined;
  return blueprint?.wiredAt || blueprint?.fault ? blueprint : undefined;
}

/** A scope's own objects, which are tokens but not classes to build. */
function ownObject(container: Container, token: unknown): unknown {
  if (token === ParamContainer) return getContainer();
  if (token !== Scope && !isKey(token)) return undefined;
  const captor = captorIn(container);
  if (captor && captor.holder !== captor.asker) throw captiveError(token);
  const scope = scopeOf(container);
  return isKey(token) ? scope.ownChannel(token) : scope;
}

function constructPlain(container: Container, target: Constructor, context: Context): unknown {
  enter(target, context);
  try {
    const fault = isOurs() && untypedParam(target);
    if (fault) throw pathError('MISSING_TYPE_INFO', fault);
    const instance = plain.construct.call(container, target, context);
    // Inside a scope, a plain child container is disposed of with it.
    if (
      container.disposables.size > 0 &&
      lineage(container).some((each) => each.parent && existingScope(each))
    ) {
      scopeOf(container).keepInParents();
    }
    return instance;
  } finally {
    leave();
  }
}

function holderOf(container: Container, registration: Registration): Container {
  const holds = (each: Container): boolean =>
    [...each._registry.entries()].some(([, registered]) => registered.includes(registration));
  return lineage(container).findLast(holds) ?? container;
}

const hooks: Partial<Container> & ThisType<Container> = {
  construct(target, context) {
    if (typeof target !== 'function') return plain.construct.call(this, target, context);
    let own: unknown;
    try {
      const blueprint = blueprintOf(target);
      own = blueprint
        ? provide(blueprint, scopeOf(captorIn(this)?.holder ?? this), context)
        : ownObject(this, target);
    } catch (error) {
      passing = { error };
      throw error;
    }
    return own ?? constructPlain(this, target as Constructor, context);
  },

  resolve<T>(
    this: Container,
    token: InjectionToken<T>,
    context?: Context,
    isOptional?: boolean,
  ): T {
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
    if (!isSingleton(registration) || registration.instance) {
      return plain.resolveRegistration.call(this, registration, context);
    }
    const holder = holderOf(this, registration);
    const builder = isOurs() || blueprintOf(registration.provider.useClass) ? holder : this;
    return asSingleton(holder, this, () =>
      plain.resolveRegistration.call(builder, registration, context),
    );
  },

  reset() {
    plain.reset.call(this);
    existingScope(this)?.clear();
  },

  clearInstances() {
    plain.clearInstances.call(this);
    existingScope(this)?.clear();
  },

  dispose() {
    return (this.parent && existingScope(this)?.dispose()) ?? plain.dispose.call(this);
  },
};

Object.assign(shared, hooks);
