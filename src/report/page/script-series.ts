/** The part of a page's script that draws a `SeriesFigure`. */
export const SERIES_SCRIPT = `
// uPlot wants one rising x for all series. Gives each row's x, its column and its place there.
function mergedRows(series) {
  const rows = [];
  for (const column of new Set(series.map(({ x }) => x))) {
    column.forEach((x, index) => Number.isFinite(x) && rows.push({ x, column, index }));
  }
  return rows.sort((a, b) => a.x - b.x);
}

function nearestPoint(plot) {
  const [xs, ys] = plot.data;
  let best = null;
  let least = Infinity;
  for (let row = 0; row < xs.length; row++) {
    if (ys[row] === undefined) continue;
    const across = plot.valToPos(xs[row], 'x') - plot.cursor.left;
    const distance = Math.hypot(across, plot.valToPos(ys[row], 'y') - plot.cursor.top);
    if (distance < least) [best, least] = [row, distance];
  }
  return best;
}

function drawSeries(figure, size, place) {
  const { series, xLabel, xNames, rowNames, runs, logX = false, logY = false } = figure;
  const rows = mergedRows(series);
  // To uPlot, null is a gap, and undefined is a row that belongs to another series.
  const positions = ({ shape, x, y }) =>
    rows.map(({ column, index }) => {
      if (column !== x) return undefined;
      const position = positionOf(y[index], logY);
      if (!Number.isNaN(position)) return position;
      return shape === 'points' ? undefined : null;
    });
  const data = [rows.map(({ x }) => positionOf(x, logX)), ...series.map(positions)];
  const readout = (describe) => (_plot, _value, _series, row) =>
    rows[row] ? describe(rows[row]) : '';
  const describeX = ({ x, index }) =>
    rowNames?.[index] ?? shortNumber(x, 9) + (runs ? ' (run ' + runs[index] + ')' : '');
  const xMargin = series.every(({ shape }) => shape === 'line') ? 0 : 0.02;
  const whole = axisRange(data[0][0], data[0].at(-1), xMargin, logX);

  const lookOf = ({ name, color, dash, shape, x, y }) => ({
    label: name,
    class: shape === 'points' ? 'points' : undefined,
    stroke: color,
    width: 1.5,
    dash: dash?.map((length) => length * uPlot.pxRatio),
    cap: 'round',
    // Snapping to whole pixels would make a smooth curve ragged.
    pxAlign: 0,
    ...(shape === 'points' && { paths: () => null }),
    points: {
      show: shape !== 'line' || undefined,
      size: runs && rows.length > 300 ? 3.5 : 6,
      width: 0,
      fill: runs ? color + 'aa' : color,
      // A line shows its rows once they are far apart.
      space: 60,
    },
    value: readout((row) => {
      if (row.column !== x) return '';
      // The nearest measurement need not lie under the cursor.
      const time = shape === 'points' && !runs ? ' at ' + shortNumber(row.x, 9) : '';
      return shortNumber(y[row.index], 9) + time;
    }),
  });

  const options = {
    ...size,
    padding: [10, 28, 0, 0],
    scales: {
      x: {
        time: false,
        range: (_plot, low, high) =>
          rows.length < 2 || (low <= data[0][0] && high >= data[0].at(-1))
            ? whole
            : axisRange(low, high, 0, logX),
      },
      y: { range: (_plot, low, high) => axisRange(low ?? NaN, high ?? NaN, 0.05, logY) },
    },
    axes: [
      axisOf('x', xLabel, xNames ? nameTicks(xNames) : numberTicks(logX)),
      axisOf('y', undefined, numberTicks(logY)),
    ],
    series: [{ label: xLabel, value: readout(describeX) }, ...series.map(lookOf)],
    legend: { markers: { dash: (_plot, i) => (series[i - 1].dash?.length ? 'dashed' : 'solid') } },
    focus: { alpha: 0.45 },
    cursor: {
      drag: { x: true, y: true, uni: 30 },
      points: { size: 8 },
      ...(series.length > 4 && { focus: { prox: 6 } }),
      ...(runs && { dataIdx: nearestPoint }),
    },
  };
  return new uPlot(options, data, place);
}
`;
