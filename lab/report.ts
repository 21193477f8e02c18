// The commands in the File menu that export the report.
import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { Dialog, ICommandPalette, Notification, showDialog, showErrorMessage } from '@jupyterlab/apputils';
import { URLExt } from '@jupyterlab/coreutils';
import { IDefaultFileBrowser } from '@jupyterlab/filebrowser';
import { IMainMenu } from '@jupyterlab/mainmenu';
import { INotebookTracker, NotebookActions, type NotebookPanel } from '@jupyterlab/notebook';
import { ServerConnection } from '@jupyterlab/services';
import { Widget } from '@lumino/widgets';
import { recordRuns } from './stamps';

/** Among the File menu's groups, this falls after Download. */
const MENU_RANK = 7;

/** JupyterLab cuts a notification's text at 140 letters, and more than a few would fill the window. */
const MOST_NOTIFICATIONS = 3;

const FORMATS = { html: 'Report', latex: 'LaTeX', docx: 'Word' };
type Format = keyof typeof FORMATS;

interface Order {
  /** A notebook, or a folder of them. */
  path: string;
  format: Format;
  execute: boolean;
}

interface Written {
  path: string;
  warnings: string[];
  /** True if some outputs are older than their code, or than a cell above them. */
  isStale: boolean;
}

async function requestReport(order: Order, server: ServerConnection.ISettings): Promise<Written> {
  const request = { method: 'POST', body: JSON.stringify(order) };
  const response = await ServerConnection.makeRequest(URLExt.join(server.baseUrl, 'api/report'), request, server);
  if (!response.ok) throw await ServerConnection.ResponseError.create(response);
  return response.json();
}

/** False if one stays unsaved, which JupyterLab has then explained in a dialog. */
async function saveAll(panels: NotebookPanel[]): Promise<boolean> {
  try {
    for (const { context } of panels) if (context.model.dirty) await context.save();
    return true;
  } catch {
    return false;
  }
}

function showAll(warnings: string[]): void {
  const body = new Widget();
  body.node.append(...warnings.map((textContent) => Object.assign(document.createElement('p'), { textContent })));
  body.node.style.cssText = 'display: grid; gap: .6em; max-width: 48em';
  showDialog({ title: 'The report was written, with warnings', body, buttons: [Dialog.okButton()] });
}

/** Gives the notifications, which the next export takes away. */
function warn({ warnings, isStale }: Written, runAgain: () => unknown): string[] {
  const details = {
    label: `Show ${warnings.length > 1 ? `All ${warnings.length}` : 'in Full'}`,
    callback: () => showAll(warnings),
  };
  const shown = warnings
    .slice(0, MOST_NOTIFICATIONS)
    .map((warning) => Notification.warning(warning, { autoClose: false, actions: [details] }));
  const offer = { autoClose: false as const, actions: [{ label: 'Run Again and Export', callback: runAgain }] };
  return isStale ? [...shown, Notification.warning('The report holds outputs that are out of date.', offer)] : shown;
}

export const reportPlugin: JupyterFrontEndPlugin<void> = {
  id: 'garch-vix:report',
  description: 'Exports notebooks as the report.',
  autoStart: true,
  requires: [INotebookTracker, IDefaultFileBrowser, IMainMenu, ICommandPalette],
  activate(app, notebooks: INotebookTracker, browser: IDefaultFileBrowser, menu: IMainMenu, palette: ICommandPalette) {
    const server = app.serviceManager.serverSettings;
    recordRuns(notebooks);
    let lastWarnings: string[] = [];

    const exportReport = async (order: Order, panels: NotebookPanel[], runAgain: () => unknown): Promise<void> => {
      if (!(await saveAll(panels))) return;
      for (const id of lastWarnings.splice(0)) Notification.dismiss(id);
      const doing = order.execute ? 'Running the notebooks for the report…' : 'Writing the report…';
      const waiting = Notification.emit(doing, 'in-progress', { autoClose: false });
      try {
        const written = await requestReport(order, server);
        const open = (): unknown =>
          window.open(URLExt.join(server.baseUrl, 'files', URLExt.encodeParts(written.path)), '_blank', 'noopener');
        Notification.update({
          id: waiting,
          type: 'success',
          message: `Wrote ${written.path}`,
          autoClose: false,
          actions: [{ label: order.format === 'html' ? 'Open' : 'Download', callback: open }],
        });
        lastWarnings = warn(written, runAgain);
        await browser.model.refresh();
      } catch (error) {
        Notification.dismiss(waiting);
        await showErrorMessage('The report was not written', error as Error);
      }
    };
    const exportFolder = (order: Order): Promise<void> =>
      exportReport(
        order,
        notebooks.filter(() => true),
        () => exportFolder({ ...order, execute: true }),
      );
    // It runs again on the screen, so that the screen and the report stay the same.
    const exportNotebook = (panel: NotebookPanel, format: Format): Promise<void> =>
      exportReport({ path: panel.context.path, format, execute: false }, [panel], async () => {
        if (await NotebookActions.runAll(panel.content, panel.sessionContext)) await exportNotebook(panel, format);
      });

    const commandsFor = (format: Format) => {
      const suffix = format === 'html' ? '' : `-${format}`;
      return {
        [`garch-vix:export-notebook${suffix}`]: {
          label: `Export Notebook as ${FORMATS[format]}`,
          caption: 'Save this notebook, and export it with the outputs that it shows',
          isEnabled: () => notebooks.currentWidget !== null && notebooks.currentWidget === app.shell.currentWidget,
          execute: () => notebooks.currentWidget && exportNotebook(notebooks.currentWidget, format),
        },
        [`garch-vix:export-all${suffix}`]: {
          label: `Export All Notebooks as ${FORMATS[format]}`,
          caption: "Export the notebooks of the file browser's folder, with their saved outputs",
          execute: () => exportFolder({ path: browser.model.path, format, execute: false }),
        },
      };
    };
    const commands = {
      ...commandsFor('html'),
      'garch-vix:run-and-export-all': {
        label: 'Run All Notebooks and Export Report',
        caption: "Run those notebooks of the file browser's folder that have changed, and export the results",
        execute: () => exportFolder({ path: browser.model.path, format: 'html', execute: true }),
      },
      ...commandsFor('latex'),
      ...commandsFor('docx'),
    };
    for (const [command, options] of Object.entries(commands)) {
      app.commands.addCommand(command, options);
      palette.addItem({ command, category: 'Report' });
    }
    menu.fileMenu.addGroup(
      Object.keys(commands).map((command) => ({ command })),
      MENU_RANK,
    );
  },
};
