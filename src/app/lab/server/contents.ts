// Jupyter's contents API on one folder. All of it is synchronous, so no request comes between a check and its write.
import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import {
  accessSync,
  constants,
  copyFileSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { posix } from 'node:path';
import { lookup } from 'mime-types';
import { notebookText } from '../../notebook/ipynb';
import { CHECKPOINT_FOLDER, checkpointRoutes, moveCheckpoint } from './checkpoints';
import { FILE_POLICY } from './guard';
import { type Json, NO_CONTENT, Refusal, type Reply, type Route, SIZE_LIMIT, textIn } from './http';
import type { NotebookFiles } from './notebook-file';
import { confined, exists, locate, tidy } from './paths';
import { StagedFile, writeWhole } from './staged-file';

const EMPTY_NOTEBOOK = { cells: [], metadata: {}, nbformat: 4, nbformat_minor: 5 };
const LAST_CHUNK = -1;

const hashOf = (content: Buffer | string): string => createHash('sha256').update(content).digest('hex');
// The usual table takes .ts for a video.
const typeOf = (path: string): string | null => (/\.[cm]?ts$/.test(path) ? 'text/typescript' : lookup(path) || null);

function isWritable(place: string): boolean {
  try {
    accessSync(place, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

export class Contents {
  /** The hash that each file had when a front end last read or saved it. */
  private readonly seen = new Map<string, string>();
  private readonly uploads = new Map<string, { file: StagedFile; chunks: number }>();

  constructor(
    private readonly root: string,
    private readonly notebooks: NotebookFiles,
  ) {}

  routes(): Route[] {
    const pattern = /^\/api\/contents(?:\/(.*))?$/;
    return [
      ...checkpointRoutes(this.root, (path) => this.read(path, new URLSearchParams())),
      ['GET', pattern, ({ params: [path], query }) => ({ json: this.read(tidy(path), query) })],
      ['PUT', pattern, ({ params: [path], body }) => this.save(tidy(path), body)],
      ['POST', pattern, ({ params: [path], body }) => ({ status: 201, json: this.create(tidy(path), body) })],
      ['PATCH', pattern, ({ params: [path], body }) => ({ json: this.rename(tidy(path), tidy(textIn(body, 'path'))) })],
      ['DELETE', pattern, ({ params: [path] }) => this.delete(tidy(path))],
      [
        'GET',
        /^\/files\/(.+)$/,
        ({ params: [path], query }) => ({
          file: locate(this.root, path),
          headers: {
            'Content-Security-Policy': FILE_POLICY,
            ...(query.has('download') && { 'Content-Disposition': 'attachment' }),
          },
        }),
      ],
    ];
  }

  /** Drops the uploads that never finished. */
  close(): void {
    for (const { file } of this.uploads.values()) file.discard();
  }

  /** What is in a folder, but for hidden files, pipes, and links that are broken or lead out. */
  list(folder: string): Json[] {
    return readdirSync(locate(this.root, folder))
      .sort()
      .flatMap((name) => {
        try {
          return [this.describe(posix.join(folder, name))];
        } catch {
          return [];
        }
      });
  }

  describe(path: string): Json {
    const place = locate(this.root, path);
    const stats = statSync(place, { throwIfNoEntry: false });
    if (!stats?.isFile() && !stats?.isDirectory()) throw new Refusal(404, `There is no file or folder ${path}.`);
    const type = stats.isDirectory() ? 'directory' : path.endsWith('.ipynb') ? 'notebook' : 'file';
    return {
      name: posix.basename(path),
      path,
      type,
      created: stats.birthtime,
      last_modified: stats.mtime,
      size: stats.isFile() ? stats.size : null,
      writable: isWritable(place),
      mimetype: type === 'file' ? typeOf(path) : null,
      format: null,
      content: null,
    };
  }

  private read(path: string, query: URLSearchParams): Json {
    const model = this.describe(path);
    const type = query.get('type') ?? model.type;
    const wantsContent = query.get('content') !== '0';
    if ((type === 'directory') !== (model.type === 'directory')) throw new Refusal(400, `${path} is not a ${type}.`);
    if (type === 'directory') return wantsContent ? { ...model, format: 'json', content: this.list(path) } : model;
    if (!wantsContent && query.get('hash') !== '1') return model;
    if (Number(model.size) > SIZE_LIMIT)
      throw new Refusal(413, `${path} is too large to open here. A cell can still read it.`);

    const place = confined(this.root, locate(this.root, path));
    const bytes = readFileSync(place);
    const hashed = { ...model, type, hash: hashOf(bytes), hash_algorithm: 'sha256' };
    this.seen.set(place, hashed.hash);
    if (!wantsContent) return hashed;
    if (type === 'notebook') return { ...hashed, format: 'json', content: this.notebooks.read(String(bytes), path) };
    const format = query.get('format') ?? (isUtf8(bytes) ? 'text' : 'base64');
    if (format === 'base64') return { ...hashed, format, content: bytes.toString('base64') };
    if (!isUtf8(bytes))
      throw new Refusal(400, `${path} is not UTF-8 text, so it cannot be edited here. A cell can still read it.`);
    return { ...hashed, format: 'text', mimetype: model.mimetype ?? 'text/plain', content: String(bytes) };
  }

  private save(path: string, body: Json): Reply {
    const place = confined(this.root, locate(this.root, path));
    const status = exists(place) ? 200 : 201;
    if (status === 200 && (this.describe(path).type === 'directory') !== (body.type === 'directory')) {
      throw new Refusal(400, `${path} exists, and a file and a folder cannot replace each other.`);
    }
    if (body.type === 'directory') {
      if (status === 201) mkdirSync(place);
      return { status, json: this.describe(path) };
    }
    if (body.format === 'base64') return { status, json: this.upload(path, place, body) };

    const text = body.type === 'notebook' ? this.notebooks.write(body.content, path) : textIn(body, 'content');
    // JupyterLab compares hashes just before it saves, and asks the user. This catches a change that comes after that.
    if (status === 200 && this.seen.has(place) && this.seen.get(place) !== hashOf(readFileSync(place))) {
      throw new Refusal(
        409,
        `${path} has changed on disk, so it was not saved. Save again to choose which version stays.`,
      );
    }
    writeWhole(place, text);
    this.seen.set(place, hashOf(text));
    return { status, json: { ...this.describe(path), hash: hashOf(text), hash_algorithm: 'sha256' } };
  }

  /** Chunks are numbered from 1, and the last is -1. JupyterLab has asked the user if the name is taken. */
  private upload(path: string, place: string, body: Json): Json {
    const bytes = Buffer.from(textIn(body, 'content'), 'base64');
    const chunk = body.chunk ?? undefined;
    const begun = this.uploads.get(place);
    this.uploads.delete(place);
    const continues = begun !== undefined && (chunk === LAST_CHUNK || chunk === begun.chunks + 1);
    if (!continues) begun?.file.discard();
    if (!continues && chunk !== undefined && chunk !== 1)
      throw new Refusal(400, `A piece of ${path} is missing. Upload it again.`);
    const { file, chunks } = continues ? begun : { file: new StagedFile(place), chunks: 0 };
    const last = chunk === undefined || chunk === LAST_CHUNK;
    file.append(bytes, last);
    if (last) return this.describe(path);
    this.uploads.set(place, { file, chunks: chunks + 1 });
    return { ...this.describe(posix.dirname(`/${path}`)), name: posix.basename(path), path, type: 'file' };
  }

  private freePath(folder: string, nameOf: (count: number) => string): string {
    const taken = new Set(readdirSync(locate(this.root, folder)).map((name) => name.toLowerCase()));
    let count = 0;
    while (taken.has(nameOf(count).toLowerCase())) count++;
    return tidy(`${folder}/${nameOf(count)}`);
  }

  private create(folder: string, body: Json): Json {
    if (body.copy_from !== undefined) return this.copy(tidy(textIn(body, 'copy_from')), folder);
    const extension = textIn(body, 'ext', '').replace(/^(?=[^.])/, '.');
    const type = body.type ?? (extension === '.ipynb' ? 'notebook' : 'file');
    const path = this.freePath(folder, (count) => {
      if (type === 'directory') return `Untitled Folder ${count || ''}`.trim();
      return type === 'notebook' ? `Untitled${count || ''}.ipynb` : `untitled${count || ''}${extension}`;
    });
    const place = locate(this.root, path);
    if (type === 'directory') mkdirSync(place);
    else writeFileSync(place, type === 'notebook' ? notebookText(EMPTY_NOTEBOOK) : '', { flag: 'wx' });
    return this.describe(path);
  }

  private copy(from: string, folder: string): Json {
    if (this.describe(from).type === 'directory') throw new Refusal(400, 'A folder cannot be copied. Copy its files.');
    const { name, base, ext } = posix.parse(from);
    const path = this.freePath(folder, (count) =>
      count === 0 ? base : `${name.replace(/-Copy\d+$/, '')}-Copy${count}${ext}`,
    );
    copyFileSync(locate(this.root, from), locate(this.root, path), constants.COPYFILE_EXCL);
    return this.describe(path);
  }

  private rename(from: string, to: string): Json {
    if (from === '') throw new Refusal(400, 'The folder that is served cannot be renamed.');
    const [source, target] = [locate(this.root, from), locate(this.root, to)];
    // Where the disk ignores letter case, a change of case finds the file itself.
    const isItself = (): boolean =>
      from.toLowerCase() === to.toLowerCase() && lstatSync(source).ino === lstatSync(target).ino;
    if (exists(target) && !isItself()) throw new Refusal(409, `${to} exists already. Choose another name.`);
    renameSync(source, target);
    moveCheckpoint(this.root, source, target);
    for (const place of [source, target]) this.seen.delete(place);
    return this.describe(to);
  }

  private delete(path: string): Reply {
    if (path === '') throw new Refusal(400, 'The folder that is served cannot be deleted.');
    const place = locate(this.root, path);
    // There is no trash to take it back from.
    const kept = lstatSync(place).isDirectory()
      ? readdirSync(place).filter((name) => name !== CHECKPOINT_FOLDER && !name.startsWith('.garch-vix-'))
      : [];
    if (kept.length > 0)
      throw new Refusal(400, `${path} is not empty: it holds ${kept[0]}. Delete what is in it first.`);
    rmSync(place, { recursive: true });
    moveCheckpoint(this.root, place);
    this.seen.delete(place);
    return NO_CONTENT;
  }
}
