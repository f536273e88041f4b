import { invalidFile, place } from './file-errors';

/**
 * Bytes 0x80 to 0x9F of Windows-1252, from the WHATWG Encoding Standard; the others are their own
 * code points. Node 20's `TextDecoder` misreads these, and iconv-lite does not bundle for a browser.
 */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** How files that are no text begin. */
const SIGNATURES = [
  ['PK\x03\x04', 'an .xlsx workbook or another zip archive'],
  ['\xd0\xcf\x11\xe0', 'an .xls workbook or another Office document'],
  ['\x1f\x8b', 'a gzip archive'],
  ['%PDF-', 'a PDF document'],
  ['{\\rtf', 'an RTF document'],
];

/** Letters and signs whose UTF-8 bytes would hardly stand side by side in Windows-1252 text. */
const SURELY_UTF8 = /[\u00a0-\u017f\u0370-\u04ff\u2000-\u22ff]/;

/**
 * Russian, Greek, Chinese, Japanese or Korean text in its own code page, read as Windows-1252,
 * shows as words without an ASCII letter and with rare characters, or with signs between letters.
 * Ranges are escaped, or a bundle would not parse on a page that does not declare UTF-8.
 */
const WITHOUT_ASCII = /[\x80-\x9f\xa1-\xff]{4,}/g;
const RARE_IN_THE_WEST = /[ðþýÿÐÞÝÌÎÏÒÙÛìîïò¨¯¸¬¦¹]|[\xc0-\xff][\xa1-\xbf]{1,4}[\xc0-\xff]/;

/** A file's bytes as text, without a byte-order mark and with `\n` for every line end. */
export function decode(bytes: Buffer, file: string): string {
  const start = bytes.toString('latin1', 0, 512);
  const signature = SIGNATURES.find(([first]) => start.startsWith(first));
  if (signature) {
    throw invalidFile(file, `this is ${signature[1]}, not plain text. Save it as CSV or text.`);
  }
  const encoding = wideEncoding(start);
  const text = encoding ? decodeWide(bytes, encoding, file) : decodeNarrow(bytes, file);
  // Old DOS programs end a file with Ctrl-Z, and careless ones on Windows a line with \r\r\n.
  const end = text.endsWith('\x1a') ? -1 : undefined;
  return text
    .slice(0, end)
    .replace(/^\ufeff+/, '')
    .replace(/\r\r?\n|\r/g, '\n');
}

/** Without a mark, UTF-16 shows by the zero byte beside each ASCII character. */
function wideEncoding(start: string): string | undefined {
  if (start.startsWith('\xff\xfe')) return 'utf-16le';
  if (start.startsWith('\xfe\xff')) return 'utf-16be';
  const zeros = [0, 0];
  for (let i = 0; i < start.length; i++) if (start[i] === '\0') zeros[i % 2]++;
  if (Math.max(...zeros) <= start.length / 8) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decodeWide(bytes: Buffer, encoding: string, file: string): string {
  const text = decodeStrictly(bytes, encoding);
  if (text === undefined || text.includes('\0')) throw notText(file);
  return text;
}

function notText(file: string): Error {
  return invalidFile(
    file,
    'this is binary data, damaged text or UTF-32, which cannot be read. Save it as UTF-8 text.',
  );
}

function decodeNarrow(bytes: Buffer, file: string): string {
  if (bytes.includes(0)) throw notText(file);
  const text = decodeStrictly(bytes, 'utf-8');
  if (text !== undefined) return text;
  const damaged = bytes.toString('utf8');
  if (damaged.startsWith('\ufeff') || SURELY_UTF8.test(damaged)) {
    throw invalidFile(
      place(file, lineAt(damaged, damaged.indexOf('\ufffd'))),
      'this line is not UTF-8, though other parts of the file are. Save the whole file as UTF-8.',
    );
  }
  const latin = bytes.toString('latin1');
  for (const { 0: word, index } of latin.matchAll(WITHOUT_ASCII)) {
    if (!RARE_IN_THE_WEST.test(word)) continue;
    throw invalidFile(
      place(file, lineAt(latin, index)),
      'this text is in an encoding other than UTF-8, UTF-16 or Windows-1252. Save the file as UTF-8.',
    );
  }
  return latin.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n?|\n/).length;
}

function decodeStrictly(bytes: Buffer, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
