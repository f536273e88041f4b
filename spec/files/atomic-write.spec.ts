import { expect } from 'chai';
import fs, {
  chmodSync,
  closeSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { streamAtomically, writeAtomically } from '../../src/files/atomic-write';
import { expectError, rejection, thrown } from '../support/thrown';
import { useScratch } from './scratch';

describe('writing a file', () => {
  const scratch = useScratch();
  const read = (file) => readFileSync(file, 'utf8');

  it('makes missing folders, and leaves nothing else behind', () => {
    const file = scratch.path('new földer/a.txt');
    writeAtomically(file, 'é');
    expect(read(file)).to.equal('é');
    expect(readdirSync(scratch.path('new földer'))).to.deep.equal(['a.txt']);
  });

  it('keeps the old content until the new is complete', () => {
    const file = scratch.write('a.txt', 'old');
    function* chunks() {
      yield 'x'.repeat(200_000);
      expect(read(file)).to.equal('old');
      yield 'y';
    }
    writeAtomically(file, chunks());
    expect(read(file)).to.equal(`${'x'.repeat(200_000)}y`);
  });

  it('leaves the old file alone when the content throws, and passes the error on', () => {
    const file = scratch.write('a.txt', 'old');
    const failure = new Error('no more');
    function* chunks() {
      yield 'x'.repeat(200_000);
      throw failure;
    }
    expect(thrown(() => writeAtomically(file, chunks()))).to.equal(failure);
    expect(read(file)).to.equal('old');
    expect(readdirSync(scratch.folder)).to.deep.equal(['a.txt']);
  });

  it('does the same for chunks that arrive over time', async () => {
    const file = scratch.path('a.txt');
    async function* chunks(text, failure?) {
      yield* text;
      if (failure) throw failure;
    }
    await streamAtomically(file, chunks('abc'));
    const failure = new Error('no more');
    expect(await rejection(streamAtomically(file, chunks('def', failure)))).to.equal(failure);
    expect(read(file)).to.equal('abc');
    expect(readdirSync(scratch.folder)).to.deep.equal(['a.txt']);
  });

  it('writes through a link, and keeps a private file private', function () {
    if (process.platform === 'win32') this.skip();
    const file = scratch.write('a.txt', 'old');
    chmodSync(file, 0o600);
    symlinkSync(file, scratch.path('link'));
    writeAtomically(scratch.path('link'), 'new');
    expect(read(file)).to.equal('new');
    expect(lstatSync(scratch.path('link')).isSymbolicLink()).to.equal(true);
    expect(statSync(file).mode & 0o777).to.equal(0o600);
  });

  it('keeps a mode that the umask would narrow', function () {
    if (process.platform === 'win32') this.skip();
    const file = scratch.write('a.txt', 'old');
    chmodSync(file, 0o666);
    writeAtomically(file, 'new');
    expect(statSync(file).mode & 0o777).to.equal(0o666);
  });

  it('makes the missing file at the end of a chain of links, and refuses a ring', function () {
    if (process.platform === 'win32') this.skip();
    symlinkSync('second', scratch.path('first'));
    symlinkSync('out/a.txt', scratch.path('second'));
    writeAtomically(scratch.path('first'), 'new');
    expect(read(scratch.path('out/a.txt'))).to.equal('new');
    expect(lstatSync(scratch.path('first')).isSymbolicLink()).to.equal(true);
    symlinkSync('ring', scratch.path('ring'));
    expectError(() => writeAtomically(scratch.path('ring'), ''), 'FILE_UNWRITABLE');
  });

  it('tries a refused rename again on Windows, and only there', () => {
    const [{ platform }, { renameSync }] = [process, fs];
    const writeOn = (value) => {
      let refusals = 2;
      Object.defineProperty(process, 'platform', { value });
      fs.renameSync = (from, to) => {
        if (refusals-- > 0) throw Object.assign(new Error('busy'), { code: 'EPERM' });
        renameSync(from, to);
      };
      writeAtomically(scratch.path('a.txt'), value);
    };
    try {
      writeOn('win32');
      expectError(() => writeOn('linux'), 'FILE_UNWRITABLE', 'another program');
    } finally {
      Object.defineProperty(process, 'platform', { value: platform });
      fs.renameSync = renameSync;
    }
    expect(read(scratch.path('a.txt'))).to.equal('win32');
  });

  it('writes into an open stream that leads to a file, and does not replace the file', function () {
    if (process.platform === 'win32') this.skip();
    const file = scratch.write('log.txt', 'old ');
    const descriptor = openSync(file, 'a');
    writeAtomically(`/dev/fd/${descriptor}`, 'new');
    closeSync(descriptor);
    expect(read(file)).to.equal('old new');
  });

  it('leaves a read-only file alone', function () {
    if (process.getuid?.() === 0) this.skip();
    const file = scratch.write('a.txt', 'old');
    chmodSync(file, 0o444);
    expectError(() => writeAtomically(file, 'new'), 'FILE_UNWRITABLE', 'permission');
    expect(read(file)).to.equal('old');
  });

  it('says why a file cannot be written', () => {
    expectError(() => writeAtomically(scratch.folder, ''), 'FILE_UNWRITABLE', 'it is a folder');
    expectError(() => writeAtomically(1 as never, ''), 'INVALID_ARGUMENT', 'path');
  });
});
