// Steps through nine combinations of three parameters, given as lists, dictionaries or a CSV file.
import { join } from 'node:path';
import { Automator, readParams, View, type Label, type ParamContainer } from 'wiretrix';

export const FORMS = ['with_lists', 'with_dictionaries', 'with_csv'];

/** Sees each step through a live view, as any class of a model would. */
class Recorder {
  readonly calls: Record<string, Label>[] = [];
  private readonly fruit: View<{ apple: number; orange: number; fig: number }>;

  constructor(params: ParamContainer) {
    this.fruit = new View(params, { dotkeys: ['A', 'B'] });
  }

  method_a(_sequence: string, _values: Record<string, unknown>, labels: Record<string, Label>) {
    const { apple, orange, fig } = this.fruit;
    this.calls.push({ ...labels, apple, orange, fig });
  }
}

export function runTutorial(set: string): Record<string, Label>[] {
  const params = readParams(join(__dirname, 'params.yml'));
  const recorder = new Recorder(params);
  new Automator(params, join(__dirname, 'sweep.yml')).runSync(set, recorder);
  return recorder.calls;
}

if (require.main === module) {
  for (const set of FORMS) {
    console.log(set);
    console.table(runTutorial(set));
  }
}
