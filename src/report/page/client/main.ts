// What a page runs: it draws each `Figure` into its element. Users' text reaches the document only
// as `textContent` or on a canvas.
import type { Figure } from '../figure';
import type { Size } from './chart-library';
import { drawHeat } from './heat';
import { drawSeries } from './series';

function readFigures(): Figure[] {
  const stored = JSON.parse(document.getElementById('figures')!.textContent) as {
    columns: string[];
    figures: string;
  };
  const columns = stored.columns.map((text) => {
    const characters = atob(text);
    const bytes = new Uint8Array(characters.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
    return new Float64Array(bytes.buffer);
  });
  return JSON.parse(stored.figures, (_key, value: { column?: number } | null) =>
    value?.column === undefined ? value : columns[value.column],
  ) as Figure[];
}

const figures = readFigures();

function draw(place: HTMLElement): void {
  const figure = figures[Number(place.dataset.figure)];
  const panels = (figure.kind === 'series' && figure.stack?.rows) || 1;
  const share = (): number => (innerHeight - 200) / panels - 40;
  const size = (): Size => ({
    width: place.clientWidth,
    height: place.closest('.whole')
      ? Math.max(panels > 1 ? 190 : 320, Math.min(640, share()))
      : 300,
  });
  const plot =
    figure.kind === 'heat' ? drawHeat(figure, size(), place) : drawSeries(figure, size(), place);
  addEventListener('resize', () => plot.setSize(size()));
}

const waiting = new Set(document.querySelectorAll<HTMLElement>('[data-figure]'));
const drawOnce = (place: HTMLElement): unknown => waiting.delete(place) && draw(place);

// A report can hold hundreds of figures, so each is drawn only as it comes near the window.
const watcher = new IntersectionObserver(
  (entries) =>
    entries.forEach((entry) => entry.isIntersecting && drawOnce(entry.target as HTMLElement)),
  { rootMargin: '1200px' },
);
for (const place of waiting) {
  if (place.closest('.whole')) drawOnce(place);
  else watcher.observe(place);
}
addEventListener('beforeprint', () => waiting.forEach(drawOnce));
