/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
// The explorer's inputs. They are the browser's own, so they work from the keyboard and with a screen reader.
import type { Setup } from './frame';

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function choice(name: string, choices: string[], value: string, choose: (value: string) => void): HTMLElement {
  const options = choices.map((each) => element('option', { value: each, selected: each === value }, each));
  const select = element('select', { name, ariaLabel: name, onchange: () => choose(select.value) }, ...options);
  return element('label', {}, name, select);
}

const shown = (value: number): string =>
  value !== 0 && Math.abs(value) < 1e-4 ? value.toExponential() : String(value);

/** A slider, a number box and a switch for each parameter. They edit `setup` and then call `changed`. */
export function parameterControls(setup: Setup, changed: () => void): HTMLElement[] {
  return Object.entries(setup.ranges).flatMap(([name, { min, max, step }]) => {
    const range = { min: String(min), max: String(max), step: String(step) };
    const value = shown(setup.values[name]);
    const slider = element('input', { type: 'range', ariaLabel: `${name} slider`, ...range, value });
    // The box takes any number, so that a start off the slider's scale or steps can be typed.
    const box = element('input', { type: 'number', ariaLabel: name, step: 'any', value });
    const hold = element('input', { type: 'checkbox', ariaLabel: `Fix ${name}`, checked: setup.held.includes(name) });
    const move = (to: number, other: HTMLInputElement): void => {
      box.ariaInvalid = String(!Number.isFinite(to));
      if (!Number.isFinite(to)) return;
      setup.values[name] = to;
      other.value = shown(to);
      changed();
    };
    const rounded = (number: number): number => Number(number.toPrecision(12));
    slider.oninput = () => move(rounded(slider.valueAsNumber), box);
    box.oninput = () => move(box.valueAsNumber, slider);
    hold.onchange = () => {
      setup.held = Object.keys(setup.ranges).filter((each) =>
        each === name ? hold.checked : setup.held.includes(each),
      );
      changed();
    };
    return [element('span', {}, name), slider, box, element('label', {}, hold, 'fix')];
  });
}
