// JupyterLab's settings, which are the user's, and its workspaces, which are the open tabs in one folder.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { replaceFile } from '../../../files/replace-file';
import { type Json, NO_CONTENT, Refusal, type Route, textIn } from './http';

export interface Schema {
  id: string;
  version: string;
  schema: Json;
}

const fileOf = (folder: string, id: string): string => join(folder, `${encodeURIComponent(id)}.json`);

/** `raw` is JSON with comments, which the front end parses and checks against the schema. */
export function settingsRoutes(stateFolder: string, schemas: Schema[]): Route[] {
  const folder = join(stateFolder, 'settings');
  const schemaOf = (id: string): Schema => {
    const schema = schemas.find((each) => each.id === id);
    if (!schema) throw new Refusal(404, `There are no settings called ${id}.`);
    return schema;
  };
  const modelOf = (schema: Schema): Json => {
    const file = fileOf(folder, schema.id);
    return { ...schema, raw: existsSync(file) ? readFileSync(file, 'utf8') : '{}', settings: {} };
  };
  const one = /^\/lab\/api\/settings\/(.+)$/;
  return [
    [
      'GET',
      /^\/lab\/api\/settings$/,
      ({ query }) => ({
        json: { settings: schemas.map(query.get('ids_only') === 'true' ? ({ id }) => ({ id }) : modelOf) },
      }),
    ],
    ['GET', one, ({ params: [id] }) => ({ json: modelOf(schemaOf(id)) })],
    [
      'PUT',
      one,
      ({ params: [id], body }) => {
        replaceFile(fileOf(folder, schemaOf(id).id), textIn(body, 'raw'));
        return NO_CONTENT;
      },
    ],
  ];
}

export function workspaceRoutes(stateFolder: string, root: string): Route[] {
  const folder = join(stateFolder, 'workspaces', createHash('sha256').update(root).digest('hex').slice(0, 16));
  const modelOf = (id: string): Json => {
    try {
      return { data: JSON.parse(readFileSync(fileOf(folder, id), 'utf8')), metadata: { id } };
    } catch {
      return { data: {}, metadata: { id } };
    }
  };
  const one = /^\/lab\/api\/workspaces\/(.+)$/;
  return [
    [
      'GET',
      /^\/lab\/api\/workspaces$/,
      () => {
        const files = existsSync(folder) ? readdirSync(folder).filter((file) => file.endsWith('.json')) : [];
        const ids = files.map((file) => decodeURIComponent(file.replace(/\.json$/, '')));
        return { json: { workspaces: { ids, values: ids.map(modelOf) } } };
      },
    ],
    ['GET', one, ({ params: [id] }) => ({ json: modelOf(id) })],
    [
      'PUT',
      one,
      ({ params: [id], body }) => {
        replaceFile(fileOf(folder, id), JSON.stringify(body.data ?? {}));
        return NO_CONTENT;
      },
    ],
    [
      'DELETE',
      one,
      ({ params: [id] }) => {
        rmSync(fileOf(folder, id));
        return NO_CONTENT;
      },
    ],
  ];
}
