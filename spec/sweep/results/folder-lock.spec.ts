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
  }

  async function expectFree() {
    (await FolderLock.acquire(path())).release();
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

  it('stays with another machine for as long as that keeps touching it', async () => {
    leaveLock({ machine: 'elsewhere' }, 5);
    const { message } = await rejection(FolderLock.acquire(path()));
    expect(message).to.include('on another machine').and.include('30 seconds');
    leaveLock({ machine: 'elsewhere' }, 31);
    await expectFree();
  });

  it('tells its holder when it has been taken away', async () => {
    const lock = await FolderLock.acquire(path());
    lock.check();
    rmSync(path(readdirSync(path())[0]));
    expectError(() => lock.check(), 'RESULTS_IN_USE', 'lost its lock');
    lock.release();
  });
});
