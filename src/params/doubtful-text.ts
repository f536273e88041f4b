const NUMBER = String.raw`[-+−]?(?:\d+(?:[,_' ]\d{3})*(?:[.,]\d*)?|\.\d+)(?:[ed][-+]?\d+)?`;
/** `kg`, `m/s^2`, `1/s`, `mol/(L·s)`: it has no long number, as a date has. */
const SYMBOLS = String.raw`(?:1?/)?[\p{L}%°](?:[\p{L}%°/^*·().⁻²³-]|\d(?!\d))*`;
const SHORT_SYMBOLS = String.raw`(?!\p{L}{4})${SYMBOLS}`;

const MEANT_AS_VALUE = new RegExp(
  `^(?:${[
    NUMBER,
    `${NUMBER} +${SYMBOLS}`,
    `${NUMBER} *${SHORT_SYMBOLS}(?: ${SHORT_SYMBOLS})*`,
    `${NUMBER} *(?:\\*\\*?|[/^]) *(?:${NUMBER}|pi)`,
    String.raw`.*\$\{.*\}.*`,
    'true|false|nan|-?inf(?:inity)?|',
  ].join('|')})$`,
  'iu',
);

/** `2nd`, `3D` and `5 May` start with a number too. */
const LABEL = /^(?:\d+(?:st|nd|rd|th)|[123]D|\d+ \p{Lu}\p{Ll}{2,})$/u;

/** Whether a text is a blank, or was likely meant as a number or a boolean: `"5"`, `0.5 1/s`, `no`. */
export function isMeantAsValue(text: string): boolean {
  const bare = text.trim();
  if (bare.length > 80 || LABEL.test(bare)) return false;
  return bare === 'no' || bare === 'yes' || MEANT_AS_VALUE.test(bare);
}
