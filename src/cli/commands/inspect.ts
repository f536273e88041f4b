import type { InstanceDescription, ScopeDescription } from '../../injection/scope/describe';
import { toMermaid } from '../../injection/scope/mermaid';
import type { ParamTrace } from '../../params/container/usage';
import { shorten } from '../../report/markup';
import { columns, json } from '../format';
import { type ModelOptions, withModel } from '../open-model';
import { print } from '../output';
import {
  type EventOutline,
  type ModelOutline,
  NO_OUTLINE,
  outlineOf,
  type VariableOutline,
} from './model-outline';

const LONGEST_VALUE = 40;

/** What `inspect --json` prints. */
interface Inspection extends ScopeDescription, ModelOutline {
  parameters: ParamTrace[];
}

/** `wiretrix inspect`. */
export function inspectModel(
  path: string,
  overrides: string[],
  options: ModelOptions,
): Promise<void> {
  return withModel(path, overrides, options, (scope) => {
    const description = scope.describe();
    let outline = NO_OUTLINE;
    try {
      // This evaluates the model once, and so shows who reads each parameter.
      scope.validate();
      outline = outlineOf(scope, description);
    } finally {
      // A model with faults is the one whose wiring most needs a look.
      const inspection = { ...description, ...outline, parameters: scope.params.trace() };
      if (options.mermaid) print(toMermaid(description));
      else print(options.json ? json(inspection) : inspectionText(inspection));
    }
  });
}

function inspectionText(inspection: Inspection): string {
  const { instances, channels, variables, discrete, outputs, events, beforeStep, parameters } =
    inspection;
  const having = (list: 'uses' | 'receives' | 'supplies', channel: string): string =>
    listed(instances.filter((one) => one[list].includes(channel)).map(({ name }) => name));
  const sections = [
    section(['Instance', 'Class', 'Lifetime', 'Depends on'], instances.map(instanceRow)),
    section(
      ['Channel', 'Kind', 'Injected into', 'Received by', 'Supplied by'],
      channels.map(({ name, kind }) => [
        name,
        kind,
        having('uses', name),
        having('receives', name),
        having('supplies', name),
      ]),
    ),
    section(['Variable', 'Initial', 'Unit', 'Owner', 'Marks'], variables.map(fieldRow)),
    section(['Discrete', 'Initial', 'Unit', 'Owner'], discrete.map(fieldRow)),
    section(
      ['Output', 'Unit'],
      outputs.map(({ name, unit = '' }) => [name, unit]),
    ),
    section(
      ['Event', 'Fires', 'Stops'],
      events.map((event) => [event.name, timeText(event), event.stop ? 'yes' : '']),
    ),
    section(
      ['Before step'],
      beforeStep.map((name) => [name]),
    ),
    section(
      ['Parameter', 'Value', 'Source', 'Read by'],
      parameters.map(({ key, value, source, readBy }) => [
        key,
        valueText(value),
        source,
        listed(readBy),
      ]),
    ),
  ];
  return sections.filter(Boolean).join('\n\n') || 'The model has no classes and no parameters.';
}

function instanceRow({ name, className, lifetime, dependsOn }: InstanceDescription): string[] {
  return [name, className, lifetime, listed(dependsOn)];
}

function fieldRow({
  name,
  initial,
  unit = '',
  owner = '-',
  min,
  max,
  algebraic,
}: VariableOutline): string[] {
  const marks = [
    algebraic && 'algebraic',
    min !== undefined && `min ${valueText(min)}`,
    max !== undefined && `max ${valueText(max)}`,
  ];
  return [name, valueText(initial), unit, owner, marks.filter(Boolean).join(', ')];
}

function timeText(event: EventOutline): string {
  if ('times' in event) return `at ${valueText(event.times)}`;
  if ('period' in event) {
    const { period, offset, until } = event;
    return `every ${period} from ${offset}${Number.isFinite(until) ? ` until ${until}` : ''}`;
  }
  const way = event.direction === 'both' ? 'crossing' : event.direction;
  return `when its guard is ${way}${event.atStart ? ', or at the start' : ''}`;
}

/** A table without the columns that no row fills. */
function section(header: string[], rows: string[][]): string {
  const filled = header.flatMap((_, i) => (rows.some((row) => row[i] !== '') ? i : []));
  const table = [header.map((title) => title.toUpperCase()), ...rows];
  return rows.length === 0 ? '' : columns(table.map((row) => filled.map((i) => row[i])));
}

function listed(names: readonly string[]): string {
  return names.join(', ') || '-';
}

function valueText(value: unknown): string {
  if (typeof value === 'function') return 'a function';
  return shorten(typeof value === 'number' ? String(value) : json(value, 0), LONGEST_VALUE);
}
