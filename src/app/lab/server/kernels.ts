// Jupyter's API for kernels, and for the sessions that tie one to a notebook.
import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { KERNEL_NAME } from '../../package';
import { isObject, type Json, NO_CONTENT, Refusal, type Reply, type Route, textIn } from './http';
import { locate } from './paths';
import { ServedKernel } from './served-kernel';

interface Session {
  id: string;
  path: string;
  name: string;
  type: string;
  kernel: ServedKernel;
}

function found<Value>(all: Map<string, Value>, id: string, what: string): Value {
  const value = all.get(id);
  if (value) return value;
  throw new Refusal(404, `There is no ${what} ${id}. It may have been shut down.`);
}

/** A notebook's folder may be renamed or deleted while its kernel runs. */
const nearestExisting = (place: string): string => (existsSync(place) ? place : nearestExisting(dirname(place)));

/** `folder` is the one that holds kernel.json, and the files that outputs load. */
export function kernelspecRoutes(folder: string): Route[] {
  const model = {
    name: KERNEL_NAME,
    spec: JSON.parse(readFileSync(join(folder, 'kernel.json'), 'utf8')),
    resources: {},
  };
  return [
    ['GET', /^\/api\/kernelspecs$/, () => ({ json: { default: KERNEL_NAME, kernelspecs: { [KERNEL_NAME]: model } } })],
    ['GET', new RegExp(`^/api/kernelspecs/${KERNEL_NAME}$`), () => ({ json: model })],
    ['GET', new RegExp(`^/kernelspecs/${KERNEL_NAME}/(.+)$`), ({ params: [path] }) => ({ file: locate(folder, path) })],
  ];
}

export class Kernels {
  private readonly kernels = new Map<string, ServedKernel>();
  private readonly sessions = new Map<string, Session>();

  constructor(
    private readonly root: string,
    private readonly env: NodeJS.ProcessEnv,
  ) {}

  routes(): Route[] {
    const [kernels, kernel] = [/^\/api\/kernels$/, /^\/api\/kernels\/([^/]+)$/];
    const [sessions, session] = [/^\/api\/sessions$/, /^\/api\/sessions\/([^/]+)$/];
    return [
      ['GET', kernels, () => ({ json: [...this.kernels.values()] })],
      ['POST', kernels, ({ body }) => ({ status: 201, json: this.start(body, textIn(body, 'path', '')) })],
      ['GET', kernel, ({ params: [id] }) => ({ json: this.kernel(id) })],
      ['DELETE', kernel, ({ params: [id] }) => this.stop(this.kernel(id))],
      [
        'POST',
        /^\/api\/kernels\/([^/]+)\/interrupt$/,
        ({ params: [id] }) => {
          this.kernel(id).interrupt();
          return NO_CONTENT;
        },
      ],
      [
        'POST',
        /^\/api\/kernels\/([^/]+)\/restart$/,
        async ({ params: [id] }) => {
          await this.kernel(id).restart();
          return { json: this.kernel(id) };
        },
      ],
      ['GET', sessions, () => ({ json: [...this.sessions.values()] })],
      ['POST', sessions, ({ body }) => ({ status: 201, json: this.open(body) })],
      ['GET', session, ({ params: [id] }) => ({ json: this.session(id) })],
      ['PATCH', session, async ({ params: [id], body }) => ({ json: await this.change(this.session(id), body) })],
      ['DELETE', session, ({ params: [id] }) => this.stop(this.session(id).kernel)],
    ];
  }

  kernel(id: string): ServedKernel {
    return found(this.kernels, id, 'kernel');
  }

  async close(): Promise<void> {
    await Promise.all([...this.kernels.values()].map((kernel) => this.stop(kernel)));
  }

  private session(id: string): Session {
    return found(this.sessions, id, 'session');
  }

  private start({ name }: Json, folder: string): ServedKernel {
    if (name && name !== KERNEL_NAME)
      throw new Refusal(400, `There is no kernel ${name}. This JupyterLab has only ${KERNEL_NAME}.`);
    const place = locate(this.root, folder);
    const kernel = new ServedKernel(() => nearestExisting(place), this.env);
    this.kernels.set(kernel.id, kernel);
    return kernel;
  }

  private async stop(kernel: ServedKernel): Promise<Reply> {
    this.kernels.delete(kernel.id);
    for (const session of this.sessions.values()) if (session.kernel === kernel) this.sessions.delete(session.id);
    await kernel.close();
    return NO_CONTENT;
  }

  /** A running kernel if the request gives an id, or else a new one in the notebook's folder. */
  private kernelFor(wanted: unknown, path: string): ServedKernel {
    const choice = isObject(wanted) ? wanted : {};
    return choice.id ? this.kernel(textIn(choice, 'id')) : this.start(choice, posix.dirname(`/${path}`));
  }

  private open(body: Json): Session {
    const [path, name, type] = [textIn(body, 'path'), textIn(body, 'name', ''), textIn(body, 'type', 'notebook')];
    const running = [...this.sessions.values()].find((session) => session.path === path);
    const session = running ?? { id: randomUUID(), path, name, type, kernel: this.kernelFor(body.kernel, path) };
    this.sessions.set(session.id, session);
    return session;
  }

  private async change(session: Session, body: Json): Promise<Session> {
    const old = session.kernel;
    for (const field of ['path', 'name', 'type'] as const) session[field] = textIn(body, field, session[field]);
    if (body.kernel) session.kernel = this.kernelFor(body.kernel, session.path);
    if (![...this.sessions.values()].some(({ kernel }) => kernel === old)) await this.stop(old);
    return session;
  }
}
