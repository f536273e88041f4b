import { quote } from '../errors/show';
import { WiretrixError } from '../errors/wiretrix-error';
import { TypedValue } from '../model-file/model-scope';

/** Turns arguments such as `Ball.mass=2` into the overrides that `baseParams` and `sweep` take. */
export function parseOverrides(args: readonly string[]): Record<string, TypedValue> {
  const overrides = new Map<string, TypedValue>();
  for (const arg of args) {
    const equals = arg.indexOf('=');
    const key = arg.slice(0, Math.max(equals, 0)).trim();
    if (key === '') {
      const remedy = /\.(ya?ml|json)$/i.test(arg)
        ? `To read parameters from a file, write --params ${arg}.`
        : 'Write Key.name=value, with no spaces around the "=".';
      throw new WiretrixError('INVALID_ARGUMENT', `${quote(arg)} is not an override. ${remedy}`);
    }
    if (overrides.has(key)) {
      throw new WiretrixError('INVALID_ARGUMENT', `${quote(key)} is overridden twice. Keep one.`);
    }
    overrides.set(key, new TypedValue(arg.slice(equals + 1)));
  }
  return Object.fromEntries(overrides);
}
