// Shares the keyboard with Jupyter, which would take arrows, digits and letters as its own shortcuts.
import { literal } from './call';
import { tidy } from './ranges';

/** With Ctrl or Cmd these edit the text in a box. Any other such key, as in Ctrl+S, is the page's. */
const EDITING_KEYS = ['a', 'c', 'v', 'x', 'y', 'z', 'ArrowLeft', 'ArrowRight', 'Backspace', 'Delete'];

const DIRECTIONS: Record<string, number> = { ArrowUp: 1, ArrowDown: -1 };

/** A box takes any number, so the browser would step it by 1. It steps as its slider does. */
function stepBox(box: HTMLInputElement, direction: number): void {
  const step = Number(box.dataset.step);
  const value = (box.valueAsNumber || 0) + direction * step;
  box.value = literal(Math.abs(value) < 1e-9 * step ? 0 : tidy(value));
  box.dispatchEvent(new Event('input'));
}

/** Listens before Jupyter does, and so before the controls themselves. */
export function onKey(event: KeyboardEvent): void {
  const { key, ctrlKey, metaKey, shiftKey, altKey } = event;
  const control = event.target as HTMLInputElement;
  if (!control.closest?.('.gv-inputs')) return;
  if (key === 'Escape') {
    control.blur();
    control.closest<HTMLElement>('.jp-Cell, .cell')?.focus({ preventScroll: true });
    return;
  }
  const runsCell = key === 'Enter' && (shiftKey || altKey);
  if (runsCell || ((ctrlKey || metaKey) && !EDITING_KEYS.includes(key))) return;
  event.stopPropagation();
  if (control.dataset.step && key in DIRECTIONS) {
    event.preventDefault();
    stepBox(control, DIRECTIONS[key]);
  }
}
