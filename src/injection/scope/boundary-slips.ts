// The slips at the boundary of a scope or a subsystem: something that was meant to cross it does not.
import { quote } from '../../errors/show';
import { sameValue } from '../../params/container/value-kind';
import type { Channel } from '../../signals/channel';
import { Signal } from '../../signals/signal';
import type { Blueprint } from '../blueprint/blueprint';
import { isKey, type Key } from '../keys';
import { otherValues } from '../resolve/singletons';
import type { Component } from './component';
import type { ScopeCore } from './core';
import { HIDDEN } from './hidden-params';
import type { Part } from './part';

/** For a transient class that a scope is about to build. */
export function checkNotListedAbove(blueprint: Blueprint, scope: ScopeCore): void {
  if (!scope.above.some(({ listed }) => listed.includes(blueprint))) return;
  const message = `${blueprint.name} is listed in the partials of a scope, but a child of that scope builds another. Give it the lifetime "shared"; or "scoped", for one in each scope.`;
  scope.warnOf([{ code: 'NOT_SHARED', message }]);
}

/** For a class of which a scope is about to build its one instance, outside all subsystems. */
export function checkNoPart(blueprint: Blueprint, scope: ScopeCore, asker?: string): void {
  const twin = scope.components.find((each) => each.blueprint === blueprint && each.part?.outer);
  if (twin?.fillsPart) warnOfExtra(twin.part!, scope, asker);
}

/** The same slip, where the request came before the part. One by `scope.resolve` was meant. */
export function checkNotAskedFor(part: Part, scope: ScopeCore): void {
  const asker = scope.instances.get(part.blueprint!)?.asker;
  if (asker !== undefined) warnOfExtra(part, scope, asker);
}

function warnOfExtra(part: Part, scope: ScopeCore, asker = 'A request'): void {
  const blueprint = part.blueprint!;
  if (scope.listed.includes(blueprint) || !part.all.some((each) => each.blueprint?.role)) return;
  const [{ name }, subsystem] = [blueprint, part.outer!.blueprint!.name];
  const message = `${asker} gets a ${name} that is no part of any ${subsystem}, and so adds one more to the model. For a part, ask for its subsystem and take it from there. If one more is meant, list ${name} in partials.`;
  scope.warnOf([{ code: 'EXTRA_INSTANCE', message }]);
}

/** For an instance whose scope may have parameters in place of its parent's. */
export function checkDefaultsUsed({ views, scope, blueprint }: Component): void {
  if (views.length === 0) return;
  for (const { params: hidden } of scope.above.map(({ options }) => options)) {
    for (const { container, plan, slots } of views) {
      if (!hidden || hidden === container) continue;
      for (const prefix of plan.levels.flat()) {
        for (const { key, value } of hidden.under(prefix)) {
          const slot = slots.get(key.slice(prefix.length));
          if (!slot || slot.source !== undefined || sameValue(value, slot.input)) continue;
          const message = `${blueprint.name} uses its default for ${quote(key)}, which a scope above sets, since ${HIDDEN}`;
          scope.warnOf([{ code: 'PARAMETER_OUT_OF_SCOPE', message }]);
        }
      }
    }
  }
}

/** For a shared instance that a scope below its own asks for. */
export function checkLent(shared: Component, asker: ScopeCore): void {
  const { views, blueprint, scope, startups } = shared;
  for (const key of views.flatMap((view) => otherValues(view, asker.params))) {
    const message = `${blueprint.name} is shared, so it misses what a child scope sets for ${quote(key)}. List it in the partials of that child, or set the key in the scope above.`;
    asker.warnOf([{ code: 'PARAMETER_OUT_OF_SCOPE', message }]);
  }
  // One that is not listed may be left to the start of the child.
  if (!scope.listed.includes(blueprint)) return;
  for (const { overdue } of startups ?? []) {
    if (overdue === undefined) continue;
    const message = `${overdue} is marked with @onStart, but has not run, and a child scope uses ${blueprint.name}. Make its parent with startScope().`;
    asker.warnOf([{ code: 'NOT_STARTED', message }]);
  }
}

/** Warns of each signal that nobody hears, while somebody listens to its key further out. */
export function checkHeard(scope: ScopeCore): void {
  const shared = scope.above
    .flatMap(({ components }) => components)
    .filter(({ lifetime }) => lifetime === 'shared');
  const heardAbove = (key: Key): boolean =>
    shared.some((each) =>
      each.receivers.some((r) => r.channel === each.scope.channels.made.get(key)),
    );
  const heard = (channel: Channel | undefined): boolean => !!channel?.receiversPresent;

  for (const { dependencies, part, blueprint } of scope.components) {
    for (const { request, value } of dependencies) {
      const key = request.token;
      if (!isKey(key) || !(value instanceof Signal) || value.receiversPresent) continue;
      const locals = part?.lineage.map(({ channels }) => channels.get(key)) ?? [];
      const isLocal = locals.includes(value as Channel);
      if (isLocal ? ![...locals, scope.channels.made.get(key)].some(heard) : !heardAbove(key))
        continue;
      const remedy = isLocal
        ? 'outside its subsystem. Take the key out of localKeys.'
        : 'in a scope above. Make the key with { shared: true }.';
      const message = `Nothing receives the signal ${quote(value.name ?? key.name)} of ${blueprint.name}, though its key is received ${remedy}`;
      scope.warnOf([{ code: 'NOT_SHARED', message }]);
    }
  }
}
