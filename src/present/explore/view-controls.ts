// The controls that choose what the picture shows: the maturity, and the map of starts with its two parameters.
import type { IndexName } from '../../core/market/market';
import { freeNames, type Start } from './call';
import { element, fillList, list, row } from './controls';
import type { View } from './frame';
import type { Stored } from './index';
import { type Axes, axesFor } from './map-grid';

export class ViewControls {
  readonly maturityList: HTMLSelectElement;
  readonly mapRow: HTMLElement;
  private readonly isOpen: HTMLInputElement;
  private readonly axisLists: HTMLSelectElement[];
  /** As the user chose them. They come back when a model has them again. */
  private wanted: string[] = [];

  constructor(
    private readonly stored: Stored,
    onMaturity: () => void,
    onMap: () => void,
  ) {
    this.maturityList = list('chart', stored.maturities, stored.maturity, onMaturity);
    this.isOpen = element('input', { type: 'checkbox', ariaLabel: 'Map of starts', onchange: onMap });
    this.axisLists = ['Map across', 'Map up'].map((name, at) =>
      list(name, [], '', (parameter) => {
        const other = this.axisLists[1 - at].value;
        // Choosing the other axis's parameter swaps the two.
        const kept = other === parameter ? (this.axisLists[at].dataset.shown ?? '') : other;
        this.wanted = at === 0 ? [parameter, kept] : [kept, parameter];
        this.isOpen.checked = true;
        onMap();
      }),
    );
    this.mapRow = row('', element('label', {}, this.isOpen, 'map'), ...this.axisLists);
    this.reset();
  }

  reset(): void {
    this.wanted = this.stored.axes ?? [];
    this.isOpen.checked = this.stored.axes !== undefined;
  }

  /** Offers the free parameters as axes, and gives what the picture should show. */
  viewFor(start: Start, width: number): View {
    const axes: Axes | undefined = axesFor(start, this.wanted);
    const free = freeNames(start);
    for (const [at, select] of this.axisLists.entries()) {
      const shown = axes?.[at] ?? '';
      // A list that the user has open would close if it were filled again.
      if ([...select.options].map(({ value }) => value).join() !== free.join()) fillList(select, free, shown);
      if (select.value !== shown) select.value = shown;
      select.dataset.shown = shown;
    }
    this.mapRow.inert = !axes;
    const maturity = (this.maturityList.value || this.stored.maturity) as IndexName;
    return { width, maturity, axes: this.isOpen.checked ? axes : undefined };
  }
}
