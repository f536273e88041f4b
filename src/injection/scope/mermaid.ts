import type { ScopeDescription } from './describe';

/** Entity codes for all but plain characters, so that no name is read as Mermaid, HTML or Markdown. */
function escape(text: string): string {
  return text.replace(/[^\p{L}\p{N} .,]/gu, (character) => `#${character.codePointAt(0)};`);
}

function box(id: string, label: readonly string[]): string {
  return `${id}["${label.map(escape).join('<br>')}"]`;
}

/** Draws `scope.describe()` as a Mermaid flowchart, with a frame around each subsystem. */
export function toMermaid({ instances, channels }: ScopeDescription): string {
  const objects = new Map(instances.map(({ name }, i) => [name, `i${i}`]));
  const channelIds = new Map(channels.map(({ name }, i) => [name, `c${i}`]));
  const subsystems = new Set([...instances, ...channels].map(({ partOf }) => partOf));

  const drawInside = (subsystem: string | undefined): string[] => [
    ...instances
      .filter(({ partOf }) => partOf === subsystem)
      .flatMap(({ name, className, owns, discrete = [] }) => {
        const title = name.startsWith(className) ? name : `${name} (${className})`;
        const fields = [...owns, ...discrete].join(', ');
        const own = box(objects.get(name)!, fields ? [title, fields] : [title]);
        if (!subsystems.has(name)) return [own];
        return [`subgraph ${own}`, ...drawInside(name).map((line) => `  ${line}`), 'end'];
      }),
    ...channels
      .filter(({ partOf }) => partOf === subsystem)
      .map(({ name, kind }) => {
        const [open, close] = kind === 'wire' ? ['{{', '}}'] : ['([', '])'];
        return `${channelIds.get(name)}${open}"${escape(name)}"${close}`;
      }),
  ];

  const lines = ['flowchart LR', ...drawInside(undefined)];
  const addObject = (name: string): string => {
    const id = `i${objects.size}`;
    objects.set(name, id);
    lines.push(box(id, [name]));
    return id;
  };
  for (const { name, dependsOn, uses, receives, supplies } of instances) {
    const id = objects.get(name)!;
    for (const other of dependsOn)
      lines.push(`${id} --> ${objects.get(other) ?? addObject(other)}`);
    for (const channel of uses) lines.push(`${id} -. uses .-> ${channelIds.get(channel)}`);
    for (const channel of receives)
      lines.push(`${channelIds.get(channel)} -. received by .-> ${id}`);
    for (const channel of supplies)
      lines.push(`${channelIds.get(channel)} -. supplied by .-> ${id}`);
  }
  return `${lines.join('\n  ')}\n`;
}
