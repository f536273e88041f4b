import type { ScopeDescription } from './describe';

/** Entity codes for all but plain characters, so that no name is read as Mermaid, HTML or Markdown. */
function escape(text: string): string {
  return text.replace(/[^\p{L}\p{N} .,]/gu, (character) => `#${character.codePointAt(0)};`);
}

/** Draws `scope.describe()` as a Mermaid flowchart. */
export function toMermaid({ instances, channels }: ScopeDescription): string {
  const lines = ['flowchart LR'];
  const objects = new Map<string, string>();
  const addObject = (name: string, label: readonly string[]): string => {
    const id = `i${objects.size}`;
    objects.set(name, id);
    lines.push(`${id}["${label.map(escape).join('<br>')}"]`);
    return id;
  };
  for (const { name, className, owns } of instances) {
    const title = name.startsWith(className) ? name : `${name} (${className})`;
    addObject(name, owns.length > 0 ? [title, owns.join(', ')] : [title]);
  }
  const channelIds = new Map(channels.map(({ name }, i) => [name, `c${i}`]));
  for (const { name, kind } of channels) {
    const [open, close] = kind === 'wire' ? ['{{', '}}'] : ['([', '])'];
    lines.push(`${channelIds.get(name)}${open}"${escape(name)}"${close}`);
  }
  for (const { name, dependsOn, uses, receives, supplies } of instances) {
    const id = objects.get(name)!;
    for (const other of dependsOn)
      lines.push(`${id} --> ${objects.get(other) ?? addObject(other, [other])}`);
    for (const channel of uses) lines.push(`${id} -. uses .-> ${channelIds.get(channel)}`);
    for (const channel of receives)
      lines.push(`${channelIds.get(channel)} -. received by .-> ${id}`);
    for (const channel of supplies)
      lines.push(`${channelIds.get(channel)} -. supplied by .-> ${id}`);
  }
  return `${lines.join('\n  ')}\n`;
}
