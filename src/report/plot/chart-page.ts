import { grouped } from '../../errors/show';
import { type Chart, noteOn, styleOf } from './chart';
import { escapeText } from '../markup';
import { Page } from '../page/page';
import { ROWS_PER_SLICE, thin, timeRange } from './thin';

/** About 10 MB of page, which a browser opens at once. */
const MOST_NUMBERS = 1_000_000;
const FEWEST_SLICES = 250;

/** A chart as one page, with zoom and the values under the cursor. */
export function chartPage(chart: Chart): string {
  const { title, logX, logY, panels, across } = chart;
  const all = panels.flatMap((panel) => panel.series);
  const rows = MOST_NUMBERS / (all.length + panels.length);
  const slices = Math.max(Math.floor(rows / ROWS_PER_SLICE), FEWEST_SLICES);
  const thinned = all[0].x.length > slices * ROWS_PER_SLICE;
  const notes = [
    'Drag to zoom, and double-click to zoom out. Click a name to hide it, or Ctrl-click to see it alone.',
    noteOn(chart),
    thinned &&
      `The ${grouped(all[0].x.length)} rows are thinned to the first, least, greatest and last value in each of ${grouped(slices)} spans of time.`,
  ];

  const page = new Page(title || 'Values over time');
  const [from, to] = timeRange(chart);
  const figures = panels.map(({ label, extent, series }) =>
    page.figure({
      kind: 'series',
      xLabel: 't',
      yLabel: label,
      yExtent: extent,
      stack: panels.length > 1 ? { rows: Math.ceil(panels.length / across), from, to } : undefined,
      logX,
      logY,
      series: thin(series, slices, chart).map(({ style, ...rest }) => ({
        ...rest,
        ...styleOf(style),
      })),
    }),
  );
  return page.html([
    title ? `<h1>${escapeText(title)}</h1>` : '',
    `<div class="whole${across > 1 ? ' small' : ''}" style="--across: ${across}">${figures.join('')}</div>`,
    `<p class="note">${notes.filter(Boolean).join(' ')}</p>`,
  ]);
}
