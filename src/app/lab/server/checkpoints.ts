// One checkpoint a file, where Jupyter keeps it.
import { mkdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { type Json, NO_CONTENT, Refusal, type Route } from './http';
import { confined, exists, locate } from './paths';
import { writeWhole } from './staged-file';

export const CHECKPOINT_FOLDER = '.ipynb_checkpoints';

function checkpointOf(root: string, place: string): string {
  const { dir, name, ext } = parse(place);
  return confined(root, join(dir, CHECKPOINT_FOLDER, `${name}-checkpoint${ext}`));
}

/** Takes a file's checkpoint along to its new place, or with no new place deletes it. */
export function moveCheckpoint(root: string, from: string, to?: string): void {
  try {
    const old = checkpointOf(root, from);
    if (!exists(old)) return;
    if (to === undefined) rmSync(old);
    else {
      mkdirSync(dirname(checkpointOf(root, to)), { recursive: true });
      renameSync(old, checkpointOf(root, to));
    }
  } catch {
    // The file itself has moved or gone, as was asked.
  }
}

const modelOf = (checkpoint: string): Json => ({ id: 'checkpoint', last_modified: statSync(checkpoint).mtime });

/** `listFolder` answers for a folder of the user's that is itself called "checkpoints". */
export function checkpointRoutes(root: string, listFolder: (path: string) => Json): Route[] {
  const placesOf = (path: string): [file: string, checkpoint: string] => {
    const place = locate(root, path);
    if (!statSync(place).isFile()) throw new Refusal(404, `${path} is not a file, so it has no checkpoint.`);
    return [confined(root, place), checkpointOf(root, place)];
  };
  const all = /^\/api\/contents\/(.+)\/checkpoints$/;
  const one = /^\/api\/contents\/(.+)\/checkpoints\/checkpoint$/;
  return [
    [
      'GET',
      all,
      ({ params: [path] }) => {
        // JupyterLab asks while it renames or deletes, so the file may be gone. Jupyter then answers with none.
        if (!exists(locate(root, path))) return { json: [] };
        if (statSync(locate(root, path)).isDirectory()) return { json: listFolder(`${path}/checkpoints`) };
        return { json: [placesOf(path)[1]].filter(exists).map(modelOf) };
      },
    ],
    [
      'POST',
      all,
      ({ params: [path] }) => {
        const [file, checkpoint] = placesOf(path);
        mkdirSync(dirname(checkpoint), { recursive: true });
        writeWhole(checkpoint, readFileSync(file), statSync(file).mode | 0o200);
        return { status: 201, json: modelOf(checkpoint) };
      },
    ],
    [
      'POST',
      one,
      ({ params: [path] }) => {
        const [file, checkpoint] = placesOf(path);
        writeWhole(file, readFileSync(checkpoint));
        return NO_CONTENT;
      },
    ],
    [
      'DELETE',
      one,
      ({ params: [path] }) => {
        rmSync(placesOf(path)[1]);
        return NO_CONTENT;
      },
    ],
  ];
}
