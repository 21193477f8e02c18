// Joins tslab's compiler, executor and server, and connects show() to the notebook.
import { type Converter, createConverter } from 'tslab/dist/converter';
import { createExecutor } from 'tslab/dist/executor';
import { useDisplay } from '../../present/display';
import { notebookDisplay, showLastValue } from './display';
import { isInterrupt, loggedFailure, thrownFailure } from './errors';
import { interruptible, noteInterrupt } from './interrupt';
import { serve } from './server';

function cellConverter(): Converter {
  const converter = createConverter();
  const convert: Converter['convert'] = (declarations, source) => {
    const cell = converter.convert(declarations, source);
    return cell.hasToplevelAwait && cell.output ? { ...cell, output: interruptible(cell.output) } : cell;
  };
  return { ...converter, convert };
}

export async function startSession(connectionFile: string): Promise<void> {
  // The runner starts the kernel with a channel to itself. Jupyter does not.
  const runner = process.send?.bind(process);
  const converter = cellConverter();
  const logged: unknown[][] = [];
  const error = (...entry: unknown[]): void => {
    if (isInterrupt(entry[0])) noteInterrupt();
    logged.push(entry);
  };
  const converters = { node: converter, browser: converter, close: converter.close };
  const executor = createExecutor(process.cwd(), converters, { log: showLastValue, error });
  const execute = (source: string): Promise<boolean> => {
    logged.length = 0;
    return executor.execute(source).catch((thrown) => {
      logged.push([thrown]);
      return false;
    });
  };
  useDisplay(notebookDisplay(runner === undefined));

  const reportStray = (stray: unknown): void => {
    if (!isInterrupt(stray)) console.error(thrownFailure(stray).traceback.join('\n'));
  };
  process.on('SIGINT', executor.interrupt).on('uncaughtException', reportStray).on('unhandledRejection', reportStray);

  const server = await serve({ ...executor, execute }, connectionFile, () => loggedFailure(logged));
  process.on('message', () => {
    executor.reset();
    runner?.('forgotten');
  });
  runner?.({ shell: server.shell.lastEndpoint, iopub: server.iopub.lastEndpoint });
}
