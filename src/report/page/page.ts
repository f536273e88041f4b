import { WiretrixError } from '../../errors/wiretrix-error';
import type { Figure } from './figure';
import { escapeText } from '../markup';
import { PAGE_STYLE } from './style';

/** One self-contained HTML page: its figures, their numbers, and uPlot to draw them. */
export class Page {
  private readonly figures: Figure[] = [];

  constructor(private readonly title: string) {}

  /** The element in which the page will draw `figure`. */
  figure(figure: Figure, caption?: string): string {
    const heading = caption === undefined ? '' : `<figcaption>${escapeText(caption)}</figcaption>`;
    return `<figure data-figure="${this.figures.push(figure) - 1}">${heading}</figure>`;
  }

  /** The whole page, around the given markup. */
  html(body: readonly string[]): string {
    const { script, uPlotStyle, sha256 } = nodeParts();
    // The browser itself then refuses any request, and any script but this one.
    const policy = `default-src 'none'; script-src 'sha256-${sha256(script)}'; style-src 'unsafe-inline'; img-src data:`;
    return [
      '<!doctype html>',
      '<html lang="en">',
      '<meta charset="utf-8">',
      `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
      '<meta name="viewport" content="width=device-width, initial-scale=1">',
      `<title>${escapeText(this.title)}</title>`,
      '<link rel="icon" href="data:,">',
      `<style>${uPlotStyle}${PAGE_STYLE}</style>`,
      '<main>',
      ...body.filter(Boolean),
      '<noscript>The plots need JavaScript.</noscript>',
      '</main>',
      `<script type="application/json" id="figures">${serialize(this.figures)}</script>`,
      `<script>${script}</script>`,
      '</html>\n',
    ].join('\n');
  }
}

/** Columns go in as their bytes, which keeps every digit and `NaN`, and each goes in once. */
function serialize(figures: readonly Figure[]): string {
  const places = new Map<Float64Array, number>();
  const described = JSON.stringify(figures, (_key, value: unknown) => {
    if (!(value instanceof Float64Array)) return value;
    if (!places.has(value)) places.set(value, places.size);
    return { column: places.get(value) };
  });
  const columns = [...places.keys()].map(({ buffer, byteOffset, byteLength }) =>
    Buffer.from(buffer, byteOffset, byteLength).toString('base64'),
  );
  // Without a "<", no text can end the script element.
  return JSON.stringify({ columns, figures: described }).replaceAll('<', '\\u003c');
}

/** Node's modules are asked for by name, so that the SVG plot still bundles for a browser. */
function nodeParts(): {
  script: string;
  uPlotStyle: string;
  sha256: (text: string) => string;
} {
  if (typeof process === 'undefined' || !process.getBuiltinModule) {
    throw new WiretrixError('NEEDS_NODE', 'An HTML plot needs Node.js. Use the format "svg" here.');
  }
  const { readFileSync } = process.getBuiltinModule('node:fs');
  const { createHash } = process.getBuiltinModule('node:crypto');
  const packages = process.getBuiltinModule('node:module').createRequire(__filename);
  const read = (file: string): string =>
    readFileSync(packages.resolve(`uplot/dist/${file}`), 'utf8');
  // The build bundles `client/` into this file.
  const client = packages
    .resolve('wiretrix/package.json')
    .replace(/package\.json$/, 'dist/report/page-client.js');
  return {
    script: `${read('uPlot.iife.min.js')}\n${readFileSync(client, 'utf8')}`,
    uPlotStyle: read('uPlot.min.css'),
    // A browser hashes the script after it has made all line ends alike.
    sha256: (text) => createHash('sha256').update(text.replace(/\r\n?/g, '\n')).digest('base64'),
  };
}
