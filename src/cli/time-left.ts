/** Long enough to even out single runs, short enough to follow workers that come and go. */
const WINDOW_MILLISECONDS = 60_000;
const FEWEST_SAMPLES = 20;

/** Estimates how long a sweep has to go, from its recent pace. */
export class TimeLeft {
  private readonly samples: { time: number; ended: number }[] = [];
  private latest = { time: 0, ended: 0 };

  /** Notes that `ended` runs have ended by `time`, in milliseconds. */
  note(ended: number, time: number): void {
    // The clock starts with the first run's end, as what comes before it is not the runs' time.
    if (ended === this.latest.ended) return;
    this.latest = { time, ended };
    const { samples } = this;
    if (time - (samples.at(-1)?.time ?? -Infinity) >= 1000) samples.push(this.latest);
    while (samples.length > FEWEST_SAMPLES && time - samples[0].time > WINDOW_MILLISECONDS) {
      samples.shift();
    }
  }

  /** Such as `3 min 20 s`, or `undefined` while there is too little to go by. */
  for(runs: number): string | undefined {
    const [first = this.latest] = this.samples;
    const milliseconds = this.latest.time - first.time;
    if (milliseconds < 500) return undefined;
    return duration((runs * milliseconds) / (this.latest.ended - first.ended) / 1000);
  }
}

function duration(exact: number): string {
  const seconds = Math.ceil(exact);
  const minutes = Math.floor(seconds / 60);
  if (minutes === 0) return `${seconds} s`;
  if (minutes < 60) return `${minutes} min ${seconds % 60} s`;
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
