import { escapeText, shorten } from '../markup';

export const FONT_SIZE = 13;

/** About how wide a text is in pixels. The viewer picks the font, so this errs on the wide side. */
export function textWidth(text: string, size = FONT_SIZE): number {
  let width = 0;
  for (const character of text) {
    if (/[\u2e80-\u{10ffff}mwMW@%…]/u.test(character)) width += 1;
    else if (/[ijlt.,:;'|()[\] -]/.test(character)) width += 0.38;
    else width += /[A-Z]/.test(character) ? 0.75 : 0.63;
  }
  return Math.ceil(width * size);
}

/** The content of a `text` element no wider than `room`. A text that was cut is its own tooltip. */
export function fittedText(text: string, room: number, size = FONT_SIZE): string {
  if (textWidth(text, size) <= room) return escapeText(text);
  let length = Math.min(text.length, room);
  while (length > 3 && textWidth(shorten(text, length), size) > room) length--;
  return `${escapeText(shorten(text, length))}<title>${escapeText(text)}</title>`;
}

/** A coordinate, to a tenth of a pixel. */
export function px(value: number): number {
  return Math.round(value * 10) / 10;
}
