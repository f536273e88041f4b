import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect } from 'chai';
import { Audit } from '../../samples/service/audit';
import { startService } from '../../samples/service/main';
import { Server } from '../../samples/service/server';
import { useScratch } from '../support/command';
import { rejection } from '../support/thrown';
import { refuseWarnings } from '../support/warnings';

const vote = (url, body) => fetch(url, { method: 'POST', body });

/** A vote whose body is still to come when the server has taken it up. */
async function beginVote({ url, http }: Server) {
  const sending = request(url, { method: 'POST' });
  sending.write('t');
  await once(http, 'request');
  return sending;
}

describe('the sample service', () => {
  refuseWarnings();
  const scratch = useScratch();

  async function start(votes = '{"tea":10}') {
    const folder = scratch({ 'votes.json': votes });
    return { folder, app: await startService({ Store: { file: folder.path('votes.json') } }) };
  }

  it('serves requests at once from one store, and audits them all', async () => {
    await using app = (await start()).app;
    const { url } = app.resolve(Server);
    await Promise.all(['tea', 'coffee', 'tea', 'gin'].map((choice) => vote(url, choice)));
    expect(await (await fetch(url)).json()).to.deep.equal({ tea: 12, coffee: 1 });
    expect(app.resolve(Audit).counts).to.deep.equal({ 200: 4, 400: 1 });
  });

  it('answers, audits and saves a request that is under way when it stops', async () => {
    const { app, folder } = await start();
    const [server, audit] = [app.resolve(Server), app.resolve(Audit)];
    const sending = await beginVote(server);
    const stopped = server.drain().then(() => app.dispose());
    const [response] = await once(sending.end('ea'), 'response');
    expect(await text(response)).to.equal('{"tea":11}');
    await stopped;
    expect([audit.counts, folder.read('votes.json')]).to.deep.equal([{ 200: 1 }, '{"tea":11}']);
  });

  it('goes on after a client has hung up', async () => {
    await using app = (await start()).app;
    const server = app.resolve(Server);
    await once((await beginVote(server)).destroy(), 'error');
    expect(await (await vote(server.url, 'tea')).json()).to.deep.equal({ tea: 11 });
  });

  it('does not start on a file that it cannot read, and leaves that as it was', async () => {
    const folder = scratch({ 'votes.json': '{"tea":' });
    const error = await rejection(startService({ Store: { file: folder.path('votes.json') } }));
    expect([error.name, folder.read('votes.json')]).to.deep.equal(['SyntaxError', '{"tea":']);
  });

  it('runs as a program until SIGTERM', async function () {
    if (process.platform === 'win32') this.skip();
    const folder = scratch({});
    const main = require.resolve('../../samples/service/main');
    const { child, output, ended } = folder.node(require.resolve('ts-node/dist/bin'), main);
    await Promise.race([once(child.stdout, 'data'), ended]);
    await vote(/http\S+/.exec(output.stdout)?.[0] ?? expect.fail(output.stderr), 'coffee');
    child.kill('SIGTERM');
    const { status, stdout, stderr } = await ended;
    expect([status, stderr, folder.read('votes.json')]).to.deep.equal([0, '', '{"coffee":1}']);
    expect(stdout).to.include("{ '200': 1 }");
  });
});
