// Runs the built-in JupyterLab until Ctrl-C.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { basename, join } from 'node:path';
import { stoppable } from '../notebook/signals';
import { notebooksIn } from '../package';
import { frontEnd } from './front-end';
import { jupyterFolder } from './kernelspec';
import type { ServerOptions } from './server';

function openBrowser(address: string): void {
  const usual: Partial<Record<string, string[]>> = {
    darwin: ['open'],
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  };
  const [program, ...args] = process.env.BROWSER ? [process.env.BROWSER] : (usual[process.platform] ?? ['xdg-open']);
  const failed = (): void => console.log('No browser could be opened. Copy the address above into one.');
  spawn(program, [...args, address], { stdio: 'ignore', detached: true })
    .on('error', failed)
    .on('exit', (code) => code && failed())
    .unref();
}

/** The page that shows notebook 00, where the folder has one. */
function firstPage(folder: string): string {
  const first = notebooksIn(folder)
    .map((path) => basename(path))
    .filter((name) => name.startsWith('00-'));
  // A copy sorts before its original, whose name is the shorter.
  const [name] = first.sort((one, other) => one.length - other.length);
  return name ? `/lab/tree/${encodeURIComponent(name)}` : '/lab';
}

export const runBuiltIn = (options: Omit<ServerOptions, 'frontEnd' | 'stateFolder'>, browser: boolean): Promise<void> =>
  stoppable(async (signal) => {
    const { startServer } = await import('./server/index.js');
    const page = firstPage(options.folder);
    const stateFolder = join(jupyterFolder(), 'garch-vix-lab');
    const server = await startServer({ ...options, stateFolder, frontEnd: await frontEnd(signal) });
    console.log(`JupyterLab is serving ${options.folder}. Ctrl-C stops it and its kernels.`);
    console.log(`  ${server.origin}${page}?token=${server.token}`);
    // Other users can read a command line, so the browser's holds a token that works once.
    if (browser) openBrowser(`${server.origin}${page}?token=${server.singleUseToken}`);
    if (!signal.aborted) await once(signal, 'abort');
    await server.close();
    console.log('JupyterLab and its kernels have stopped.');
  });
