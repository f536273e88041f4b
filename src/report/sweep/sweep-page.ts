import { grouped } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { escapeText, shorten } from '../markup';
import { Page } from '../page/page';
import type { ReportRun, ReportSweep } from './data';
import { LoopSection } from './loop';
import { note, table, valueText } from './text';

export type { ReportLoop, ReportRun, ReportSweep, ReportVector } from './data';

const MOST_FAILURES = 200;
const LONGEST_MESSAGE = 1000;
const MOST_PARAMETERS = 2000;

/**
 * Builds a sweep's `report.html` from its runs, given one by one. Neither its memory nor the page
 * grows with their number.
 *
 * @example
 * const page = new SweepPage({ title, loops, parameters });
 * for await (const run of runs) page.add(run);
 * writeFileSync('report.html', page.html());
 */
export class SweepPage {
  private readonly sections: LoopSection[] = [];
  private readonly failures: string[][] = [];
  private readonly total: number = 0;
  private done = 0;
  private failed = 0;

  constructor(private readonly sweep: ReportSweep) {
    for (const loop of sweep.loops) {
      const section = new LoopSection(loop, this.total);
      this.sections.push(section);
      this.total += section.runs;
    }
  }

  /** Adds one run, which must not be added again. Runs may be missing, as in an unfinished sweep. */
  add(run: ReportRun): void {
    const { index, error } = run;
    const section = this.sections.find(({ first, runs }) => index >= first && index < first + runs);
    if (!section) {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `A sweep of ${this.total} runs has no run ${index}.`,
      );
    }
    section.add(run);
    if (error === undefined) this.done++;
    else if (++this.failed <= MOST_FAILURES) {
      const message = shorten(error, LONGEST_MESSAGE);
      this.failures.push([String(index), section.title, section.describe(run), message]);
    }
  }

  /** The page for the runs so far. */
  html(): string {
    const page = new Page(this.sweep.title);
    const parts = [
      ...this.sections.map((section) => ({ title: section.title, body: section.html(page) })),
      ...(this.failed > 0 ? [{ title: 'Failures', body: this.failureList() }] : []),
      { title: 'Parameters', body: this.parameterList() },
    ];
    const links = parts.map(({ title }, i) => `<a href="#part-${i}">${escapeText(title)}</a>`);
    return page.html([
      `<h1>${escapeText(this.sweep.title)}</h1>`,
      `<p>${this.counts()}</p>`,
      `<nav>${links.join(' ')}</nav>`,
      note('In a plot, drag to zoom, and double-click to zoom out.'),
      ...parts.flatMap(({ title, body }, i) => [
        `<h2 id="part-${i}">${escapeText(title)}</h2>`,
        ...body,
      ]),
    ]);
  }

  private counts(): string {
    const { total, done, failed } = this;
    const missing = total - done - failed;
    const counts = [
      `${grouped(done)} of ${grouped(total)} done`,
      failed > 0 && `<span class="failed">${grouped(failed)} failed</span>`,
      missing > 0 && `${grouped(missing)} not run`,
    ];
    return `${counts.filter(Boolean).join(', ')}.`;
  }

  private failureList(): string[] {
    const cut = `The first ${MOST_FAILURES} of ${grouped(this.failed)} are listed; results.csv has all.`;
    return [
      this.failed > MOST_FAILURES ? note(cut) : '',
      table(['Run', 'Loop', 'Steps', 'Error'], this.failures),
    ];
  }

  private parameterList(): string[] {
    const { loops, parameters } = this.sweep;
    const keys = Object.keys(parameters);
    if (keys.length === 0) return [note('The model has no parameters.')];
    const swept = new Set(loops.flatMap(({ vectors }) => vectors.flatMap((vector) => vector.keys)));
    const rows = keys
      .slice(0, MOST_PARAMETERS)
      .map((key) => [key, valueText(parameters[key]), swept.has(key) ? 'yes' : '']);
    const cut = `The first ${grouped(MOST_PARAMETERS)} of ${grouped(keys.length)} are listed; manifest.json has all.`;
    return [
      keys.length > MOST_PARAMETERS ? note(cut) : '',
      table(['Parameter', 'Base value', 'Swept'], rows),
    ];
  }
}
