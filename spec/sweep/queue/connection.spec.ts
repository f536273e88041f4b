import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { inspect } from 'node:util';
import { expect } from 'chai';
import { RedisAddress } from '../../../src/sweep/queue/redis-address';
import { COMMAND, useScratch } from '../../support/command';
import { rejection, thrown } from '../../support/thrown';
import { sweepIn } from '../support/built';
import { SWEEP, sweepOf } from '../support/models';
import { freePort, PASSWORD, urlOf } from '../support/redis';

describe('the address of a Redis', () => {
  it('shows no password, however that is given', () => {
    for (const url of [
      'rediss://me:s%2Fcret@h.invalid:1/2',
      'rediss://h.invalid:1/2?password=s/cret',
    ]) {
      const address = new RedisAddress(url);
      expect(address.shown).to.equal('rediss://h.invalid:1/2');
      expect(inspect(address)).not.to.include('cret');
      expect(address.redact('bad: s/cret')).to.equal('bad: ***');
    }
  });

  it('is refused without being repeated where it is malformed', () => {
    const slips = [
      'me:secret@h.invalid',
      'redis://:se/cret@h.invalid',
      'redis://me:1#cret@h.invalid',
    ];
    for (const url of [
      ...slips,
      'redis://:100%cret@h.invalid',
      'http://:secret@h.invalid',
      '',
      5,
    ]) {
      const error = thrown(() => new RedisAddress(url));
      expect(error.code).to.equal('INVALID_ARGUMENT');
      expect(inspect(error)).not.to.include('cret');
    }
  });
});

describe('a Redis that cannot be used', () => {
  const scratchWith = useScratch();

  it('ends a sweep and a worker with what to do, and with no folder made', async () => {
    const scratch = scratchWith(sweepOf(1, ''));
    const port = await freePort();
    for (const args of [SWEEP, ['worker', 'model.js']]) {
      const { status, stderr } = await scratch.wiretrix(...args, '--redis', urlOf(port));
      expect(stderr).to.equal(
        `error: Cannot use Redis at redis://127.0.0.1:${port} (connect ECONNREFUSED 127.0.0.1:${port}). Start one with "redis-server", or check the host and the port.\n`,
      );
      expect(status).to.equal(2);
    }
    expect(existsSync(scratch.path('out'))).to.equal(false);
  });

  it('leaves no password in the error, even where the server repeats it', async () => {
    const server = createServer((socket) => {
      socket.on('error', () => {});
      socket.on('data', (commands) => {
        const count = String(commands).match(/^\*\d+/gm).length;
        socket.write(`-ERR what is ${PASSWORD}\r\n`.repeat(count));
      });
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const redis = urlOf(server.address().port);
    const error = await rejection(sweepIn(scratchWith(sweepOf(1, '')), { redis })).finally(() =>
      server.close(),
    );
    expect(error.code).to.equal('REDIS_UNAVAILABLE');
    expect(inspect(error, { depth: null }))
      .to.include('what is ***')
      .and.not.include('sesame');
  });

  it('is not shown where the user left out --redis', async () => {
    const { stderr } = await scratchWith(sweepOf(1, '')).wiretrix(
      ...SWEEP,
      urlOf(await freePort()),
    );
    expect(stderr).to.equal('error: Write --redis before the URL of the Redis.\n');
  });

  it('is shown without its password where the user misspelt --redis', async () => {
    const slip = `--redsi=${urlOf(await freePort())}`;
    const { stderr } = await scratchWith(sweepOf(1, '')).wiretrix(...SWEEP, slip);
    expect(stderr).to.include('--redsi=redis://127.0.0.1').and.not.include('sesame');
  });

  it('is a matter of one install where the packages are missing, which one machine does not need', async () => {
    const scratch = scratchWith({
      ...sweepOf(1, ''),
      'uninstall.js': `
        const Module = require('node:module');
        const resolve = Module._resolveFilename;
        Module._resolveFilename = (name, ...rest) =>
          resolve.call(Module, /^(bullmq|ioredis)$/.test(name) ? './absent' : name, ...rest);`,
    });
    const run = (...args) => scratch.node('-r', './uninstall.js', COMMAND, ...SWEEP, ...args).ended;
    const { status, stderr } = await run('--redis', urlOf(await freePort()));
    expect(stderr).to.include('Run: npm install bullmq@6 ioredis@6');
    expect(status).to.equal(2);
    expect((await run()).status).to.equal(0);
  });
});
