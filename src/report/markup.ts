const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** Control characters, lone surrogates and the two non-characters that XML cannot hold at all. */
const FORBIDDEN = /(?![\t\n\r])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu;

/** Text as it must stand in HTML or SVG, between tags or in a quoted attribute, to stay text. */
export function escapeText(text: string): string {
  return text.replace(/[&<>"']/g, (mark) => ENTITIES[mark]).replace(FORBIDDEN, '\uFFFD');
}

/** Text cut to `longest` characters. The cut is in the middle, since names often differ at the end. */
export function shorten(text: string, longest: number): string {
  if (text.length <= longest) return text;
  const characters = [...text];
  if (characters.length <= longest) return text;
  const tail = Math.floor((longest - 1) / 2);
  return `${characters.slice(0, longest - 1 - tail).join('')}…${characters.slice(-tail).join('')}`;
}
