import type { WarningHandler } from '../../errors/warnings';
import type { Channel } from '../../signals/channel';
import { createChannel, isShared, type Key } from '../keys';

interface Home {
  readonly onWarning: WarningHandler | undefined;
  readonly application: { readonly channels: Channels };
  readonly above: readonly unknown[];
}

/** The signals and wires of one scope, each made when its key is first asked for. */
export class Channels {
  readonly made = new Map<Key, Channel>();
  /** Called with each that it makes. */
  onMade: ((key: Key, channel: Channel) => void) | undefined;

  constructor(private readonly scope: Home) {}

  get all(): Channel[] {
    return [...this.made.values()];
  }

  /** The scope's own for a key, or for a shared key the application's. */
  own(key: Key): Channel {
    const { scope } = this;
    const { channels } = scope.application;
    if (channels !== this && isShared(key)) return channels.own(key);
    let channel = this.made.get(key);
    if (!channel) {
      this.made.set(key, (channel = createChannel(key)));
      channel.home = scope;
      if (scope.above.length > 0)
        channel.remedy += ' If a scope above supplies it, make the key with { shared: true }.';
      this.onMade?.(key, channel);
    }
    return channel;
  }
}
