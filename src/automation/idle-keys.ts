import { quote } from '../errors/show';
import { warn } from '../errors/warnings';
import type { ParamContainer } from '../params/container/param-container';
import type { Target } from './automator-target';
import type { SweepPlan } from './sweep-plan';

/** The `length` of a function leaves out a rest, a default, and what a spy or `bind` passes on. */
const HIDDEN_PARAMETERS = /^[^)]*(\.\.\.|=[^>])|\barguments\b|\[native code\]/;

/** Returns a function, for the end of a set, that warns of each swept key that has reached nothing. */
export function watchForIdleKeys(
  params: ParamContainer,
  { loops, set }: SweepPlan,
  target: Target,
): () => void {
  const keysOf = (chosen: typeof loops): string[] =>
    chosen.flatMap(({ vectors }) =>
      vectors.flatMap(({ keys, length }) => (length > 1 ? keys : [])),
    );
  const handed = new Set(keysOf(loops.filter(({ method }) => takesValues(target[method]))));
  const keys = [...new Set(keysOf(loops))].filter((key) => !handed.has(key));
  const unread = params.log.watch(keys);
  return () => {
    for (const key of unread()) {
      warn(
        'UNREAD_PARAMETER',
        `The set ${quote(set)} sweeps ${quote(key)}, but nothing read it meanwhile. Give the Automator the container that the model reads, such as scope.params, and read the value as the model runs, not in a constructor.`,
        params.onWarning,
      );
    }
  };
}

function takesValues(method: Target[string]): boolean {
  return method.length > 1 || HIDDEN_PARAMETERS.test(Function.prototype.toString.call(method));
}
