import { once } from 'node:events';
import { createServer, IncomingMessage, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createScope, injected, onStart, params, Scope, View, wired } from 'wiretrix';
import { Handler } from './handler';

/** Listens on loopback, and gives each request a scope of its own. */
@wired({ lifetime: 'shared' })
export class Server {
  @params('Server', { defaults: { port: 0 } }) p!: View<{ port: number }>;

  readonly http = createServer((request, response) => void this.serve(request, response));
  private app = injected(Scope);

  @onStart() async listen() {
    await once(this.http.listen(this.p.port, '127.0.0.1'), 'listening');
  }

  get url(): string {
    return `http://127.0.0.1:${(this.http.address() as AddressInfo).port}/`;
  }

  /** Takes no new request, and waits for those under way. Disposal would cut them off. */
  async drain() {
    await once(this.http.close(), 'close');
  }

  dispose() {
    this.http.close().closeAllConnections();
  }

  private async serve(request: IncomingMessage, response: ServerResponse) {
    // A connection that is kept alive would hold up `drain`.
    response.once('close', () => this.http.listening || this.http.closeIdleConnections());
    try {
      await using scope = createScope({
        parent: this.app,
        overrides: [
          [IncomingMessage, request],
          [ServerResponse, response],
        ],
      });
      await scope.resolve(Handler).answer();
    } catch (error) {
      if (!response.destroyed) console.error(error);
      response.destroy();
    }
  }
}
