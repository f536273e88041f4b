// Slips of the hand that are valid YAML, but do not mean what their writer meant.
import { quote } from '../../errors/show';
import { invalidFile } from '../file-errors';
import type { Tree } from './tree';

/** Checks an unquoted key, which starts at `where` and ends at `end`. */
export function checkKey(key: string, where: string, end: string): void {
  if (/^\/[/*]/.test(key)) {
    throw invalidFile(where, `${quote(key)} looks like a comment. Remove it, or start it with #.`);
  }
  if (where !== end) {
    throw invalidFile(where, `the key ${quote(key)} runs over lines. Is a comma or colon missing?`);
  }
  // A no-break space does not indent, so the key would land in the wrong group.
  if (/^\s|\s$|[\u200b\u2060\ufeff]/.test(key)) {
    throw invalidFile(
      where,
      `there is a no-break space or an invisible character at the key ${quote(key.trim())}. Type the line again with ordinary spaces.`,
    );
  }
  checkQuotes(key, where);
}

/** Checks a value on a line below its key, where `mass:1` and `mass = 1` would be text. */
export function checkOwnLine(tree: Tree): void {
  if (
    tree.kind === 'leaf' &&
    /^[\p{L}_][\p{L}\d_.]{0,200} *[:=](?![/\\])/u.test(tree.typed ?? '')
  ) {
    throw invalidFile(
      tree.where,
      `${quote(tree.typed!)} reads as text. Write a colon and a space after each key, or quote it.`,
    );
  }
}

/** Checks a list in brackets, given where each of its items starts and ends. */
export function checkFlowList(
  items: readonly Tree[],
  nodes: readonly { range: readonly number[] }[],
  where: string,
): void {
  const typed = items.map((item) => (item.kind === 'leaf' ? (item.typed ?? '') : ''));
  const joined = typed.find((text) => /^[-+]?[\d.]+[\s;][-+\d.\s;]+$/.test(text));
  if (joined !== undefined) {
    throw invalidFile(
      where,
      `${quote(joined)} reads as text. Put commas between numbers and points in them, or quote it.`,
    );
  }
  // In `[1,5, 2,25]` the commas without a space are decimal commas; in `[1,2,3]` they are not.
  if (items.length < 3 || typed.some((text) => !/^[-+\u2212]?\d+(e[-+]?\d+)?$/i.test(text))) return;
  const tight = nodes.map((node, i) => nodes[i + 1]?.range[0] === node.range[1] + 1);
  const first = tight.indexOf(true);
  if (first >= 0 && tight.every((is, i) => !is || (!tight[i + 1] && /^\d/.test(typed[i + 1])))) {
    const [whole, fraction] = typed.slice(first);
    throw invalidFile(
      where,
      `${whole},${fraction} in this list may be one number or two. Write ${whole}.${fraction}, or put a space after the comma.`,
    );
  }
}

/** Checks an unquoted key or value for the quotes that a word processor puts in. */
export function checkQuotes(text: string, where: string): void {
  if (/^[“„‘].*[”“’]$/.test(text)) {
    throw invalidFile(where, `${text} is in curly quotes. Use straight ones: " or '.`);
  }
}
