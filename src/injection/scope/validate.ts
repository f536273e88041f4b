import { quote } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { checkParams } from '../../params/checks';
import { Wire } from '../../signals/wire';
import { checkHeard } from './boundary-slips';
import { channelsGiven } from './describe';
import type { ScopeCore } from './core';

export function validate(scope: ScopeCore): void {
  scope.warnIfNotStarted();
  checkHeard(scope);
  const roles = new Set(scope.components.map(({ role }) => role));
  const found = [...roles].flatMap((role) => role?.faults?.(scope) ?? []);
  const messages = new Map(found.map(({ message }) => [message, message]));
  for (const wire of new Set([...scope.channels.all, ...scope.components.flatMap(channelsGiven)])) {
    const fault = wire instanceof Wire && wire.fault();
    if (!fault) continue;
    const users = scope.components.filter((component) => channelsGiven(component).includes(wire));
    const names = [...new Set(users.map(({ part, blueprint }) => part?.path ?? blueprint.name))];
    messages.set(
      fault.message,
      fault.message + (names.length ? ` It is used by ${names.join(', ')}.` : ''),
    );
  }
  for (const name of unheardTwins(scope)) {
    messages.set(
      name,
      `Two signal keys are named ${quote(name)}, and nothing receives one of them. Each call of signalKey() makes a new key, so make it once and import it.`,
    );
  }
  if (messages.size === 0) return checkParams(scope.params, scope.onWarning);
  const count = messages.size === 1 ? 'a fault' : `${messages.size} faults`;
  const lines = Array.from(messages.values(), (message) => `\n- ${message}`);
  throw new WiretrixError('INVALID_SCOPE', `The scope has ${count}:${lines.join('')}`);
}

function unheardTwins({ channels }: ScopeCore): string[] {
  const signals = channels.all.filter((channel) => channel.kind === 'Signal');
  return signals
    .filter(
      (signal) =>
        !signal.receiversPresent &&
        signals.some((other) => other !== signal && other.name === signal.name),
    )
    .map((signal) => signal.name!);
}
