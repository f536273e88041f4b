import { type Command, InvalidArgumentError, Option } from 'commander';

export const MODEL = 'a .ts, .js, .mjs or .cjs file that exports defineModel(…)';
export const OVERRIDES = 'parameters to change, as Key.name=value';

/** Adds `--plot` and its companions, and an example to the help. */
export function addPlotOptions(command: Command, example: string): void {
  command
    .optionsGroup('Plot options:')
    .addOption(
      outputOption('--plot <file>', 'write a picture, or a page with zoom', ['.svg', '.html']),
    )
    .option('--names <names>', 'what to plot, such as x,y or "*.x"', addItems)
    .option('--title <text>', "the plot's title (default: the model's file)")
    .option('--log-x', 'a logarithmic time axis')
    .option('--log-y', 'a logarithmic value axis')
    .addHelpText('after', `\nExample:\n  ${example}`)
    .hook('preAction', () => {
      const { plot, names, title, logX, logY } = command.opts<Record<string, unknown>>();
      if (plot === undefined && (names ?? title ?? logX ?? logY) !== undefined) {
        command.error('error: --names, --title, --log-x and --log-y need --plot <file>');
      }
    });
}

/** `--params`, which may be repeated. */
export function paramsOption(): Option {
  return new Option(
    '--params <file>',
    "a YAML or JSON file to lay over the model's parameters; may be repeated",
  ).argParser((file, earlier: string[] = []) => [...earlier, file]);
}

/** The ending picks the format, and keeps a slip from overwriting the model or its data. */
export function outputOption(flags: string, purpose: string, endings: string[]): Option {
  return new Option(flags, `${purpose} (${endings.join(', ')})`).argParser((file) => {
    if (endings.some((ending) => file.toLowerCase().endsWith(ending))) return file;
    throw new InvalidArgumentError(`The file's name must end in ${endings.join(' or ')}.`);
  });
}

/** A list may come with commas, in several options, or both. */
export function addItems(text: string, earlier: string[] = []): string[] {
  const items = text.split(',').map((item) => item.trim());
  if (items.includes(''))
    throw new InvalidArgumentError('Write a,b with no space after the comma.');
  return [...earlier, ...items];
}
