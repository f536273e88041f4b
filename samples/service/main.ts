// A ballot over HTTP: `ts-node samples/service/main.ts [file] [port]`. Ctrl-C stops it gracefully.
import { once } from 'node:events';
import { startScope, type ParamValues, type Scope } from 'wiretrix';
import { Audit } from './audit';
import { Server } from './server';
import { Store } from './store';

/** The server comes last, so it starts when the store is ready, and ends before the store does. */
export function startService(params: ParamValues): Promise<Scope> {
  return startScope({ params, partials: [Store, Audit, Server] });
}

async function main([file = 'votes.json', port = '0']: string[]) {
  const stop = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
  await using app = await startService({ Store: { file }, Server: { port: Number(port) } });
  const server = app.resolve(Server);
  console.log(`Vote with: curl --data tea ${server.url}`);
  await stop;
  await server.drain();
  console.log('Answers by status:', app.resolve(Audit).counts);
}

if (require.main === module) void main(process.argv.slice(2));
