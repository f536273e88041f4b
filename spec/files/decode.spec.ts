import { expect } from 'chai';
import { execFileSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { readText } from '../../src/files/read-text';
import { expectError } from '../support/thrown';
import { useScratch } from './scratch';

describe('reading text', () => {
  const scratch = useScratch();
  const read = (bytes, limit = 2 ** 20) => readText(scratch.write('a.txt', bytes), 'a note', limit);
  const latin = (text) => Buffer.from(text, 'latin1');
  const TEXT = 'name: “Müller” – 5 €\nnext: 1\n';

  const encodings = {
    'UTF-8': Buffer.from(TEXT),
    'UTF-8 with a byte-order mark': Buffer.from(`\ufeff${TEXT}`),
    'UTF-16 LE': Buffer.from(`\ufeff${TEXT}`, 'utf16le'),
    'UTF-16 BE': Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16(),
    'UTF-16 LE without a mark': Buffer.from(TEXT, 'utf16le'),
    'UTF-16 BE without a mark': Buffer.from(TEXT, 'utf16le').swap16(),
    'Windows-1252': latin('name: \x93M\xfcller\x94 \x96 5 \x80\nnext: 1\n'),
  };
  for (const [name, bytes] of Object.entries(encodings)) {
    it(`takes ${name}`, () => expect(read(bytes)).to.equal(TEXT));
  }

  it('reads the 27 characters that Windows-1252 adds to Latin-1', () => {
    const bytes = Array.from({ length: 32 }, (_, i) => 0x80 + i);
    const used = bytes.filter((byte) => ![0x81, 0x8d, 0x8f, 0x90, 0x9d].includes(byte));
    expect(read(Buffer.from(used))).to.equal('€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ');
    expect(read(latin('äöüß éèêë'))).to.equal('äöüß éèêë');
  });

  it('takes any line ends, and a closing Ctrl-Z', () => {
    expect(read('a\r\nb\rc\nd\r\r\ne\x1a')).to.equal('a\nb\nc\nd\ne');
  });

  it('takes a path with spaces and accents', () => {
    expect(readText(scratch.write('mes données/été 1.txt', 'a'), 'a note', 9)).to.equal('a');
  });

  it('refuses UTF-8 with a line in another encoding', () => {
    const mixed = Buffer.concat([Buffer.from('é\n'), latin('é\n')]);
    expectError(() => read(mixed), 'FILE_INVALID', 'a.txt:2', 'not UTF-8');
  });

  it('refuses the code pages of other scripts', () => {
    const russian = latin('a\n\xcf\xf0\xe8\xe2\xe5\xf2');
    expectError(() => read(latin('\xba\xc4\xc0\xdf\xb1\xeb')), 'FILE_INVALID', 'encoding');
    expectError(() => read(russian), 'FILE_INVALID', 'a.txt:2', 'Save the file as UTF-8');
  });

  it('says what a file is that is no text', () => {
    expectError(() => read(latin('PK\x03\x04\x14\0')), 'FILE_INVALID', '.xlsx');
    expectError(() => read(latin('\xd0\xcf\x11\xe0\xa1')), 'FILE_INVALID', '.xls ');
    expectError(() => read(latin('\xff\xfe\0\0a\0\0\0')), 'FILE_INVALID', 'UTF-32');
    expectError(() => read(latin('\xff\xfea\0b')), 'FILE_INVALID', 'damaged');
    expectError(() => read('some text with one \0 in it'), 'FILE_INVALID', 'binary');
  });

  it('says why a file cannot be read', () => {
    const readPath = (path) => () => readText(path, 'a note', 2 ** 20);
    expectError(readPath(scratch.path('none')), 'FILE_UNREADABLE', 'no such file');
    expectError(readPath(scratch.folder), 'FILE_UNREADABLE', 'it is a folder');
    expectError(readPath(undefined), 'INVALID_ARGUMENT', 'path');
  });

  it('takes a file at the limit, and refuses a larger one', () => {
    expect(read('a'.repeat(2 ** 20))).to.have.length(2 ** 20);
    truncateSync(scratch.path('a.txt'), 2 ** 20 + 1);
    const larger = () => readText(scratch.path('a.txt'), 'a note', 2 ** 20);
    expectError(larger, 'LIMIT_EXCEEDED', '1 MiB', 'a note');
  });

  it('holds the limit for a pipe, which has no size', function () {
    if (process.platform === 'win32') this.skip();
    const readPipe = (size) => {
      const [pipe, source] = [scratch.path(`pipe-${size}`), scratch.write('a', 'a'.repeat(size))];
      execFileSync('sh', ['-c', 'mkfifo "$1"; (cat "$2" > "$1" &)', 'sh', pipe, source], {
        stdio: 'ignore',
      });
      return readText(pipe, 'a note', 2 ** 20);
    };
    expect(readPipe(2 ** 20)).to.equal('a'.repeat(2 ** 20));
    expectError(() => readPipe(2 ** 20 + 1), 'LIMIT_EXCEEDED', '1 MiB');
  });
});
