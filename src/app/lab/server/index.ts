// As much of Jupyter's server as JupyterLab needs for our notebooks.
import { once } from 'node:events';
import { readFileSync, realpathSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse, STATUS_CODES } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import type { Duplex } from 'node:stream';
import { WebSocketServer } from 'ws';
import { InputError } from '../../../core/input';
import { Contents } from './contents';
import { exportRoutes } from './export';
import { contentPolicy, Guard } from './guard';
import { Refusal, type Reply, type Route, readBody, replyTo, SIZE_LIMIT, send } from './http';
import { Kernels, kernelspecRoutes } from './kernels';
import { NotebookFiles } from './notebook-file';
import { pageRoutes } from './page';
import { settingsRoutes, workspaceRoutes } from './preferences';
import { sliderRoutes } from './sliders';
import { keepAlive, SUBPROTOCOL } from './websocket';

export interface ServerOptions {
  /** The folder to serve. */
  folder: string;
  /** What lab/build.mjs wrote. */
  frontEnd: string;
  /** Holds kernel.json. */
  kernelFolder: string;
  /** Where settings, workspaces and trust are kept. */
  stateFolder: string;
  /** The kernels' environment. */
  env: NodeJS.ProcessEnv;
  port?: number;
}

export interface LabServer {
  origin: string;
  token: string;
  singleUseToken: string;
  close(): Promise<void>;
}

const USUAL_PORTS = Array.from({ length: 20 }, (_, at) => 8888 + at);

async function listen(server: Server, port?: number): Promise<number> {
  let reason: string | undefined;
  for (const each of port === undefined ? [...USUAL_PORTS, 0] : [port]) {
    try {
      await once(server.listen(each, '127.0.0.1'), 'listening');
      return (server.address() as AddressInfo).port;
    } catch (error) {
      reason = (error as NodeJS.ErrnoException).code;
    }
  }
  throw new InputError(
    `Port ${port ?? 0} is ${reason === 'EADDRINUSE' ? 'in use' : `refused (${reason})`}. Choose another with --port.`,
  );
}

/** Not by `new URL`, which would resolve `..` and read `//name` as a host. */
function targetOf({ url = '' }: IncomingMessage): { path: string; query: URLSearchParams } {
  const [path, ...rest] = url.split('?');
  return { path: path.replace(/(?<=.)\/$/, ''), query: new URLSearchParams(rest.join('?')) };
}

async function answer(
  routes: Route[],
  guard: Guard,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<Reply> {
  response.setHeader('Content-Security-Policy', contentPolicy(request.headers.host));
  response.setHeader('X-Content-Type-Options', 'nosniff');
  response.setHeader('Referrer-Policy', 'same-origin');
  response.setHeader('Cache-Control', 'no-store');
  const { path, query } = targetOf(request);
  const cookie = guard.admit(request, query);
  if (cookie) response.setHeader('Set-Cookie', cookie);
  const body = await readBody(request);
  for (const [method, pattern, route] of routes) {
    const match = method === (request.method === 'HEAD' ? 'GET' : request.method) && pattern.exec(path);
    if (match) return route({ params: match.slice(1).map((param = '') => decodeURIComponent(param)), query, body });
  }
  throw new Refusal(404, `This server has no ${request.method} ${path}.`);
}

export async function startServer(options: ServerOptions): Promise<LabServer> {
  const { frontEnd, stateFolder, env } = options;
  const root = realpathSync(options.folder);
  const { version, schemas } = JSON.parse(readFileSync(join(frontEnd, 'lab.json'), 'utf8'));
  const guard = new Guard();
  const contents = new Contents(root, new NotebookFiles(join(stateFolder, 'trusted')));
  const kernels = new Kernels(root, env);
  const closing = new AbortController();
  const routes = [
    ...contents.routes(),
    ...kernels.routes(),
    ...kernelspecRoutes(options.kernelFolder),
    ...settingsRoutes(stateFolder, schemas),
    ...workspaceRoutes(stateFolder, root),
    ...exportRoutes(root, contents, env, closing.signal),
    ...sliderRoutes,
    ...pageRoutes(frontEnd, version),
  ];

  const server = createServer((request, response) => {
    answer(routes, guard, request, response)
      .then((reply) => send(response, reply))
      .catch((error) => {
        // What is left of the request is thrown away, so that the sender gets to read the refusal.
        request.resume();
        return send(response, replyTo(error));
      })
      .catch(() => response.destroy());
  });

  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: SIZE_LIMIT,
    handleProtocols: (offered) => offered.has(SUBPROTOCOL) && SUBPROTOCOL,
  });
  server.on('upgrade', (request: IncomingMessage, stream: Duplex, head: Buffer) => {
    stream.on('error', () => stream.destroy());
    try {
      const { path, query } = targetOf(request);
      guard.admit(request, query);
      const [, id] = /^\/api\/kernels\/([^/]+)\/channels$/.exec(path) ?? [];
      // JupyterLab also listens for the server's events, of which ours has none.
      if (!id && path !== '/api/events/subscribe') throw new Refusal(404, 'There is no such socket.');
      const kernel = id ? kernels.kernel(id) : undefined;
      sockets.handleUpgrade(request, stream, head, (socket) => {
        socket.on('error', () => socket.terminate());
        keepAlive(socket);
        kernel?.attach(socket, query.get('session_id'));
      });
    } catch (error) {
      const { status } = replyTo(error);
      stream.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`, () => stream.destroy());
    }
  });

  const port = await listen(server, options.port);
  const close = async (): Promise<void> => {
    closing.abort();
    server.close().closeAllConnections();
    for (const socket of sockets.clients) socket.terminate();
    contents.close();
    await kernels.close();
  };
  return { origin: `http://127.0.0.1:${port}`, token: guard.token, singleUseToken: guard.singleUseToken, close };
}
