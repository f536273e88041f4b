import { grouped } from '../../errors/show';
import { type Chart, logNote, styleOf } from './chart';
import { escapeText } from '../markup';
import { Page } from '../page/page';
import { ROWS_PER_SLICE, thin } from './thin';

/** About 10 MB of page, which a browser opens at once. */
const MOST_NUMBERS = 1_000_000;
const FEWEST_SLICES = 250;

/** A chart as one page, with zoom and the values under the cursor. */
export function chartPage(chart: Chart): string {
  const { title, logX, logY } = chart;
  const rows = MOST_NUMBERS / (chart.series.length + 1);
  const slices = Math.max(Math.floor(rows / ROWS_PER_SLICE), FEWEST_SLICES);
  const series = thin(chart.series, slices, chart);
  const thinned = chart.series[0].x.length > slices * ROWS_PER_SLICE;
  const notes = [
    'Drag to zoom, and double-click to zoom out. Click a name to hide it, or Ctrl-click to see it alone.',
    logNote(chart),
    thinned &&
      `The ${grouped(chart.series[0].x.length)} rows are thinned to the first, least, greatest and last value in each of ${grouped(slices)} spans of time.`,
  ];

  const page = new Page(title || 'Values over time');
  const figure = page.figure({
    kind: 'series',
    xLabel: 't',
    logX,
    logY,
    series: series.map(({ style, ...rest }) => ({ ...rest, ...styleOf(style) })),
  });
  return page.html([
    title ? `<h1>${escapeText(title)}</h1>` : '',
    `<div class="whole">${figure}</div>`,
    `<p class="note">${notes.filter(Boolean).join(' ')}</p>`,
  ]);
}
