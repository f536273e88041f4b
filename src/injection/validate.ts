import { WiretrixError } from '../errors/wiretrix-error';
import { Wire } from '../signals/wire';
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
  if (messages.size === 0) return;
  const count = messages.size === 1 ? 'a fault' : `${messages.size} faults`;
  const lines = Array.from(messages.values(), (message) => `\n- ${message}`);
  throw new WiretrixError('INVALID_SCOPE', `The scope has ${count}:${lines.join('')}`);
}
