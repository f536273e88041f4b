import { quote } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';

/**
 * The columns that `wanted` asks for, each once and in the order asked. A vector's name stands for
 * its elements, and `*` for any text. A name that matches nothing is an error.
 */
export function chooseNames(wanted: readonly string[], columns: readonly string[]): string[] {
  const exact = new Set(columns);
  const chosen = wanted.flatMap((name) => (exact.has(name) ? name : matches(name, columns)));
  return [...new Set(chosen)];
}

function matches(name: string, columns: readonly string[]): string[] {
  const parts = name.split('*').map((part) => part.replace(/[\\^$.+?()[\]{}|]/g, '\\$&'));
  const pattern = new RegExp(`^${parts.join('.*')}(\\[\\d+\\])?$`, 's');
  const found = columns.filter((column) => pattern.test(column));
  if (found.length > 0) return found;
  const known = columns.map((column) =>
    name.includes('[') ? column : column.replace(/\[\d+\]$/, ''),
  );
  throw new WiretrixError(
    'UNKNOWN_NAME',
    `There is no variable or output ${quote(name)} to plot.${didYouMean(name, known)}`,
  );
}
