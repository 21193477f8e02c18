// From a path in a request to a place on the disk, with no way out of the folder.
import { lstatSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { Refusal } from './http';

export const exists = (place: string): boolean => lstatSync(place, { throwIfNoEntry: false }) !== undefined;

/** As Jupyter's API writes it: slashes between the names, and none at the ends. */
export const tidy = (path: string): string => path.split('/').filter(Boolean).join('/');

/** Follows the links in as much of the path as exists. A broken link is an error, or a write would follow it. */
const followed = (place: string): string =>
  exists(place) ? realpathSync(place) : join(followed(dirname(place)), basename(place));

/** Where `place` really is, provided that this is within `root`. */
export function confined(root: string, place: string): string {
  const real = followed(place);
  const route = relative(realpathSync(root), real);
  if (route.split(sep)[0] === '..' || isAbsolute(route))
    throw new Refusal(404, 'That link leads out of the folder that is served.');
  return real;
}

/** The place of `path` under `root`. As in Jupyter, hidden files are out of reach, and with them `..`. */
export function locate(root: string, path: string): string {
  const names = tidy(path).split('/');
  if (names.some((name) => name.startsWith('.') || /[\\\0]/.test(name))) {
    throw new Refusal(404, `${path} is out of reach: a name cannot start with a dot or hold a backslash.`);
  }
  const place = join(root, ...names);
  // A rename or a delete acts on the name in its folder, and the rest on what a link points to: both must be inside.
  if (tidy(path) !== '') confined(root, dirname(place));
  confined(root, place);
  return place;
}
