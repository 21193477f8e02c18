import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { SIZE_LIMIT } from '../../../src/app/lab/server/http';
import { write, writeNotebook } from '../support';
import { serve } from './support';

const TEXT = { type: 'file', format: 'text', content: 'new' };

const socketStatus = (url: string, headers: object) =>
  new Promise((resolve) => {
    const socket = new WebSocket(url.replace('http', 'ws'), { headers: { ...headers } });
    socket.on('open', () => resolve(101)).on('error', (error) => resolve(Number(/\d+$/.exec(error.message))));
  });

it('asks for the token on every route', async () => {
  const { call, token } = await serve();
  const paths = [
    '/lab',
    '/lab/tree/notes.txt',
    '/static/lab.js',
    '/lab/api/themes/dark/index.css',
    '/lab/api/settings',
    '/lab/api/workspaces',
    '/api/contents',
    '/api/kernels',
    '/api/sessions',
    '/api/kernelspecs',
    '/api/me',
    '/files/notes.txt',
    '/kernelspecs/garch-vix/plotly.js',
  ];
  for (const path of paths) {
    expect((await call('GET', path)).status, path).toBe(200);
    expect((await call('GET', `${path}?token=${token}`, undefined, {})).status, path).toBe(200);
    for (const method of ['GET', 'POST', 'PUT', 'DELETE']) {
      for (const query of ['', '?token=', '?token=wrong'])
        expect((await call(method, path + query, undefined, {})).status, path).toBe(403);
    }
  }
});

it('has a new token each time, and one for the browser that works once', async () => {
  const { call, token, singleUseToken, origin } = await serve();
  expect(origin).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect(token).toMatch(/^[0-9a-f]{48}$/);
  expect((await serve()).token).not.toBe(token);
  expect((await call('GET', `/lab?token=${singleUseToken}`, undefined, {})).status).toBe(200);
  expect((await call('GET', `/lab?token=${singleUseToken}`, undefined, {})).status).toBe(403);
});

it('takes the cookie only from its own pages', async () => {
  const { call, origin, token } = await serve();
  const [set] = (await call('GET', '/lab')).headers['set-cookie'];
  expect(set).toContain('HttpOnly');
  expect(set).not.toContain(token);
  const cookie = set.split(';')[0];
  const status = async (method: string, headers: object) =>
    (await call(method, '/api/contents/notes.txt', method === 'PUT' ? TEXT : undefined, { cookie, ...headers })).status;
  expect(await status('GET', {})).toBe(200);
  expect(await status('GET', { cookie: `${cookie}0` })).toBe(403);
  expect(await status('GET', { 'sec-fetch-site': 'same-site', 'sec-fetch-dest': 'script' })).toBe(403);
  expect(await status('PUT', { origin })).toBe(200);
  for (const other of [{}, { origin: 'null' }, { origin: 'http://127.0.0.1:1' }])
    expect(await status('PUT', other)).toBe(403);
});

it('refuses another Host or Origin even with the token, on routes and sockets', async () => {
  const { call, origin, token } = await serve();
  const authorization = `token ${token}`;
  const events = `${origin}/api/events/subscribe`;
  for (const foreign of [{ host: 'site.invalid' }, { host: 'localhost.invalid' }, { origin: 'http://site.invalid' }]) {
    expect((await call('GET', '/api/contents', undefined, { authorization, ...foreign })).status).toBe(403);
    expect(await socketStatus(events, { authorization, ...foreign })).toBe(403);
  }
  expect(await socketStatus(events, { authorization, origin })).toBe(101);
  expect(await socketStatus(events, { origin })).toBe(403);
  expect(await socketStatus(`${origin}/api/kernels/any/channels`, {})).toBe(403);
  expect(await socketStatus(`${origin}/api/kernels/any/channels`, { authorization })).toBe(404);
});

it('has no way out of the folder by path or link', async () => {
  const { call, home, folder } = await serve();
  const outside = join(home, 'outside');
  write(join(outside, 'private.txt'), 'private');
  writeNotebook(join(outside, 'private.ipynb'));
  write(join(folder, '.hidden'), 'private');
  symlinkSync(outside, join(folder, 'door'));
  symlinkSync(outside, join(folder, '.ipynb_checkpoints'));
  symlinkSync(outside, join(folder, 'report'));
  symlinkSync(join(outside, 'private.txt'), join(folder, 'link.txt'));
  symlinkSync(join(outside, 'absent.txt'), join(folder, 'broken.txt'));
  writeNotebook(join(folder, 'mine.ipynb'));

  const ways = [
    '../outside/private.txt',
    '%2e%2e%2foutside%2fprivate.txt',
    '..%5coutside',
    'door/private.txt',
    'door/new.txt',
    'link.txt',
    'broken.txt',
    '.hidden',
    'notes.txt%00',
  ];
  for (const way of ways) {
    const path = decodeURIComponent(way);
    const replies = [
      await call('GET', `/api/contents/${way}`),
      await call('GET', `/files/${way}`),
      await call('GET', `/static/../${way}`),
      await call('GET', `/kernelspecs/garch-vix/${way}`),
      await call('PUT', `/api/contents/${way}`, TEXT),
      await call('DELETE', `/api/contents/${way}`),
      await call('POST', '/api/contents', { copy_from: path }),
      await call('PATCH', '/api/contents/notes.txt', { path }),
      await call('PATCH', `/api/contents/${way}`, { path: 'taken.txt' }),
    ];
    expect(
      replies.map(({ status }) => status),
      way,
    ).toEqual(replies.map(() => 404));
  }
  expect((await call('POST', '/api/contents', { ext: '.txt/../../outside/new.txt' })).status).toBe(404);
  expect((await call('POST', '/api/contents/notes.txt/checkpoints')).status).toBe(404);
  expect((await call('POST', '/api/sessions', { path: 'door/private.ipynb' })).status).toBe(404);
  for (const path of ['door', 'mine.ipynb']) expect((await call('POST', '/api/report', { path })).status).toBe(404);
  await call('PUT', '/lab/api/workspaces/..%2f..%2f..%2foutside%2fnew', { data: {} });

  expect((await call('GET', '/api/contents')).json.content.map(({ name }) => name)).toEqual([
    'mine.ipynb',
    'notes.txt',
  ]);
  expect(readdirSync(outside)).toEqual(['private.ipynb', 'private.txt']);
  expect(readFileSync(join(outside, 'private.txt'), 'utf8')).toBe('private');
});

it('refuses a request that is too large, whether or not it says so, or that is not JSON', async () => {
  const { call, origin, token, folder } = await serve();
  const url = `${origin}/api/contents/big.txt?token=${token}`;
  for (const declared of [true, false]) {
    const sent = request(url, { method: 'PUT', headers: declared ? { 'content-length': SIZE_LIMIT + 1 } : {} });
    sent.on('error', () => {}).write(Buffer.alloc(declared ? 1 : SIZE_LIMIT + 1));
    expect((await once(sent, 'response'))[0].statusCode).toBe(413);
    sent.destroy();
  }
  for (const body of ['{', '[]', 'null', '{}'])
    expect((await call('PUT', '/api/contents/big.txt', body)).status).toBe(400);
  expect((await call('GET', '/api/contents/%E0')).status).toBe(400);
  expect(existsSync(join(folder, 'big.txt'))).toBe(false);
});

it("keeps a path as text in the page, and serves the user's files in a sandbox", async () => {
  const { call } = await serve();
  expect((await call('GET', `/lab/tree/${encodeURIComponent('</script><b>')}`)).text).not.toContain('<b>');
  const policy = (await call('GET', '/files/notes.txt')).headers['content-security-policy'];
  expect(policy).toContain('sandbox');
  expect(policy).not.toContain('allow-same-origin');
});
