import UPlot from 'uplot';

const COLOURS = ['#111', '#0072b2', '#d55e00', '#009e73'];

/** A plot of the last few seconds. */
export class StripChart {
  private readonly times: number[] = [];
  private readonly columns: number[][];
  private readonly seconds: number;
  private readonly plot: UPlot;

  constructor(
    parent: HTMLElement,
    private readonly names: readonly string[],
    { seconds, unit }: { seconds: number; unit: string },
  ) {
    this.seconds = seconds;
    this.columns = names.map(() => []);
    const options: UPlot.Options = {
      width: parent.clientWidth,
      height: 380,
      cursor: { show: false },
      legend: { live: false },
      scales: { x: { time: false, range: (_, from) => [from, from + seconds] } },
      axes: [{ label: 's' }, { label: unit, size: 60 }],
      series: [{}, ...names.map((label, i) => ({ label, stroke: COLOURS[i], width: 1.5 }))],
    };
    this.plot = new UPlot(options, [this.times, ...this.columns], parent);
  }

  add(t: number, values: Readonly<Record<string, number>>): void {
    this.times.push(t);
    this.names.forEach((name, i) => this.columns[i].push(values[name]));
    while (this.times[0] < t - this.seconds) {
      for (const column of [this.times, ...this.columns]) column.shift();
    }
  }

  draw(): void {
    this.plot.setData([this.times, ...this.columns]);
  }
}
