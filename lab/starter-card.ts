// A card in the launcher that makes a short notebook, with the imports, a market and one fit.
import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ILauncher } from '@jupyterlab/launcher';
import starter from './starter.json';

const COMMAND = 'garch-vix:new-starter';

export const starterPlugin: JupyterFrontEndPlugin<void> = {
  id: 'garch-vix:starter',
  autoStart: true,
  requires: [ILauncher],
  activate({ commands, serviceManager: { contents } }, launcher: ILauncher): void {
    commands.addCommand(COMMAND, {
      label: 'Starter notebook',
      caption: 'A new notebook with the imports, a market and one fit',
      async execute({ cwd }) {
        const { path } = await contents.newUntitled({ path: String(cwd ?? ''), type: 'notebook' });
        await contents.save(path, { type: 'notebook', format: 'json', content: starter });
        return commands.execute('docmanager:open', { path });
      },
    });
    launcher.add({ command: COMMAND, category: 'Notebook', rank: 0 });
  },
};
