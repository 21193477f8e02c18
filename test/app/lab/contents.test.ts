import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { joined, readNotebook } from '../../../src/app/notebook/ipynb';
import { NOTEBOOK_FOLDER, notebooksIn } from '../../../src/app/package';
import { code, notebookOf, prose, write, writeNotebook } from '../support';
import { serve, THEMES } from './support';

const text = (content: string) => ({ type: 'file', format: 'text', content });
const piece = (content: string, chunk?: number) => ({ type: 'file', format: 'base64', content: btoa(content), chunk });
const read = (...path: string[]) => readFileSync(join(...path), 'utf8');
const NOTES = '/api/contents/notes.txt';

it('makes, copies, renames and deletes, and overwrites nothing', async () => {
  const { call, folder } = await serve();
  const make = async (body: object) => (await call('POST', '/api/contents', body)).json.path;
  expect([await make({ type: 'notebook' }), await make({ type: 'notebook' })]).toEqual([
    'Untitled.ipynb',
    'Untitled1.ipynb',
  ]);
  expect(readNotebook(join(folder, 'Untitled.ipynb')).cells).toEqual([]);
  expect(await make({ type: 'file', ext: 'md' })).toBe('untitled.md');
  expect(await make({ type: 'directory' })).toBe('Untitled Folder');
  expect(await make({ copy_from: 'notes.txt' })).toBe('notes-Copy1.txt');
  expect(await make({ copy_from: 'notes-Copy1.txt' })).toBe('notes-Copy2.txt');

  expect((await call('PATCH', '/api/contents/untitled.md', { path: 'notes.txt' })).status).toBe(409);
  const moved = 'Untitled Folder/é 50% #1?.txt';
  expect((await call('PATCH', NOTES, { path: moved })).json.path).toBe(moved);
  expect((await call('GET', `/api/contents/${encodeURIComponent(moved)}`)).json.content).toBe('notes');
  expect((await call('DELETE', '/api/contents/Untitled%20Folder')).json.message).toContain('not empty');
  expect((await call('DELETE', '/api/contents/')).status).toBe(400);
  for (const path of [moved, 'Untitled Folder'])
    expect((await call('DELETE', `/api/contents/${encodeURIComponent(path)}`)).status).toBe(204);
  expect(readdirSync(folder)).not.toContain('Untitled Folder');
});

it('saves by replacing the file, and keeps its permissions and the links to it', async () => {
  const { call, folder } = await serve();
  chmodSync(join(folder, 'notes.txt'), 0o640);
  symlinkSync('notes.txt', join(folder, 'link.txt'));
  const before = statSync(join(folder, 'notes.txt'));
  await call('PUT', '/api/contents/link.txt', text('new'));
  expect(read(folder, 'notes.txt')).toBe('new');
  expect(statSync(join(folder, 'notes.txt')).ino).not.toBe(before.ino);
  expect(statSync(join(folder, 'notes.txt')).mode).toBe(before.mode);
  expect(lstatSync(join(folder, 'link.txt')).isSymbolicLink()).toBe(true);
  expect(readdirSync(folder)).toEqual(['link.txt', 'notes.txt']);
});

it('refuses to save over a change on disk that the front end has not seen', async () => {
  const { call, folder } = await serve();
  const { hash } = (await call('GET', NOTES)).json;
  write(join(folder, 'notes.txt'), 'other');
  await call('GET', '/api/contents');
  expect((await call('PUT', NOTES, text('mine'))).status).toBe(409);
  expect(read(folder, 'notes.txt')).toBe('other');
  // This is what JupyterLab asks before it saves, and the difference is what makes it ask the user.
  expect((await call('GET', `${NOTES}?content=0&hash=1`)).json.hash).not.toBe(hash);
  for (const content of ['mine', 'mine again']) expect((await call('PUT', NOTES, text(content))).status).toBe(200);
});

it('keeps a checkpoint, which follows its file', async () => {
  const { call, folder } = await serve();
  expect((await call('GET', `${NOTES}/checkpoints`)).json).toEqual([]);
  const { id } = (await call('POST', `${NOTES}/checkpoints`)).json;
  await call('PUT', NOTES, text('later'));
  await call('PATCH', NOTES, { path: 'moved.txt' });
  await call('POST', `/api/contents/moved.txt/checkpoints/${id}`);
  expect(read(folder, 'moved.txt')).toBe('notes');
  await call('DELETE', '/api/contents/moved.txt');
  expect(readdirSync(join(folder, '.ipynb_checkpoints'))).toEqual([]);
  write(join(folder, 'runs', 'checkpoints', 'a.txt'), '');
  expect((await call('GET', '/api/contents/runs/checkpoints')).json.content).toMatchObject([{ name: 'a.txt' }]);
});

it('lists no checkpoints for a file that has been renamed or deleted, and makes none', async () => {
  const { call } = await serve();
  await call('POST', `${NOTES}/checkpoints`);
  await call('PATCH', NOTES, { path: 'moved.txt' });
  await call('DELETE', '/api/contents/moved.txt');
  for (const gone of [NOTES, '/api/contents/moved.txt', '/api/contents/no-folder/notes.txt']) {
    expect(await call('GET', `${gone}/checkpoints`)).toMatchObject({ status: 200, json: [] });
    expect((await call('POST', `${gone}/checkpoints`)).status).toBe(404);
  }
});

it('takes an upload whole or in chunks, and keeps the old file until the last', async () => {
  const { call, folder, close } = await serve();
  await call('PUT', '/api/contents/spx.xlsx', piece('\xff\x00'));
  expect((await call('GET', '/api/contents/spx.xlsx')).json).toMatchObject({
    format: 'base64',
    content: btoa('\xff\x00'),
  });
  for (const chunk of [1, 2]) await call('PUT', NOTES, piece(`${chunk},`, chunk));
  expect(read(folder, 'notes.txt')).toBe('notes');
  await call('PUT', NOTES, piece('3', -1));
  expect(read(folder, 'notes.txt')).toBe('1,2,3');

  await call('PUT', NOTES, piece('a', 1));
  for (const chunk of [3, -1]) expect((await call('PUT', NOTES, piece('b', chunk))).status).toBe(400);
  await call('PUT', NOTES, piece('never finished', 1));
  await close();
  expect(readdirSync(folder)).toEqual(['notes.txt', 'spx.xlsx']);
  expect(read(folder, 'notes.txt')).toBe('1,2,3');
});

it('opens and saves the built-in notebooks with nothing lost, and refuses what is no notebook', async () => {
  const { call, folder } = await serve();
  const whole = (path: string) =>
    JSON.parse(read(path), (key, value) => (/^(?:source|text|text\/.*|image\/.*)$/.test(key) ? joined(value) : value));
  for (const original of notebooksIn(NOTEBOOK_FOLDER)) {
    const copy = write(join(folder, 'a.ipynb'), readFileSync(original));
    const { content } = (await call('GET', '/api/contents/a.ipynb')).json;
    expect((await call('PUT', '/api/contents/a.ipynb', { type: 'notebook', content })).status).toBe(200);
    expect(whole(copy)).toEqual(whole(original));
  }
  expect((await call('PUT', '/api/contents/a.ipynb', { type: 'notebook', content: { cells: 1 } })).status).toBe(400);
  write(join(folder, 'broken.ipynb'), '{');
  expect((await call('GET', '/api/contents/broken.ipynb')).json.message).toContain('not a notebook');
});

it('trusts a notebook only as it was saved with every cell run, and still does after a restart', async () => {
  const { call, folder, home } = await serve();
  const cell = (trusted: boolean, html = '<b>') => ({
    ...code('1', { data: { 'text/html': html }, metadata: {} }),
    metadata: { trusted },
  });
  const path = '/api/contents/a.ipynb';
  const trust = async (ask = call) =>
    (await ask('GET', path)).json.content.cells.map(({ metadata }) => metadata.trusted);
  const save = (...cells) => call('PUT', path, { type: 'notebook', content: notebookOf(...cells) });

  writeNotebook(join(folder, 'a.ipynb'), cell(true));
  expect(await trust()).toEqual([false]);
  await save(cell(true), cell(false));
  expect(await trust()).toEqual([false, false]);
  await save(cell(true), prose('text'), code('not run'));
  expect(read(folder, 'a.ipynb')).not.toContain('trusted');
  expect(await trust((await serve(home)).call)).toEqual([true, undefined, true]);
  write(join(folder, 'a.ipynb'), read(folder, 'a.ipynb').replace('<b>', '<i>'));
  expect(await trust()).toEqual([false, undefined, false]);
});

it.each([
  ['update_display_data', false],
  ['display_data', false],
  ['execute_result', false],
  ['unheard_of', false],
  ['stream', true],
  ['error', true],
])("on saving a stranger's notebook with an output of type %s, its trust is %s", async (output_type, trusted) => {
  const { call, folder } = await serve();
  const output = { output_type, text: '', data: { 'text/html': '<script>1</script>' }, metadata: {} };
  writeNotebook(join(folder, 'a.ipynb'), code('1', output));
  const open = async () => (await call('GET', '/api/contents/a.ipynb')).json.content;
  await call('PUT', '/api/contents/a.ipynb', { type: 'notebook', content: await open() });
  expect((await open()).cells[0].metadata.trusted).toBe(trusted);
});

it('keeps settings and workspaces through a restart', async () => {
  const { call, home } = await serve();
  const raw = '{ // mine\n "theme": "JupyterLab Dark" }';
  await call('PUT', `/lab/api/settings/${THEMES}`, { raw });
  await call('PUT', '/lab/api/workspaces/default', { data: { open: 'a.ipynb' } });
  expect((await call('PUT', '/lab/api/settings/unknown', { raw })).status).toBe(404);
  const later = await serve(home);
  expect((await later.call('GET', '/lab/api/settings')).json.settings).toMatchObject([{ id: THEMES, raw }]);
  expect((await later.call('GET', '/lab/api/workspaces')).json.workspaces.values).toEqual([
    { data: { open: 'a.ipynb' }, metadata: { id: 'default' } },
  ]);
});

it('exports one notebook or all, and runs them only if asked', async () => {
  const { call, folder } = await serve();
  const exported = async (body: object) => read(folder, (await call('POST', '/api/report', body)).json.path);
  expect((await call('POST', '/api/report', { path: '' })).json.message).toContain('no notebook');
  writeNotebook(join(folder, 'a.ipynb'), prose('# Alpha study'), code("console.log('ran' + ' afresh')"));
  writeNotebook(join(folder, 'b.ipynb'), prose('# Beta study'));
  expect(await exported({ path: 'b.ipynb' })).not.toContain('Alpha study');
  const all = await exported({ path: '' });
  expect(all).toMatch(/Alpha study.*Beta study/s);
  expect(all).not.toContain('ran afresh');
  expect(await exported({ path: 'a.ipynb', execute: true })).toContain('ran afresh');
  expect(read(folder, 'report', 'b', 'report.html')).toContain('Beta study');
});
