import { Channel } from '../../signals/channel';
import type { Lifetime } from '../decorators/marks';
import { lazyValues } from '../resolve/request-slips';
import { nameOf } from '../resolve/resolution';
import { undelayed } from '../tsyringe/internals';
import type { Component, Dependency, RoleDescription } from './component';
import type { ScopeCore } from './core';
import type { Part } from './part';

export interface InstanceDescription extends RoleDescription {
  /** Its path or its class's name, numbered where several share one: `Wheel`, `Wheel 2`. */
  name: string;
  className: string;
  lifetime: Lifetime;
  /** The name of the subsystem that it is in, if any. */
  partOf?: string;
  /** What it was given: other instances by name, anything else by its token. */
  dependsOn: string[];
  /** The signals and wires that it was given. */
  uses: string[];
  receives: string[];
  supplies: string[];
  /** The dotkeys of the parameters that its views show. */
  reads: string[];
}

export interface ChannelDescription {
  name: string;
  kind: 'signal' | 'wire';
  /** The name of the subsystem whose own it is, if any. */
  partOf?: string;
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

function isChannel(value: unknown): value is Channel {
  return !lazyValues.has(value as object) && value instanceof Channel;
}

export function channelsGiven({ dependencies }: Component): Channel[] {
  return dependencies.map(({ value }) => value).filter(isChannel);
}

export function describe({ components, channels: scopeChannels }: ScopeCore): ScopeDescription {
  const instances = new Names<unknown>();
  for (const { instance, path, blueprint } of components)
    instances.of(instance, path ?? blueprint.name);
  const partOf = (subsystem: Part | undefined): { partOf?: string } =>
    subsystem ? { partOf: instances.get(subsystem.filled?.value) } : {};

  const channels = new Names<Channel>();
  const channelName = (channel: Channel): string => channels.of(channel, channel.name ?? 'unnamed');
  const owners = new Map<Channel, Part>();
  for (const { part } of components)
    for (const channel of part?.channels.values() ?? []) owners.set(channel, part!);
  [...scopeChannels.all, ...owners.keys()].forEach(channelName);

  const namesOf = ({ request, value }: Dependency, part: Part | undefined): string[] => {
    if (value === undefined || value === null || isChannel(value)) return [];
    const token = undelayed(request.token);
    if (token !== request.token) value = part?.match(token)[0]?.filled?.value;
    return (request.multiple && Array.isArray(value) ? value : [value]).map(
      (each) => instances.get(each) ?? (typeof token === 'string' ? token : nameOf(token)),
    );
  };

  const describeComponent = (component: Component): InstanceDescription => {
    const { blueprint, dependencies, views, part } = component;
    const connected = (supplier: boolean): string[] =>
      component.receivers
        .filter(
          ({ open, traits, channel }) =>
            open && (traits.supplier || channel.kind === 'Wire') === supplier,
        )
        .map((receiver) => channelName(receiver.channel));
    return {
      name: instances.get(component.instance)!,
      className: blueprint.name,
      lifetime: component.lifetime,
      ...partOf(component.fillsPart || !part?.blueprint!.parts ? part?.outer : part),
      dependsOn: [...new Set(dependencies.flatMap((each) => namesOf(each, part)))],
      uses: channelsGiven(component).map(channelName),
      receives: connected(false),
      supplies: connected(true),
      owns: [],
      ...component.role?.describe?.(component),
      reads: [
        ...new Set(views.flatMap((view) => Array.from(view.slots.values(), (slot) => slot.key))),
      ],
    };
  };

  return {
    instances: components.map(describeComponent),
    channels: Array.from(channels, ([channel, name]) => ({
      name,
      kind: channel.kind === 'Wire' ? 'wire' : 'signal',
      ...partOf(owners.get(channel)),
    })),
  };
}
