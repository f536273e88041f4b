import type { ParamContainer } from 'wiretrix';

/** Binds a slider to the parameter that it is named for, and shows the value beside it. */
export function bindSlider(slider: HTMLInputElement, params: ParamContainer): void {
  const readout = document.createElement('span');
  slider.before(readout);
  readout.textContent = slider.value = String(params.get(slider.name));
  slider.addEventListener('input', () => {
    params.set(slider.name, slider.valueAsNumber);
    readout.textContent = slider.value;
  });
}
