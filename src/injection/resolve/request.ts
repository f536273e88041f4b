// Finds the value for one request: in the subsystem that it comes from, or else in the container.
import { quote } from '../../errors/show';
import { isEmptyClass } from '../blueprint/class-source';
import { isKey } from '../keys';
import { coreIn } from '../scope/core';
import type { Found } from '../scope/overrides';
import type { Container, Context, Request } from '../tsyringe/container';
import { constructIn, isBare, resolveIn } from '../tsyringe/internals';
import { fill } from './build';
import { isUnknownClass, optionalIgnored, warnOfPromise } from './request-slips';
import { checkProvided, currentPart, nameOf, pathError } from './resolution';
import { noteToken } from './singletons';

export interface Leeway {
  /** Whether the type of the parameter says that it wants a promise. */
  readonly takesPromise?: boolean;
  /** Whether an optional class is left out unless it is registered or decorated. */
  readonly skipsUnknownClass?: boolean;
}

/** What tsyringe does for one parameter, without putting its own error in place of the cause. */
export function resolveRequest(
  container: Container,
  request: Request,
  context: Context,
  leeway: Leeway = {},
): unknown {
  const { transform, transformArgs = [] } = request;
  const found = findInSubsystem(container, request);
  const value = found ? found.value : askContainer(container, request, context, leeway);
  if (transform === undefined) return value;
  const transformer = container.resolve(transform) as { transform(...args: unknown[]): unknown };
  return transformer.transform(value, ...transformArgs);
}

function askContainer(
  container: Container,
  request: Request,
  context: Context,
  { takesPromise, skipsUnknownClass }: Leeway,
): unknown {
  const { token, multiple, isOptional } = request;
  noteToken(token);
  if (multiple && !isOptional) checkProvided(container, token);
  if (isOptional && isUnknownClass(container, token)) {
    if (skipsUnknownClass || isEmptyClass(token as object)) return multiple ? [] : undefined;
    coreIn(container).warnOf([optionalIgnored(token)]);
  }
  if (context && !multiple && typeof token === 'function' && isBare(container, token))
    return constructIn(container, token, context);
  const value = resolveIn(container, request, context);
  if (!takesPromise)
    warnOfPromise(container, token, multiple ? (value as unknown[]).at(-1) : value);
  return value;
}

/** The part, the override or the local signal that a request from inside a subsystem gets. */
export function findInSubsystem(container: Container, request: Request): Found | undefined {
  const from = currentPart();
  if (from?.host !== container) return undefined;
  const { token, multiple } = request;
  const fits = from.match(token);
  if (fits.length > 1 && !multiple) {
    const paths = fits.map(({ path }) => quote(path!)).join(' and ');
    throw pathError(
      'AMBIGUOUS_PART',
      `${nameOf(token)} could be the parts ${paths}. Ask for one by its name, as in injected(${quote(fits[0].name!)}), or for all with { all: true }.`,
      token,
    );
  }
  const values = fits.map((part) => fill(part, coreIn(container)));
  const channel = isKey(token) && from.channel(token);
  if (channel) values.push(channel);
  if (values.length === 0) return from.overrides?.find(token);
  return { value: multiple ? values : values[0] };
}
