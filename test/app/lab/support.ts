import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { startServer } from '../../../src/app/lab/server';
import { decode, encode } from '../../../src/app/lab/server/websocket';
import { plainEnv, scratch, WAIT, write } from '../support';

export const THEMES = '@jupyterlab/apputils-extension:themes';

/** Stands in for what lab/build.mjs writes. */
export function fakeFrontEnd(folder: string) {
  write(
    join(folder, 'lab.json'),
    JSON.stringify({ version: '4', schemas: [{ id: THEMES, version: '4', schema: {} }] }),
  );
  for (const file of ['static/lab.js', 'static/lab.css', 'themes/dark/index.css']) write(join(folder, file), '/**/');
  return folder;
}

/** Sends the path and the headers just as they are given, which fetch does not. */
export const caller =
  (origin: string, token: string) =>
  async (method: string, path: string, body?: unknown, headers: object = { authorization: `token ${token}` }) => {
    const sent = request(origin, { method, path, headers: { ...headers }, agent: false });
    const [response] = await once(sent.end(typeof body === 'string' ? body : JSON.stringify(body)), 'response');
    const text = Buffer.concat(await response.toArray()).toString();
    const json = text && response.headers['content-type']?.includes('json') ? JSON.parse(text) : undefined;
    return { status: response.statusCode, headers: response.headers, text, json };
  };

/** A server for the length of one test, on a folder that is within another. */
export async function serve(home = scratch(), env = {}) {
  const folder = join(home, 'study');
  write(join(folder, 'notes.txt'), 'notes');
  write(join(home, 'kernel', 'kernel.json'), '{"language":"typescript"}');
  write(join(home, 'kernel', 'plotly.js'), 'plotly');
  const places = {
    folder,
    frontEnd: fakeFrontEnd(join(home, 'front')),
    kernelFolder: join(home, 'kernel'),
    stateFolder: join(home, 'state'),
  };
  const server = await startServer({ ...places, env: { ...plainEnv, ...env }, port: 0 });
  onTestFinished(server.close);
  return { ...server, home, folder, call: caller(server.origin, server.token) };
}

export async function connect(
  { origin, token }: { origin: string; token: string },
  id: string,
  protocols: string[] = [],
  session = '',
) {
  const socket = new WebSocket(
    `${origin.replace('http', 'ws')}/api/kernels/${id}/channels?token=${token}&session_id=${session}`,
    protocols,
  );
  const heard = [];
  socket.on('message', (data: Buffer) => heard.push(decode(data, socket.protocol)));
  await once(socket, 'open');
  const send = (code: string) => {
    const header = { msg_id: randomUUID(), msg_type: 'execute_request', session: 'test', version: '5.3' };
    socket.send(
      encode({ channel: 'shell', header, parent_header: {}, metadata: {}, content: { code } }, socket.protocol),
    );
    const answers = (type: string) =>
      heard.filter((each) => each.parent_header.msg_id === header.msg_id && each.header.msg_type === type);
    const printed = () =>
      answers('stream')
        .map(({ content }) => content.text)
        .join('')
        .trim();
    const ended = async () => {
      await vi.waitFor(() => expect([answers('execute_reply').length, answers('status').length]).toEqual([1, 2]), WAIT);
      return { status: answers('execute_reply')[0].content.status, printed: printed() };
    };
    return { printed, ended };
  };
  return { socket, heard, send, run: (code: string) => send(code).ended() };
}

/** The address that a `garch-vix lab` prints. */
export async function addressOf({ child, said }, timeout = WAIT.timeout) {
  const address = () => /http:\/\/127\S+token=\w+\n/.exec(said.stdout)?.[0];
  await vi.waitUntil(() => address() || child.exitCode !== null, { ...WAIT, timeout });
  if (!address()) throw new Error(`The lab ended: ${said.stdout}${said.stderr}`);
  return new URL(address() as string);
}

export function isRunning(pid: number) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
