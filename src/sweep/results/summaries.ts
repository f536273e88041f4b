import { join } from 'node:path';
import { streamAtomically, writeAtomically } from '../../files/atomic-write';
import { csvRow } from '../../files/csv/writer';
import { SweepPage } from '../../report/sweep/sweep-page';
import { Columns } from './columns';
import { LOG, REPORT, TABLE } from './file-names';
import { LogReader } from './log-reader';
import type { Manifest } from './manifest';

/** Makes `results.csv` and `report.html` from the log: one pass for the columns, one for the rows. */
export async function writeSummaries(folder: string, manifest: Manifest): Promise<void> {
  const { model, sweep, params } = manifest;
  const page = new SweepPage({
    title: `${model.file}: ${sweep.set}`,
    loops: sweep.loops.map((loop) => ({
      ...loop,
      vectors: loop.vectors.map((vector) => ({ ...vector, random: vector.style === 'random' })),
    })),
    parameters: { ...params, ...sweep.constants },
  });
  using reader = new LogReader(join(folder, LOG), sweep.runs);
  await streamAtomically(join(folder, TABLE), tableText(reader, page));
  writeAtomically(join(folder, REPORT), page.html());
}

/** The text of the table, in pieces. The page is shown each run on the way. */
async function* tableText(reader: LogReader, page: SweepPage): AsyncGenerator<string> {
  const layout = new Columns();
  await reader.scan((record) => layout.learn(record));
  const columns = layout.settle();
  const measured = [...columns.entries()].filter(([, column]) => column.part === 'result');
  yield csvRow(columns.map((column) => column.name));

  for await (const records of reader.records()) {
    let text = '';
    for (const record of records) {
      const cells = layout.row(record);
      text += csvRow(cells);
      const measures: Record<string, unknown> = {};
      for (const [i, { name }] of measured) measures[name] = cells[i];
      const { index, labels, values, error } = record;
      page.add({ index, labels, values, measures, error });
    }
    yield text;
  }
}
