import { SweepPage } from '../../../src/report/sweep/sweep-page';

/** A vector that sets `A.<name>` to each of `values`. */
export function vector(name, values, { labels = undefined, random = false } = {}) {
  return { name, steps: values.length, keys: [`A.${name}`], random, values, labels };
}

export function range(count, valueAt: (step: number) => unknown = (step) => step) {
  return Array.from({ length: count }, (_, step) => valueAt(step));
}

/** A page that has been given every run of one loop. A `measure` that throws is a failed run. */
export function sweptPage(vectors, measure, parameters = {}) {
  const loops = [{ sequence: 'main', method: 'solve', vectors }];
  const page = new SweepPage({ title: 'A sweep', loops, parameters });
  let index = 0;
  const visit = (steps) => {
    const next = vectors[steps.length];
    if (next) return next.values.forEach((_, step) => visit([...steps, step]));
    const labels = {};
    const values = {};
    vectors.forEach((one, v) => {
      labels[one.name] = one.labels?.[steps[v]] ?? steps[v];
      values[one.keys[0]] = one.values[steps[v]];
    });
    let outcome;
    try {
      outcome = { measures: measure(...Object.values(values)) };
    } catch (error) {
      outcome = { error: error.message };
    }
    page.add({ index: index++, labels, values, ...outcome });
  };
  visit([]);
  return page;
}

/** The figures that a page holds, with their columns as arrays. */
export function figuresOf(html) {
  const { columns, figures } = JSON.parse(html.match(/id="figures">(.*?)<\/script>/)[1]);
  const read = (text) => [...new Float64Array(new Uint8Array(Buffer.from(text, 'base64')).buffer)];
  return JSON.parse(figures, (_, value) =>
    value?.column === undefined ? value : read(columns[value.column]),
  );
}
