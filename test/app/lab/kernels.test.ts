import { once } from 'node:events';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { SUBPROTOCOL } from '../../../src/app/lab/server/websocket';
import { WAIT, write } from '../support';
import { connect, isRunning, serve } from './support';

const PID = 'console.log(String(process.pid))';

it("runs a session's kernel in its notebook's folder, for every socket, until the session ends", async () => {
  const server = await serve();
  const { call, folder } = server;
  write(join(folder, 'sub', 'a.ipynb'), '');
  const open = async () =>
    (await call('POST', '/api/sessions', { path: 'sub/a.ipynb', kernel: { name: 'garch-vix' } })).json;
  const { id, kernel } = await open();
  expect((await open()).id).toBe(id);
  const [plain, binary] = [await connect(server, kernel.id), await connect(server, kernel.id, [SUBPROTOCOL])];
  expect(binary.socket.protocol).toBe(SUBPROTOCOL);
  expect(await plain.run("const name = 'é'; console.log(process.cwd())")).toEqual({
    status: 'ok',
    printed: join(folder, 'sub'),
  });
  expect((await binary.run('console.log(name)')).printed).toBe('é');

  binary.socket.send('nonsense');
  expect((await once(binary.socket, 'close'))[0]).toBe(1007);
  expect((await call('PATCH', `/api/sessions/${id}`, { path: 'b.ipynb' })).json).toMatchObject({
    path: 'b.ipynb',
    kernel: { id: kernel.id },
  });
  const pid = Number((await plain.run(PID)).printed);
  await call('DELETE', `/api/sessions/${id}`);
  expect(isRunning(pid)).toBe(false);
  expect((await call('GET', '/api/kernels')).json).toEqual([]);
  expect((await call('POST', '/api/kernels', { name: 'python3' })).status).toBe(400);
});

it('interrupts, restarts, and replaces a kernel that has died', async () => {
  const server = await serve();
  const { id } = (await server.call('POST', '/api/kernels')).json;
  const { send, run, heard } = await connect(server, id);
  const first = Number((await run(`const kept = 1; ${PID}`)).printed);
  const endless = send("console.log('spinning'); for (;;) {}");
  await vi.waitUntil(endless.printed, WAIT);
  await server.call('POST', `/api/kernels/${id}/interrupt`);
  expect((await endless.ended()).status).toBe('error');
  expect((await run('kept')).status).toBe('ok');

  expect((await server.call('POST', `/api/kernels/${id}/restart`)).json.id).toBe(id);
  expect(isRunning(first)).toBe(false);
  expect((await run('kept')).status).toBe('error');

  send('process.exit(3)');
  await vi.waitUntil(() => heard.some(({ content }) => content.execution_state === 'restarting'), WAIT);
  expect((await run('1')).status).toBe('ok');
});

it('sends a front end what it missed while its socket was down, and only that', async () => {
  const server = await serve();
  const { id } = (await server.call('POST', '/api/kernels')).json;
  const [first, witness] = [await connect(server, id, [], 'mine'), await connect(server, id)];
  const printed = ({ heard }) => heard.flatMap(({ content }) => content.text ?? []);
  await first.run("console.log('before')");
  // This socket takes nothing more, though the server does not know it yet.
  first.socket.pause();
  await witness.run("console.log('unheard')");
  first.socket.terminate();
  await witness.run("console.log('away')");
  const second = await connect(server, id, [SUBPROTOCOL], 'mine');
  await second.run("console.log('back')");
  expect(printed(second)).toEqual(['unheard\n', 'away\n', 'back\n']);
  expect(second.heard.filter(({ header }) => header.msg_type === 'execute_reply')).toHaveLength(3);
});

it('gives up on a kernel that cannot start', async () => {
  const { call } = await serve(undefined, { NODE_OPTIONS: '--no-such-option' });
  const { id } = (await call('POST', '/api/kernels')).json;
  await vi.waitFor(
    async () => expect((await call('GET', `/api/kernels/${id}`)).json.execution_state).toBe('dead'),
    WAIT,
  );
});
