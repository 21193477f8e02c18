// A panel's link to the built-in JupyterLab, which writes its values into the cell. Its other end is in lab/.
// Saved panels hold this code, so the event's name and the fields below must stay as they are.
import { type CallSite, optionsOf } from './call';
import { element } from './controls';
import type { Stored } from './index';
import type { Axes } from './map-grid';
import type { Setup } from './setup';

const EVENT = 'garch-vix:sliders';

const TEMPORARY = 'Values that you set here are temporary. To keep them, copy this call into a cell:';

interface Link {
  site: CallSite;
  /** The options that the call stood for when it ran. */
  before: object;
  /** The options now, once the fit under way has ended. Undefined if they give no fit. */
  settled(): Promise<object | undefined>;
  /** Shows what has become of the values. If they are not in the code, the panel offers the call. */
  tell(text: string, isKept: boolean): void;
  /** Set by JupyterLab. The panel calls it whenever the user sets something. */
  onChange?: () => void;
}

export const writtenOptions = (setup: Setup, axes?: Axes): object =>
  structuredClone({ ...optionsOf(setup), map: axes });

/** Says above `call` whether values are kept, and gives the function to call when the user sets one. */
export function linkToCell(call: HTMLElement, { site, setup, axes }: Stored, settled: Link['settled']): () => void {
  const note = element('p', { className: 'gv-keeping' }, TEMPORARY);
  call.before(note);
  if (!site) return () => {};
  if (site.repeats) {
    note.prepend('This panel comes from a loop or a function. ');
    return () => {};
  }
  const tell: Link['tell'] = (text, isKept) => {
    note.textContent = text;
    note.classList.toggle('gv-unwritten', !isKept);
    call.hidden = isKept;
  };
  const link: Link = { site, before: writtenOptions(setup, axes), settled, tell };
  call.dispatchEvent(new CustomEvent(EVENT, { bubbles: true, detail: link }));
  return () => link.onChange?.();
}
