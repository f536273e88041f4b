import { IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { injected, wired } from 'wiretrix';
import { Served } from './audit';
import { Store } from './store';

/** Answers one request: a POST casts the vote in its body, and anything else reads the votes. */
@wired()
export class Handler {
  private request = injected(IncomingMessage);
  private response = injected(ServerResponse);
  private store = injected(Store);
  private served = injected(Served);

  async answer() {
    const accepted = this.request.method !== 'POST' || this.store.vote(await text(this.request));
    const status = accepted ? 200 : 400;
    const body = accepted ? this.store.votes : { choices: this.store.p.choices };
    this.response.writeHead(status, { 'content-type': 'application/json' });
    this.response.end(JSON.stringify(body));
    this.served.emit({ status });
  }
}
