// One live panel: its controls, the requests that they make of the worker, and the frames that come back.
import { callOf, optionsOf, type Start } from './call';
import { button, element, list, parameterControls, row } from './controls';
import { fitter } from './fitter';
import type { View } from './frame';
import type { Stored } from './index';
import { linkToCell, writtenOptions } from './link';
import { MapView } from './map-view';
import type { Setup } from './setup';
import { ViewControls } from './view-controls';
import type { FrameReply, FrameRequest } from './worker';

const LEAST_WIDTH = 300;
const USUAL_WIDTH = 560;

export class Panel {
  private setup: Setup;
  /** What the lists showed when the sliders were made. */
  private chosen: Record<string, string>;
  /** Where the sliders last stood for each model. */
  private readonly remembered = new Map<string, Start>();
  private generation = 0;
  private isFeasible = true;
  private readonly awaitingFit: (() => void)[] = [];
  private readonly sliders = element('div', { className: 'gv-sliders' });
  private readonly lists: HTMLSelectElement[];
  private readonly viewControls: ViewControls;
  private readonly map: MapView;
  private readonly ask: (request: FrameRequest) => void;
  private readonly tellCell: () => void;

  constructor(
    private readonly root: HTMLElement,
    private readonly stored: Stored,
  ) {
    const picture = this.part('path');
    this.setup = structuredClone(stored.setup);
    this.chosen = stored.chosen;
    this.ask = fitter<FrameRequest, FrameReply>(root, stored.data, (...answer) => this.receive(...answer));
    this.map = new MapView(picture, stored.data, (best) => {
      this.setup.best = best;
      this.refit();
    });
    this.lists = Object.entries(stored.choices).map(([name, choices]) =>
      list(name, choices, stored.chosen[name], () => this.changeLists()),
    );
    this.viewControls = new ViewControls(
      stored,
      () => this.refit(),
      () => this.changed(),
    );
    this.tellCell = linkToCell(this.part('call'), stored, () => this.settled());
    this.addControls();
    this.setSliders(this.setup);
    picture.onpointerdown = (event) => this.startOnMap(event);

    // This reports the first size too, which draws the first frame.
    let drawnAt = 0;
    new ResizeObserver(() => {
      if (picture.clientWidth === 0 || drawnAt === picture.clientWidth) return;
      drawnAt = picture.clientWidth;
      this.refit();
    }).observe(picture);
  }

  private part(name: string): HTMLElement {
    return this.root.querySelector(`.gv-${name}`) as HTMLElement;
  }

  private addControls(): void {
    const { maturityList, mapRow } = this.viewControls;
    const lists = [...this.lists, ...(this.stored.maturities.length > 0 ? [maturityList] : [])];
    const buttons = [
      button('Reset', () => this.reset()),
      button('Start at the best', () => this.sliders.inert || this.replaceSliders('best')),
      button('Copy the call', () => this.copyCall()),
    ];
    const labelled = lists.map((select) => element('label', {}, select.name, select));
    this.part('inputs').replaceChildren(this.sliders, row('', ...buttons));
    this.part('panel').before(row('gv-inputs gv-lists', ...labelled, mapRow));
    this.part('verdict').role = 'status';
    this.root.classList.add('gv-alive');
  }

  private view(): View {
    const width = Math.max(LEAST_WIDTH, this.part('path').clientWidth || USUAL_WIDTH);
    return this.viewControls.viewFor(this.setup, width);
  }

  private listValues(): Record<string, string> {
    return Object.fromEntries(this.lists.map(({ name, value }) => [name, value]));
  }

  private setSliders(setup: Setup): void {
    this.setup = structuredClone(setup);
    this.sliders.inert = false;
    this.sliders.replaceChildren(...parameterControls(this.setup, () => this.changed()));
    for (const select of this.lists) select.value = this.chosen[select.name];
  }

  private request(change?: FrameRequest['change']): void {
    this.root.ariaBusy = 'true';
    this.ask({ setup: structuredClone(this.setup), view: this.view(), change, generation: this.generation });
  }

  /** While new sliders are on their way, their own frame is too. */
  private refit(): void {
    if (!this.sliders.inert) this.request();
  }

  private changed(): void {
    this.refit();
    this.tellCell();
  }

  private replaceSliders(change: FrameRequest['change']): void {
    this.generation++;
    this.sliders.inert = true;
    this.request(change);
    this.tellCell();
  }

  private changeLists(): void {
    const { values, held, options } = this.setup;
    // What was set under the other measure, such as lambda2, is kept for the return to it.
    const earlier = this.remembered.get(options.model as string);
    this.remembered.set(options.model as string, {
      values: { ...earlier?.values, ...values },
      held: [...held, ...(earlier?.held ?? []).filter((name) => !(name in values))],
    });
    const chosen = this.listValues();
    this.map.stop();
    this.part('verdict').textContent = 'Searching for the best maximum…';
    const given = this.stored.setup.options;
    this.replaceSliders({ given, chosen, from: this.setup, remembered: this.remembered.get(chosen.model) });
  }

  /** Goes back to the call as it was when the panel appeared. */
  private reset(): void {
    this.generation++;
    this.chosen = this.stored.chosen;
    this.remembered.clear();
    this.viewControls.reset();
    this.setSliders(this.stored.setup);
    this.changed();
  }

  private startOnMap({ target, button }: PointerEvent): void {
    const { x, y } = (target as SVGElement).dataset;
    const { axes } = this.view();
    if (button !== 0 || x === undefined || !axes || this.sliders.inert) return;
    const values = { ...this.setup.values, [axes[0]]: Number(x), [axes[1]]: Number(y) };
    this.setSliders({ ...this.setup, values });
    this.changed();
  }

  private copyCall(): void {
    const call = this.part('call');
    call.hidden = false;
    getSelection()?.selectAllChildren(call);
    navigator.clipboard?.writeText(call.textContent ?? '').catch(() => {});
  }

  /** Takes the sliders that were asked for, or goes back to the last if there are none. Gives what to say of that. */
  private adopt({ setup }: FrameReply, { change }: FrameRequest): string {
    const isList = typeof change === 'object';
    const isNewModel = isList && !change.remembered;
    const freed = setup && isNewModel ? this.setup.held.filter((name) => !setup.held.includes(name)) : [];
    if (setup && isList) this.chosen = change.chosen;
    this.setSliders(setup ?? this.setup);
    if (!setup) return ' The lists are as they were.';
    return freed.length > 0 ? ` This model does not keep ${freed.join(', ')} fixed.` : '';
  }

  private receive(reply: FrameReply, request: FrameRequest, isLatest: boolean): void {
    if (request.generation !== this.generation) return;
    const { frame, error } = reply;
    const remark = request.change ? this.adopt(reply, request) : '';
    const setup = reply.setup ?? request.setup;
    // A choice of lists that is refused leaves the sliders, and their frame, as they were.
    if (!request.change || reply.setup) this.isFeasible = frame !== undefined;
    this.part('call').textContent = callOf(this.stored.dataName, optionsOf(setup));
    this.part('verdict').textContent = `${frame?.verdict ?? error}${remark}`;
    this.root.classList.toggle('gv-refused', !frame);
    if (frame) this.draw(frame);
    this.map.show(this.setup, this.view(), frame?.path ?? []);
    this.root.ariaBusy = String(!isLatest);
    if (isLatest) for (const resume of this.awaitingFit.splice(0)) resume();
  }

  private draw({ best, svg, html, table }: NonNullable<FrameReply['frame']>): void {
    if (best.objective > this.setup.best.objective) this.setup.best = best;
    this.part('path').innerHTML = svg;
    this.part('estimates').innerHTML = html;
    // The report has the title in a caption above the panel, after a label.
    const label = this.root.closest('.sliders')?.querySelector('.caption > .label');
    label?.parentElement?.replaceChildren(label, ` ${table.title}`);
  }

  private async settled(): Promise<object | undefined> {
    if (this.root.ariaBusy === 'true') await new Promise<void>((resume) => this.awaitingFit.push(resume));
    return this.isFeasible ? writtenOptions(this.setup, this.view().axes) : undefined;
  }
}
