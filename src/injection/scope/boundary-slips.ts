// The slips at the boundary of a scope or a subsystem: something that was meant to cross it does not.
import { quote } from '../../errors/show';
import type { Channel } from '../../signals/channel';
import { Signal } from '../../signals/signal';
import type { Blueprint } from '../blueprint/blueprint';
import { isKey, type Key } from '../keys';
import { isSame, otherValues } from '../resolve/singletons';
import type { Component } from './component';
import type { ScopeCore } from './core';

/** For a transient class that a scope is about to build. */
export function checkNotListedAbove(blueprint: Blueprint, scope: ScopeCore): void {
  if (!scope.above.some(({ listed }) => listed.includes(blueprint))) return;
  const message = `${blueprint.name} is listed in the partials of a scope, but a child of that scope builds another. Give it the lifetime "shared"; or "scoped", for one in each scope.`;
  scope.warnOf([{ code: 'NOT_SHARED', message }]);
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
          if (!slot || slot.source !== undefined || isSame(value, slot.input)) continue;
          const message = `${blueprint.name} uses its default for ${quote(key)}, which a scope above sets, since a child's params replace its parent's. Give the child a copy() of those, with its own merged in.`;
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
    shared.some((each) => each.receivers.some((r) => r.channel === each.scope.madeChannel(key)));
  const heard = (channel: Channel | undefined): boolean => !!channel?.receiversPresent;

  for (const { dependencies, part, blueprint } of scope.components) {
    for (const { request, value } of dependencies) {
      const key = request.token;
      if (!isKey(key) || !(value instanceof Signal) || value.receiversPresent) continue;
      const locals = part?.lineage.map(({ channels }) => channels.get(key)) ?? [];
      const isLocal = locals.includes(value as Channel);
      if (isLocal ? ![...locals, scope.madeChannel(key)].some(heard) : !heardAbove(key)) continue;
      const remedy = isLocal
        ? 'outside its subsystem. Take the key out of localKeys.'
        : 'in a scope above. Make the key with { shared: true }.';
      const message = `Nothing receives the signal ${quote(value.name ?? key.name)} of ${blueprint.name}, though its key is received ${remedy}`;
      scope.warnOf([{ code: 'NOT_SHARED', message }]);
    }
  }
}
