import { spawnSync } from 'node:child_process';
import { readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { FolderLock } from '../../../src/sweep/results/folder-lock';
import { thisProcess } from '../../../src/sweep/results/process-identity';
import { expectError, rejection } from '../../support/thrown';
import { useFolder } from '../support/folders';

describe('the lock of a results folder', () => {
  const path = useFolder();

  function leaveLock(holder, secondsAgo = 0) {
    const { machine, pid, started } = { ...thisProcess(), ...holder };
    const file = path(`.lock-${machine}-${pid}-${started}-abcd`);
    writeFileSync(file, '');
    const time = Date.now() / 1000 - secondsAgo;
    utimesSync(file, time, time);
    return file;
  }

  async function expectFree(waiting = {}) {
    (await FolderLock.acquire(path(), waiting)).release();
    expect(readdirSync(path())).to.deep.equal([]);
  }

  it('keeps a second sweep out until it is released', async () => {
    const lock = await FolderLock.acquire(path());
    const error = await rejection(FolderLock.acquire(path()));
    expect(error.code).to.equal('RESULTS_IN_USE');
    expect(error.message).to.include(`process ${process.pid}`);
    lock.release();
    await expectFree();
  });

  it('is taken from a process that has ended', async () => {
    leaveLock({ pid: spawnSync(process.execPath, ['-e', '']).pid });
    await expectFree();
  });

  it('is taken where the pid now belongs to another process', async function () {
    if (process.platform !== 'linux') this.skip();
    leaveLock({ started: 1 });
    await expectFree();
  });

  it('stays with a process here that is only suspended', async function () {
    if (process.platform !== 'linux') this.skip();
    leaveLock({}, 3600);
    expect((await rejection(FolderLock.acquire(path()))).code).to.equal('RESULTS_IN_USE');
  });

  it('stays with another machine that keeps touching it, however far behind its clock is', async () => {
    const touching = setInterval(() => leaveLock({ machine: 'elsewhere' }, 40), 50);
    leaveLock({ machine: 'elsewhere' }, 40);
    const error = await rejection(FolderLock.acquire(path())).finally(() =>
      clearInterval(touching),
    );
    expect(error.message).to.include('on another machine');
  });

  it('is taken from another machine once it is seen not to change, however new it looks', async () => {
    leaveLock({ machine: 'elsewhere' }, -3600);
    await expectFree({ seconds: 0.3 });
  });

  it('is watched no longer than it is there, or than it is wanted', async () => {
    const file = leaveLock({ machine: 'elsewhere' });
    const waiting = { seconds: 3600, signal: AbortSignal.abort('enough') };
    expect(await rejection(FolderLock.acquire(path(), waiting))).to.equal('enough');
    setTimeout(() => rmSync(file), 50);
    await expectFree({ seconds: 3600 });
  });

  it('tells its holder when it has been taken away', async () => {
    const lock = await FolderLock.acquire(path());
    lock.check();
    rmSync(path(readdirSync(path())[0]));
    expectError(() => lock.check(), 'RESULTS_IN_USE', 'lost its lock');
    lock.release();
  });
});
