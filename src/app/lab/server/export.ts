// The File menu's report. It is `garch-vix report` in a process of its own, so that the server keeps answering.
import { execFile } from 'node:child_process';
import { join, posix } from 'node:path';
import { promisify } from 'node:util';
import { STALE_ADVICE } from '../../notebook/stale';
import { PACKAGE_ROOT } from '../../package';
import type { Contents } from './contents';
import { type Json, Refusal, type Reply, type Route, textIn } from './http';
import { locate, tidy } from './paths';

const CLI = join(PACKAGE_ROOT, 'dist', 'cli.js');

const FORMATS = new Map([
  ['html', { file: 'report.html', flags: [] }],
  ['latex', { file: 'report.tex', flags: ['--latex'] }],
  ['docx', { file: 'report.docx', flags: ['--docx'] }],
]);

/** A folder's report goes in its report/, and one notebook's in a folder of that name within it. */
export function exportRoutes(root: string, contents: Contents, env: NodeJS.ProcessEnv, signal: AbortSignal): Route[] {
  const writing = new Set<string>();

  const exportReport = async (body: Json): Promise<Reply> => {
    const path = tidy(textIn(body, 'path', ''));
    const chosen = contents.describe(path);
    const isFolder = chosen.type === 'directory';
    const notebooks = (isFolder ? contents.list(path) : [chosen]).filter(({ type }) => type === 'notebook');
    if (notebooks.length === 0)
      throw new Refusal(400, 'There is no notebook to export. Go to a folder that holds one.');
    const { dir, name } = posix.parse(path);
    const out = isFolder ? posix.join(path, 'report') : posix.join(dir, 'report', name);
    for (const folder of ['tables', 'figures']) locate(root, `${out}/${folder}`);
    if (writing.has(out)) throw new Refusal(409, 'This report is being written already. Wait for it to finish.');

    const format = FORMATS.get(textIn(body, 'format', 'html'));
    if (!format) throw new Refusal(400, `The format is one of ${[...FORMATS.keys()].join(', ')}.`);
    const files = notebooks.map((notebook) => locate(root, String(notebook.path)));
    const args = [
      CLI,
      'report',
      ...files,
      '--out',
      locate(root, out),
      ...(body.execute === true ? [] : ['--no-execute']),
      // One notebook is exported as it is on the screen.
      ...(isFolder ? [] : ['--all-outputs']),
      ...format.flags,
    ];
    writing.add(out);
    const { stderr } = await promisify(execFile)(process.execPath, args, { cwd: root, env, signal })
      .catch((error: Error & { stderr?: string }) =>
        Promise.reject(new Refusal(400, error.stderr?.trim() || error.message)),
      )
      .finally(() => writing.delete(out));
    const said = stderr.split('\n').filter(Boolean);
    const warnings = said.filter((line) => line !== STALE_ADVICE);
    return { json: { path: `${out}/${format.file}`, warnings, isStale: said.includes(STALE_ADVICE) } };
  };
  return [['POST', /^\/api\/report$/, ({ body }) => exportReport(body)]];
}
