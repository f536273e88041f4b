// Only compiled, with no types but those of ES2022.
import { startScope } from 'wiretrix';

export const ended: Promise<void> = startScope().then((scope) => scope.dispose());

// @ts-expect-error this lib lacks it
export const key = Symbol.asyncDispose;
