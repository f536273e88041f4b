import type { InstanceDescription, ScopeDescription } from '../../injection/scope/describe';
import { toMermaid } from '../../injection/scope/mermaid';
import type { Scope } from '../../injection/scope/scope';
import type { ParamTrace } from '../../params/container/usage';
import { shorten } from '../../report/markup';
import { Solver } from '../../solver/solver';
import { columns, json } from '../format';
import { type ModelOptions, withModel } from '../open-model';
import { print } from '../output';

const LONGEST_VALUE = 40;

interface VariableDescription {
  name: string;
  owner: string | undefined;
  initial: number | number[];
}

/** What `inspect --json` prints. */
interface Inspection extends ScopeDescription {
  variables: VariableDescription[];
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
    let variables: VariableDescription[] = [];
    try {
      // This evaluates the model once, and so shows who reads each parameter.
      scope.validate();
      variables = variablesOf(scope, description);
    } finally {
      // A model with faults is the one whose wiring most needs a look.
      const inspection = { ...description, variables, parameters: scope.params.trace() };
      if (options.mermaid) print(toMermaid(description));
      else print(options.json ? json(inspection) : inspectionText(inspection));
    }
  });
}

function variablesOf(scope: Scope, { instances }: ScopeDescription): VariableDescription[] {
  const owners = new Map(instances.flatMap(({ name, owns }) => owns.map((owned) => [owned, name])));
  if (owners.size === 0) return [];
  const { slices, names, initialValues } = scope.resolve(Solver);
  return Object.entries(slices).map(([name, { start, length }]) => ({
    name,
    owner: owners.get(name),
    initial:
      names[start] === name
        ? initialValues[start]
        : [...initialValues.subarray(start, start + length)],
  }));
}

function inspectionText({ instances, channels, variables, parameters }: Inspection): string {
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
    section(
      ['Variable', 'Initial', 'Owner'],
      variables.map(({ name, initial, owner }) => [name, valueText(initial), owner ?? '-']),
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

function section(header: string[], rows: string[][]): string {
  return rows.length === 0 ? '' : columns([header.map((title) => title.toUpperCase()), ...rows]);
}

function listed(names: readonly string[]): string {
  return names.join(', ') || '-';
}

function valueText(value: unknown): string {
  if (typeof value === 'function') return 'a function';
  return shorten(typeof value === 'number' ? String(value) : json(value, 0), LONGEST_VALUE);
}
