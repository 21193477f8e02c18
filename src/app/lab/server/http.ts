// Requests, replies and refusals, as the routes see them.
import { createReadStream, statSync } from 'node:fs';
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { extname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { contentType } from 'mime-types';

/** The most bytes in a request or a socket's message. JupyterLab uploads a large file in pieces of 1 MB. */
export const SIZE_LIMIT = 100 * 2 ** 20;

export type Json = Record<string, unknown>;

export interface Request {
  /** What the route's pattern captured, decoded. */
  params: string[];
  query: URLSearchParams;
  body: Json;
}

/** Holds one of `json`, `html` and `file`, or nothing. */
export interface Reply {
  status?: number;
  headers?: OutgoingHttpHeaders;
  json?: unknown;
  html?: string;
  file?: string;
}

export type Route = [method: string, pattern: RegExp, answer: (request: Request) => Reply | Promise<Reply>];

/** JupyterLab shows the message to the user. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export const NO_CONTENT: Reply = { status: 204 };

export const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function textIn(body: Json, name: string, fallback?: string): string {
  const value = body[name] ?? fallback;
  if (typeof value !== 'string') throw new Refusal(400, `The request needs "${name}", as text.`);
  return value;
}

export async function readBody(request: IncomingMessage): Promise<Json> {
  const tooLarge = new Refusal(
    413,
    `The request is over ${SIZE_LIMIT / 2 ** 20} MB. If it saves a notebook, clear the largest outputs.`,
  );
  if (Number(request.headers['content-length']) > SIZE_LIMIT) throw tooLarge;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > SIZE_LIMIT) throw tooLarge;
    chunks.push(chunk);
  }
  try {
    const body = size === 0 ? {} : JSON.parse(Buffer.concat(chunks).toString());
    if (isObject(body)) return body;
  } catch {
    // Refused below.
  }
  throw new Refusal(400, 'The request must hold a JSON object.');
}

const SYSTEM_ERRORS: Partial<Record<string, [number, string]>> = {
  ENOENT: [404, 'There is no such file or folder.'],
  ENOTDIR: [404, 'There is no such file or folder.'],
  ENAMETOOLONG: [400, 'That name is too long.'],
  EINVAL: [400, 'The file system does not allow that name or move.'],
  EEXIST: [409, 'That name is taken. Choose another.'],
  EACCES: [403, 'Permission was denied. Check who may read and write the file and its folder.'],
  EPERM: [403, 'Permission was denied. Check who may read and write the file and its folder.'],
  EROFS: [403, 'The disk is read-only. Save a copy elsewhere with File > Download.'],
  ENOSPC: [507, 'The disk is full. Free some space and try again.'],
};

export function replyTo(error: unknown): Reply & { status: number } {
  const { code = '', message, name } = error as NodeJS.ErrnoException;
  const known = error instanceof Refusal ? error.status : name === 'InputError' || name === 'URIError' ? 400 : 500;
  const [status, sentence] = SYSTEM_ERRORS[code] ?? [known, message];
  if (status === 500 && code !== 'ECONNRESET') console.error(error);
  return { status, json: { message: sentence } };
}

export async function send(
  response: ServerResponse,
  { status = 200, headers, json, html, file }: Reply,
): Promise<void> {
  if (file === undefined) {
    const type = contentType(html === undefined ? 'json' : 'html') as string;
    response.writeHead(status, { 'Content-Type': type, ...headers }).end(html ?? JSON.stringify(json));
    return;
  }
  if (!statSync(file).isFile()) throw new Refusal(404, 'That is not a file.');
  const stream = createReadStream(file);
  await new Promise((resolve, reject) => stream.on('open', resolve).on('error', reject));
  response.writeHead(status, { 'Content-Type': contentType(extname(file)) || 'application/octet-stream', ...headers });
  // The only failure left is a browser that went away.
  await pipeline(stream, response).catch(() => {});
}
