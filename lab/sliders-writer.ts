// Writes what is set on a panel of sliders into its cell, and runs the cell again, before any save.
// src/present/explore/link.ts is the panel's end.
import type { CodeCell } from '@jupyterlab/cells';
import { URLExt } from '@jupyterlab/coreutils';
import { NotebookActions, type NotebookPanel } from '@jupyterlab/notebook';
import { ServerConnection } from '@jupyterlab/services';
import { runQuietly } from './quiet-run';

interface Link {
  site: { text: string; ordinal: number };
  before: object;
  settled(): Promise<object | undefined>;
  tell(text: string, isKept: boolean): void;
  onChange?: () => void;
}

/** A panel on screen. */
interface Sliders {
  link: Link;
  node: HTMLElement;
  /** The cell that shows it, and the cell that holds its call, which may be an earlier one. */
  shownBy: CodeCell;
  calledBy?: CodeCell;
  /** The call as it now stands in the code. */
  call: string;
  /** False while the panel says that its values are not in the code. */
  isKept: boolean;
  /** True from the start of a run until one ends well. */
  needsRun?: boolean;
}

/** The code follows once the controls have been still for this long. */
const PAUSE_MILLISECONDS = 400;

/** A save does not wait longer than this for a busy kernel. The values are in the code by then. */
const LONGEST_WAIT_MILLISECONDS = 60_000;

const NOTES = {
  ready: 'What you set here is written into the cell, which then runs again.',
  cold: 'What you set here is written into the cell, which then runs again, after the cells above it.',
  running: 'Your values are in the code. Running the cell…',
  done: 'Your values are in the code, and the cell has run. Run the cells below to bring them up to date.',
  unwritten: 'These values are temporary.',
  unrun: 'Your values are in the code, but the cell has not run.',
  infeasible: 'This start gives no fit, so the code keeps the last one that did.',
};

const sourceOf = (cell: CodeCell): string => cell.model.sharedModel.getSource();

function tell(sliders: Sliders, text: string, isKept: boolean): void {
  sliders.isKept = isKept;
  sliders.link.tell(text, isKept);
}

/** Keeps the cells of one notebook in step with their sliders. */
export class Writer {
  private readonly unwritten = new Set<Sliders>();
  private readonly unrun = new Set<Sliders>();
  private readonly inUse = new WeakSet<HTMLElement>();
  /** The cells that the present kernel has run. */
  private hasRun = new WeakSet<object>();
  /** Two queues, so that the code follows the sliders even while the kernel is busy. */
  private writing = Promise.resolve();
  private running = Promise.resolve();
  private jobs = 0;
  private finishing?: Promise<void>;
  private timer?: number;
  private isDragging = false;

  constructor(
    private readonly panel: NotebookPanel,
    private readonly server: ServerConnection.ISettings,
  ) {
    const { node, context, sessionContext } = panel;
    node.addEventListener('garch-vix:sliders', (event) => this.connect(event as CustomEvent<Link>));
    node.addEventListener('pointerdown', () => this.waitForRelease(), true);
    const forgetRuns = (): void => {
      this.hasRun = new WeakSet();
    };
    sessionContext.kernelChanged.connect(forgetRuns);
    sessionContext.statusChanged.connect((_, status) => /starting|dead/.test(status) && forgetRuns());
    NotebookActions.executed.connect((_, { cell, success }) => success && this.hasRun.add(cell), panel);
    // JupyterLab has no hook that a save waits for.
    for (const method of ['save', 'saveAs'] as const) {
      const save: () => Promise<unknown> = context[method].bind(context);
      Object.assign(context, { [method]: () => this.finish().then(save) });
    }
  }

  get isBehind(): boolean {
    return this.unwritten.size > 0 || this.jobs > 0 || this.finishing !== undefined;
  }

  /** Resolves when every value is in the code, and its cell has run. Callers go on in the order in which they came. */
  finish(): Promise<void> {
    this.finishing ??= this.drain().finally(() => {
      this.finishing = undefined;
    });
    return this.finishing;
  }

  private after(queue: Promise<void>, job: () => Promise<void>): Promise<void> {
    this.jobs++;
    return queue.then(job).finally(() => this.jobs--);
  }

  private codeCells(): CodeCell[] {
    return this.panel.content.widgets.filter((cell): cell is CodeCell => cell.model.type === 'code');
  }

  private upTo(last: CodeCell): CodeCell[] {
    const cells = this.codeCells();
    return cells.slice(0, cells.indexOf(last) + 1);
  }

  private connect({ target, detail: link }: CustomEvent<Link>): void {
    const node = (target as Element).closest('.gv-explorer') as HTMLElement;
    const shownBy = this.codeCells().find((cell) => cell.node.contains(node));
    if (!shownBy) return;
    const sliders: Sliders = { link, node, shownBy, call: link.site.text, isKept: true };
    const isWarm = this.hasRun.has(shownBy) || shownBy.model.executionState === 'running';
    tell(sliders, isWarm ? NOTES.ready : NOTES.cold, true);
    link.onChange = () => {
      this.unwritten.add(sliders);
      this.inUse.add(node);
      this.panel.context.model.dirty = true;
      this.schedule();
    };
  }

  /** New lines of code would move the slider from under the pointer. */
  private waitForRelease(): void {
    this.isDragging = true;
    const listening = new AbortController();
    const release = (): void => {
      listening.abort();
      this.isDragging = false;
      this.schedule();
    };
    // A drop-down list ends with a change, and may swallow the pointer's release.
    for (const type of ['pointerup', 'pointercancel', 'change', 'blur'] as const) {
      window.addEventListener(type, release, { capture: type !== 'blur', signal: listening.signal });
    }
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.isDragging || this.catchUp(), PAUSE_MILLISECONDS);
  }

  private catchUp(): Promise<void> {
    this.writing = this.after(this.writing, async () => {
      for (const sliders of [...this.unwritten]) {
        this.unwritten.delete(sliders);
        await this.keep(sliders).catch(({ message }) => tell(sliders, `${NOTES.unwritten} ${message}`, false));
      }
    });
    return this.writing;
  }

  private async drain(): Promise<void> {
    const patience = new Promise((resolve) => setTimeout(resolve, LONGEST_WAIT_MILLISECONDS));
    let awaited: Promise<void> | undefined;
    do {
      await this.catchUp();
      awaited = this.running;
      await Promise.race([awaited, patience]);
      await this.writing;
    } while (this.unwritten.size > 0 || awaited !== this.running);
  }

  private async keep(sliders: Sliders): Promise<void> {
    const after = await sliders.link.settled();
    if (this.panel.isDisposed) return;
    if (!after) return tell(sliders, NOTES.infeasible, false);
    const hasChanged = await this.write(sliders, after);
    if (!hasChanged && !sliders.needsRun) return tell(sliders, NOTES.ready, true);
    tell(sliders, NOTES.running, true);
    this.unrun.add(sliders);
    this.running = this.after(this.running, async () => {
      // One run serves all the writes that came before it.
      if (!this.unrun.delete(sliders)) return;
      sliders.needsRun = true;
      await this.run(sliders);
      sliders.needsRun = false;
      if (!this.unrun.has(sliders) && sliders.isKept) tell(sliders, NOTES.done, true);
    }).catch(({ message }) => tell(sliders, `${NOTES.unrun} ${message}`, false));
  }

  /** Gives whether the code changed. */
  private async write(sliders: Sliders, after: object): Promise<boolean> {
    const { link, shownBy, call } = sliders;
    const cell = sliders.calledBy ?? this.upTo(shownBy).findLast((each) => sourceOf(each).includes(call));
    if (!cell || cell.isDisposed) throw new Error('The call has been edited since it ran. Run the cell.');
    if (cell.readOnly || this.panel.context.model.readOnly) throw new Error('The cell is read-only.');
    const source = sourceOf(cell);
    const { site, before } = link;
    const body = JSON.stringify({ source, original: site.text, current: call, ordinal: site.ordinal, before, after });
    const address = URLExt.join(this.server.baseUrl, 'api/sliders');
    const response = await ServerConnection.makeRequest(address, { method: 'POST', body }, this.server);
    if (!response.ok) throw await ServerConnection.ResponseError.create(response);
    const { offset, text, refusal } = await response.json();
    if (refusal) throw new Error(refusal);
    // The user has typed in the meantime.
    if (sourceOf(cell) !== source) return this.write(sliders, after);
    if (text === call) return false;
    this.steadily(sliders, () => cell.model.sharedModel.updateSource(offset, offset + call.length, text));
    Object.assign(sliders, { call: text, calledBy: cell });
    return true;
  }

  /** In a kernel that has not run the call yet, as after reopening, the cells above must declare its names first. */
  private async run(sliders: Sliders): Promise<void> {
    const { shownBy, calledBy = shownBy } = sliders;
    await this.panel.sessionContext.ready;
    const isCold = !this.hasRun.has(calledBy);
    const isNeeded = (cell: CodeCell): boolean =>
      cell === calledBy || cell === shownBy || (isCold && !this.hasRun.has(cell) && sourceOf(cell).trim() !== '');
    for (const cell of this.upTo(shownBy).filter(isNeeded)) {
      const success = await runQuietly(
        this.panel,
        cell,
        (node) => this.inUse.has(node),
        (change) => this.steadily(sliders, change),
      );
      if (!success) throw new Error('See the error above.');
    }
  }

  /** Makes a change above the panel, and scrolls so that the panel stays where it is on the screen. */
  private steadily({ node }: Sliders, change: () => void): void {
    const scroller = this.panel.content.outerNode;
    const { top, bottom } = node.getBoundingClientRect();
    change();
    if (bottom <= 0 || top >= innerHeight) return;
    const scrollBack = (): void => {
      if (node.isConnected) scroller.scrollTop += node.getBoundingClientRect().top - top;
    };
    scrollBack();
    // The editor measures its new lines in the next frame.
    requestAnimationFrame(scrollBack);
  }
}
