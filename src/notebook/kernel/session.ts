// Joins tslab's compiler, executor and server, and connects show() to the notebook.
import { createConverter } from 'tslab/dist/converter';
import { createExecutor } from 'tslab/dist/executor';
import * as jupyter from 'tslab/dist/jupyter';
import { useDisplay } from '../../present/display';
import { isInterrupt, loggedFailure, thrownFailure } from './errors';
import { serve } from './server';

export async function startSession(connectionFile: string): Promise<void> {
  const converter = createConverter();
  const logged: unknown[][] = [];
  const executor = createExecutor(
    process.cwd(),
    { node: converter, browser: converter, close: converter.close },
    { log: console.log, error: (...entry) => logged.push(entry) },
  );

  useDisplay((bundle, displayId, update = false) => {
    const content = { ...bundle, transient: displayId === undefined ? {} : { display_id: displayId } };
    jupyter.lastWriteDisplayData(content as never, update);
  });

  const reportStray = (error: unknown): void => {
    if (!isInterrupt(error)) console.error(thrownFailure(error).traceback.join('\n'));
  };
  process.on('SIGINT', executor.interrupt).on('uncaughtException', reportStray).on('unhandledRejection', reportStray);

  const server = await serve(executor, connectionFile, () => loggedFailure(logged.splice(0)));
  process.send?.({ shell: server.shell.lastEndpoint, iopub: server.iopub.lastEndpoint });
}
