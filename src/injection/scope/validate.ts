import { quote } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { Wire } from '../../signals/wire';
import type { Scope } from './scope';

export function validate(scope: Scope): void {
  const roles = new Set(scope.members.map((member) => member.blueprint.role));
  const found = [...roles].flatMap((role) => role?.faults?.(scope) ?? []);
  const injected = scope.members.flatMap((member) => member.args);
  const messages = new Map(found.map(({ message }) => [message, message]));
  for (const wire of new Set([...scope.channels, ...injected])) {
    const fault = wire instanceof Wire && wire.fault();
    if (!fault) continue;
    const users = scope.members.filter((member) => member.args.includes(wire));
    const names = [...new Set(users.map((member) => member.blueprint.name))];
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
  if (messages.size === 0) return;
  const count = messages.size === 1 ? 'a fault' : `${messages.size} faults`;
  const lines = Array.from(messages.values(), (message) => `\n- ${message}`);
  throw new WiretrixError('INVALID_SCOPE', `The scope has ${count}:${lines.join('')}`);
}

function unheardTwins({ channels }: Scope): string[] {
  const signals = channels.filter((channel) => channel.kind === 'Signal');
  return signals
    .filter(
      (signal) =>
        !signal.receiversPresent &&
        signals.some((other) => other !== signal && other.name === signal.name),
    )
    .map((signal) => signal.name!);
}
