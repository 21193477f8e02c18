// The plugins by which sliders write their values into the code.
import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { INotebookCellExecutor, INotebookTracker, type NotebookPanel, runCell } from '@jupyterlab/notebook';
import { Writer } from './sliders-writer';

/** By the notebook's model. */
const writers = new WeakMap<object, Writer[]>();

const writerPlugin: JupyterFrontEndPlugin<void> = {
  id: 'garch-vix:sliders',
  description: "Writes the sliders' values into their cells.",
  autoStart: true,
  requires: [INotebookTracker],
  activate(app, notebooks: INotebookTracker) {
    const watch = (panel: NotebookPanel): void => {
      const { model } = panel.context;
      writers.set(model, [...(writers.get(model) ?? []), new Writer(panel, app.serviceManager.serverSettings)]);
    };
    notebooks.forEach(watch);
    notebooks.widgetAdded.connect((_, panel) => watch(panel));
  },
};

/** Takes the place of JupyterLab's own, so that a cell which is run just after a slider has moved sees the new fit. */
const executorPlugin: JupyterFrontEndPlugin<INotebookCellExecutor> = {
  id: 'garch-vix:cell-executor',
  description: "Runs a cell once the sliders' values are in the code.",
  autoStart: true,
  provides: INotebookCellExecutor,
  activate: () => ({
    runCell(options) {
      const behind = (writers.get(options.notebook) ?? []).filter((writer) => writer.isBehind);
      if (behind.length === 0) return runCell(options);
      return Promise.all(behind.map((writer) => writer.finish())).then(() => runCell(options));
    },
  }),
};

export const slidersPlugins = [writerPlugin, executorPlugin];
