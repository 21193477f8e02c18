import type { Market } from './market';

/** Not Node's, since this runs in a browser too. */
export const basename = (path: string): string => path.replace(/^.*[\\/]/, '');

/** Tables are passed on, and a folder's name is the user's own business. */
export const withoutFolders = (message: string, market: Market | undefined): string =>
  Object.values(market?.series ?? {}).reduce(
    (text, { source }) => (source ? text.replaceAll(source.path, () => basename(source.path)) : text),
    message,
  );
