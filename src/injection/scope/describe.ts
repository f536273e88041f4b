import { Channel } from '../../signals/channel';
import type { Lifetime } from '../decorators/marks';
import type { Member } from './member';
import { nameOf } from '../resolve/resolution';
import type { Scope } from './scope';

export interface InstanceDescription {
  /** Its own name or its class's, numbered where several share one: `Wheel`, `Wheel 2`. */
  name: string;
  className: string;
  lifetime: Lifetime;
  /** What its constructor was given: other instances by name, anything else by its token. */
  dependsOn: string[];
  /** The signals and wires that its constructor was given. */
  uses: string[];
  receives: string[];
  supplies: string[];
  /** Its variables. */
  owns: string[];
  /** The dotkeys of the parameters that its views show. */
  reads: string[];
}

export interface ChannelDescription {
  name: string;
  kind: 'signal' | 'wire';
}

/** A scope's wired instances in the order of building, and the signals and wires between them. */
export interface ScopeDescription {
  instances: InstanceDescription[];
  channels: ChannelDescription[];
}

/** Gives each object a name of its own. */
class Names<T> extends Map<T, string> {
  readonly #counts = new Map<string, number>();

  of(object: T, wanted: string): string {
    if (!this.has(object)) {
      const count = (this.#counts.get(wanted) ?? 0) + 1;
      this.#counts.set(wanted, count);
      this.set(object, count === 1 ? wanted : `${wanted} ${count}`);
    }
    return this.get(object)!;
  }
}

export function describe(scope: Scope): ScopeDescription {
  const instances = new Names<unknown>();
  const channels = new Names<Channel>();
  const channelName = (channel: Channel): string => channels.of(channel, channel.name ?? 'unnamed');
  scope.channels.forEach(channelName);

  const describeMember = (member: Member): InstanceDescription => {
    const { blueprint, args, views } = member;
    const connected = (supplier: boolean): string[] =>
      member.receivers
        .filter(
          ({ open, traits, channel }) =>
            open && (traits.supplier || channel.kind === 'Wire') === supplier,
        )
        .map((receiver) => channelName(receiver.channel));
    const dependsOn = blueprint.constructorParams.params.flatMap(({ request }, i) => {
      if (!request || args[i] instanceof Channel || args[i] === undefined || args[i] === null)
        return [];
      const { token, multiple } = request;
      const values = multiple ? (args[i] as unknown[]) : [args[i]];
      return values.map(
        (value) => instances.get(value) ?? (typeof token === 'string' ? token : nameOf(token)),
      );
    });
    return {
      name: instances.of(member.instance, member.name ?? blueprint.name),
      className: blueprint.name,
      lifetime: member.lifetime,
      dependsOn: [...new Set(dependsOn)],
      uses: args.filter((arg) => arg instanceof Channel).map(channelName),
      receives: connected(false),
      supplies: connected(true),
      owns: blueprint.role?.owns?.(member) ?? [],
      reads: [
        ...new Set(views.flatMap((view) => Array.from(view.slots.values(), (slot) => slot.key))),
      ],
    };
  };

  return {
    instances: scope.members.map(describeMember),
    channels: Array.from(channels, ([{ kind }, name]) => ({
      name,
      kind: kind === 'Wire' ? 'wire' : 'signal',
    })),
  };
}
