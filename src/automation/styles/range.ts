import { quote } from '../../errors/show';
import type { Mapping, Tree } from '../../files/yaml/tree';
import { asMapping, Fields, invalidSweep } from '../sweep-syntax';
import type { Steps, StyleContext } from '../vector';
import { checkLogEnds, evenSpacing, logBetween } from './spacing';

/** The relative error that `logBetween` may have gathered. */
const ROUNDING = 5e-14;

interface Range {
  from: number;
  to: number;
  points: number;
  log: boolean;
}

/** `{ mass: { from: 1, to: 100, points: 3, log: true } }` */
export function range(definition: Mapping, { title, aliases }: StyleContext): Steps {
  const entries = [...definition.entries];
  const keys = aliases.resolve(entries);
  const ranges = entries.map(([name, { tree }]) => readRange(tree, `${quote(name)} in ${title}`));
  ranges.forEach(({ from, points }, k) => {
    const [name, { where }] = entries[k];
    aliases.checked(keys[k], from, where);
    if (points === ranges[0].points) return;
    throw invalidSweep(
      where,
      `in ${title}, ${quote(entries[0][0])} has ${ranges[0].points} points but ${quote(name)} has ${points}. The ranges of one vector must have as many each.`,
    );
  });
  const series = ranges.map(toSeries);
  return {
    keys,
    length: ranges[0]?.points ?? 0,
    label: (index) => index,
    values: (index) => series.map((valueAt) => valueAt(index)),
    describe: () => ({ ranges }),
  };
}

function readRange(tree: Tree, owner: string): Range {
  const mapping = asMapping(tree, owner, '{ from: 0, to: 1, points: 11 }');
  const fields = new Fields(mapping, owner).only('from', 'to', 'points', 'log');
  const [from, to] = [fields.number('from'), fields.number('to')];
  const [points, log] = [fields.integer('points', 1), fields.flag('log')];
  if (points === 1 && from !== to) {
    throw invalidSweep(tree.where, `${owner} needs 2 points or more to reach both of its ends.`);
  }
  if (log) checkLogEnds([from, to], owner, tree.where);
  return { from, to, points, log };
}

function toSeries({ from, to, points, log }: Range): (index: number) => number {
  const last = points - 1;
  const between = log
    ? (index: number) => tidy(logBetween(from, to, index / last))
    : evenSpacing(from, to, last);
  return (index) => (index === 0 ? from : index === last ? to : between(index));
}

/** Takes 99.99999999999997 for the 100 that it stands for. */
function tidy(value: number): number {
  const short = Number(value.toPrecision(10));
  return Math.abs(short - value) <= ROUNDING * value ? short : value;
}
