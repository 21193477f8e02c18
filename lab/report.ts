// The commands in the File menu that export the report.
import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ICommandPalette, Notification, showErrorMessage } from '@jupyterlab/apputils';
import { URLExt } from '@jupyterlab/coreutils';
import { IDefaultFileBrowser } from '@jupyterlab/filebrowser';
import { IMainMenu } from '@jupyterlab/mainmenu';
import { INotebookTracker, type NotebookPanel } from '@jupyterlab/notebook';
import { ServerConnection } from '@jupyterlab/services';

/** Among the File menu's groups, this falls after Download. */
const MENU_RANK = 7;

/** Gives the report's path. `path` is a notebook or a folder of them. */
async function requestReport(path: string, execute: boolean, server: ServerConnection.ISettings): Promise<string> {
  const request = { method: 'POST', body: JSON.stringify({ path, execute }) };
  const response = await ServerConnection.makeRequest(URLExt.join(server.baseUrl, 'api/report'), request, server);
  if (!response.ok) throw await ServerConnection.ResponseError.create(response);
  return (await response.json()).path;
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

export const reportPlugin: JupyterFrontEndPlugin<void> = {
  id: 'garch-vix:report',
  description: 'Exports notebooks as the report.',
  autoStart: true,
  requires: [INotebookTracker, IDefaultFileBrowser, IMainMenu, ICommandPalette],
  activate(app, notebooks: INotebookTracker, browser: IDefaultFileBrowser, menu: IMainMenu, palette: ICommandPalette) {
    const server = app.serviceManager.serverSettings;

    const exportReport = async (path: string, panels: NotebookPanel[], execute = false): Promise<void> => {
      if (!(await saveAll(panels))) return;
      const doing = execute ? 'Running the notebooks for the report…' : 'Writing the report…';
      const waiting = Notification.emit(doing, 'in-progress', { autoClose: false });
      try {
        const report = await requestReport(path, execute, server);
        const open = (): unknown =>
          window.open(URLExt.join(server.baseUrl, 'files', URLExt.encodeParts(report)), '_blank', 'noopener');
        Notification.update({
          id: waiting,
          type: 'success',
          message: `Wrote ${report}`,
          autoClose: false,
          actions: [{ label: 'Open', callback: open }],
        });
        await browser.model.refresh();
      } catch (error) {
        Notification.dismiss(waiting);
        await showErrorMessage('The report was not written', error as Error);
      }
    };
    const exportFolder = (execute: boolean): Promise<void> =>
      exportReport(
        browser.model.path,
        notebooks.filter(() => true),
        execute,
      );

    const commands = {
      'garch-vix:export-notebook': {
        label: 'Export Notebook as Report',
        caption: 'Save this notebook, and export it with the outputs that it shows',
        isEnabled: () => notebooks.currentWidget !== null && notebooks.currentWidget === app.shell.currentWidget,
        execute: () => {
          const panel = notebooks.currentWidget;
          return panel && exportReport(panel.context.path, [panel]);
        },
      },
      'garch-vix:export-all': {
        label: 'Export All Notebooks as Report',
        caption: "Export the notebooks of the file browser's folder, with their saved outputs",
        execute: () => exportFolder(false),
      },
      'garch-vix:run-and-export-all': {
        label: 'Run All Notebooks and Export Report',
        caption: "Run the notebooks of the file browser's folder afresh, and export the results",
        execute: () => exportFolder(true),
      },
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
