// Takes what a cell prints and shows to the notebook.
import { randomUUID } from 'node:crypto';
import { format } from 'node:util';
import { type Bundle, METADATA_KEY, PLOTLY_TYPE } from '../../present/bundle';
import { currentDisplay, type Send, useDisplay } from '../../present/display';
import type { Plot } from '../../present/plot';
import { outputMarker } from '../notebook/mark';
import { interruptCheck } from './errors';
import { storedFigure } from './figures';
import { printLimit } from './print-limit';
import type { Request } from './server';

export interface CellOutput {
  /** Sends here all that is printed or shown from now on, even after the cell has ended. Gives a way to undo that. */
  capture(): () => void;
  showResult(value: unknown): void;
  /** Resolves when the cell may be called done. */
  finished(): Promise<unknown>;
}

/** A longer list that ends a cell is printed, and so cut short. As a table it would stall the page. */
const LONGEST_LIST = 1000;

// Loaded at first use, so that the kernel is quick to start.
const pictures = (): typeof import('../../present/picture') => require('../../present/picture');
const outputs = (): typeof import('../../present/outputs') => require('../../present/outputs');
const shows = (): typeof import('../../present/show') => require('../../present/show');

/** A progress bar from before an interrupt throws when it is next moved, which stops the work behind it. */
const checks = new Map<string | undefined, () => void>();

export function cellOutput({ content, metadata, publish }: Request, count: number): CellOutput {
  const drawings: Promise<void>[] = [];
  const marked = outputMarker(content);
  const emit = (type: string, bundle: object, displayId?: string): void =>
    publish(type, {
      ...marked(bundle),
      ...(type === 'execute_result' && { execution_count: count }),
      transient: displayId === undefined ? {} : { display_id: displayId },
    });

  // The chart goes out at once, and again with its picture when another thread has drawn that.
  const emitFigure = (type: string, bundle: Bundle, displayId: string = randomUUID()): void => {
    const hasPlotly = String(metadata.cellId).startsWith('vscode');
    const form = (figure: Bundle): Bundle => (content.for_report ? figure : storedFigure(figure, displayId, hasPlotly));
    // Never as a cell's result, which JupyterLab does not update.
    emit(type === 'execute_result' ? 'display_data' : type, form(bundle), displayId);
    const drawing = pictures()
      .pictureLater(bundle.data[PLOTLY_TYPE] as Plot)
      .then((picture) => emit('update_display_data', form(outputs().withPicture(bundle, picture)), displayId));
    const tell = (error: Error): void => publish('stream', { name: 'stderr', text: `${error.message}\n` });
    // A report stops at a figure that cannot be drawn, where a notebook still has the live chart.
    drawings.push(content.for_report ? drawing : drawing.catch(tell));
  };
  const emitBundle = (type: string, bundle: Bundle, displayId?: string): void => {
    const isFigure = bundle.metadata[METADATA_KEY]?.kind === 'figure' && bundle.data[PLOTLY_TYPE];
    if (!content.silent) (isFigure ? emitFigure : emit)(type, bundle, displayId);
  };

  const send: Send = (bundle, displayId, update = false) => {
    if (update) checks.get(displayId)?.();
    else checks.set(displayId, interruptCheck());
    emitBundle(update ? 'update_display_data' : 'display_data', bundle, displayId);
  };
  const limits = { stdout: printLimit(), stderr: printLimit() };
  const writer =
    (name: keyof typeof limits) =>
    (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      const text = limits[name](typeof chunk === 'string' ? chunk : Buffer.from(chunk).toString());
      if (text) publish('stream', { name, text });
      const done = rest.at(-1);
      if (typeof done === 'function') process.nextTick(done);
      return true;
    };

  return {
    capture() {
      const before = [process.stdout.write, process.stderr.write, currentDisplay()] as const;
      const install = (out: typeof process.stdout.write, error: typeof out, display: Send | undefined): void => {
        process.stdout.write = out;
        process.stderr.write = error;
        useDisplay(display);
      };
      install(writer('stdout'), writer('stderr'), send);
      return () => install(...before);
    },
    showResult(value) {
      const bundles: Bundle[] = [];
      useDisplay((bundle) => bundles.push(bundle));
      try {
        const isLong = Array.isArray(value) && value.length > LONGEST_LIST;
        if (!isLong && shows().isShowable(value)) shows().show(value);
      } finally {
        useDisplay(send);
      }
      for (const bundle of bundles) emitBundle(bundle === bundles.at(-1) ? 'execute_result' : 'display_data', bundle);
      if (bundles.length === 0)
        emit('execute_result', { data: { 'text/plain': printLimit()(format(value)) }, metadata: {} });
    },
    // A client that takes no input has no user. It stops listening when the cell is done, so it waits for the pictures.
    finished: () => Promise.all(content.allow_stdin === true ? [] : drawings),
  };
}
