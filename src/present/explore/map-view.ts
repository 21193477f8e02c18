// The live map of starts. It has a worker of its own, so it fills in while the sliders answer.
import type { Data } from '../../core/estimate/sample';
import type { Values } from '../../core/models/model';
import { fitter } from './fitter';
import type { View } from './frame';
import { gridOf, highest, LIVE_SIDE, type MapCell, mapKey } from './map-grid';
import { mapSvg } from './map-svg';
import type { Maximum, Setup } from './setup';
import { layoutOf, SAME_MAXIMUM } from './svg';
import type { MapReply, MapRequest } from './worker';

/** Few, so that a map which is no longer wanted is soon dropped. */
const FITS_AT_A_TIME = 4;

export class MapView {
  private cells: MapCell[] = [];
  private key = '';
  private shown?: { setup: Setup; view: View; path: Values[] };
  private readonly ask: (request: MapRequest) => void;

  /** `onHigher` hears of a maximum above the best known. */
  constructor(
    private readonly picture: HTMLElement,
    data: Data,
    private readonly onHigher: (maximum: Maximum) => void,
  ) {
    this.ask = fitter<MapRequest, MapReply>(picture, data, ({ cells }, { key }, isLatest) => {
      if (key === this.key && cells && isLatest) this.add(cells);
    });
  }

  /** Draws the map into the picture, and begins it afresh if it no longer holds. */
  show(setup: Setup, view: View, path: Values[]): void {
    this.shown = structuredClone({ setup, view, path });
    const key = view.axes ? mapKey(setup, view.axes) : '';
    if (key !== this.key) {
      [this.key, this.cells] = [key, []];
      this.askForMore();
    }
    this.draw();
  }

  /** Leaves the map unfinished, while the sliders are replaced. */
  stop(): void {
    this.key = '';
  }

  private add(cells: MapCell[]): void {
    if (!this.shown) return;
    const { setup } = this.shown;
    const known = setup.best;
    this.cells.push(...cells);
    setup.best = highest(known, cells);
    this.draw();
    this.askForMore();
    if (setup.best.objective > known.objective + SAME_MAXIMUM) this.onHigher(setup.best);
  }

  private askForMore(): void {
    const { setup, view } = this.shown ?? {};
    if (!setup || !view?.axes) return;
    const done = this.cells.length;
    const points = gridOf(setup, view.axes, LIVE_SIDE).slice(done, done + FITS_AT_A_TIME);
    if (points.length > 0) this.ask({ setup, axes: view.axes, points, key: this.key });
  }

  private draw(): void {
    const group = this.picture.querySelector('.gv-map');
    if (!group || !this.shown) return;
    const { setup, view, path } = this.shown;
    const box = layoutOf(view.width, true).map;
    group.innerHTML = view.axes && box ? mapSvg({ axes: view.axes, cells: this.cells, path }, setup, box) : '';
  }
}
