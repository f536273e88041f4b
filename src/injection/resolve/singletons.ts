// A singleton is built from what the root has. This notes what it used, to tell a scope that has
// something else for one of those.
import { quote } from '../../errors/show';
import type { ParamContainer } from '../../params/container/param-container';
import { sameValue } from '../../params/container/value-kind';
import type { ViewBinding } from '../../params/view/binding';
import { isKey } from '../keys';
import type { Component } from '../scope/component';
import type { ScopeCore } from '../scope/core';
import { joinStartups, type Startups } from '../scope/startup';
import type { Container, Token } from '../tsyringe/container';
import { providerOf } from '../tsyringe/internals';
import { asSingleton, nameOf } from './resolution';

/** What a singleton and all its dependencies were built from. */
interface Sources {
  readonly holder: Container;
  readonly tokens: Set<Token>;
  readonly components: Set<Component>;
}

const sourcesOf = new WeakMap<object, Sources>();
let pending: Sources | undefined;

export function noteToken(token: Token): void {
  pending?.tokens.add(token);
}

export function noteComponent(component: Component): void {
  pending?.components.add(component);
}

export function buildSingleton<T>(holder: Container, asker: Container, build: () => T): T {
  const outer = pending;
  const sources = (pending = { holder, tokens: new Set(), components: new Set() });
  try {
    const instance = asSingleton(holder, asker, build);
    if (Object(instance) === instance) sourcesOf.set(instance as object, sources);
    return instance;
  } finally {
    pending = outer;
  }
}

/** The start-ups of all that was built for a singleton. */
export function startupsOf(instance: unknown): Startups {
  let all: Startups;
  for (const { startups } of sourcesOf.get(instance as object)?.components ?? [])
    all = joinStartups(all, startups);
  return all;
}

/** Warns a scope that gets a singleton of what it has that the singleton does not see. */
export function lendSingleton(instance: unknown, scope: ScopeCore): void {
  const sources = sourcesOf.get(instance as object);
  if (!sources) return;
  const { holder, tokens, components } = sources;
  tokens.forEach(noteToken);
  components.forEach(noteComponent);
  if (pending || scope.host === holder) return;

  const missed = new Set<string>();
  for (const { views, blueprint } of components) {
    for (const view of views)
      for (const key of otherValues(view, scope.params)) missed.add(`the parameter ${quote(key)}`);
    if (!scope.listed.includes(blueprint)) continue;
    for (const { target } of blueprint.connections)
      if (isKey(target)) missed.add(`the ${target.kind.toLowerCase()} ${quote(target.name)}`);
  }
  for (const token of tokens)
    if (providerOf(scope.host, token) !== providerOf(holder, token)) missed.add(nameOf(token));
  if (missed.size === 0) return;
  const message = `${nameOf((instance as object).constructor)} is a singleton, so it misses what this scope has for ${[...missed].join(', ')}. Give it @wired({ lifetime: "shared" }).`;
  scope.warnOf([{ code: 'SINGLETON_IGNORES_SCOPE', message }]);
}

/** The keys under a view's dotkeys for which `params` have another value than the view shows. */
export function otherValues(
  { container, plan, slots }: ViewBinding,
  params: ParamContainer,
): string[] {
  if (container === params) return [];
  return plan.levels
    .flat()
    .flatMap((prefix) =>
      [...params.under(prefix)]
        .filter(({ key, value }) => !sameValue(value, slots.get(key.slice(prefix.length))?.input))
        .map(({ key }) => key),
    );
}
