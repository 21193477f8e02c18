/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
// The explorer's inputs. They are the browser's own, so they work from the keyboard and with a screen reader.
import { literal } from './call';
import { tidy } from './ranges';
import type { Setup } from './setup';

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const row = (className: string, ...members: (Node | string)[]): HTMLElement =>
  element('div', { className: `gv-row ${className}` }, ...members);

export const button = (text: string, onclick: () => void): HTMLElement =>
  element('button', { type: 'button', onclick }, text);

export function fillList(select: HTMLSelectElement, choices: string[], value: string): void {
  select.replaceChildren(...choices.map((each) => element('option', { value: each }, each)));
  select.value = value;
}

export function list(
  name: string,
  choices: string[],
  value: string,
  choose: (value: string) => void,
): HTMLSelectElement {
  const select = element('select', { name, ariaLabel: name, onchange: () => choose(select.value) });
  fillList(select, choices, value);
  return select;
}

/** A slider, a number box and a switch for each parameter. They edit `setup` and then call `changed`. */
export function parameterControls(setup: Setup, changed: () => void): HTMLElement[] {
  return Object.entries(setup.ranges).flatMap(([name, { min, max, step }]) => {
    const range = { min: String(min), max: String(max), step: String(step) };
    const value = literal(setup.values[name]);
    const slider = element('input', { type: 'range', ariaLabel: `${name} slider`, ...range, value });
    // The box takes any number, so that a start off the slider's scale or steps can be typed.
    const box = element('input', { type: 'number', ariaLabel: name, step: 'any', value });
    box.dataset.step = range.step;
    const hold = element('input', { type: 'checkbox', ariaLabel: `Fix ${name}`, checked: setup.held.includes(name) });
    const move = (to: number, other: HTMLInputElement): void => {
      box.ariaInvalid = String(!Number.isFinite(to));
      if (!Number.isFinite(to)) return;
      setup.values[name] = to;
      other.value = literal(to);
      changed();
    };
    slider.oninput = () => move(tidy(slider.valueAsNumber), box);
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
