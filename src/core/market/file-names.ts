import type { Market } from './market';

/** The file name in a path. Node's own function is not used, since this runs in a browser too. */
export const basename = (path: string): string => path.replace(/^.*[\\/]/, '');

/** The message with each of the market's paths cut to its file name, so that a shared table shows no private folder. */
export const withoutFolders = (message: string, market: Market | undefined): string =>
  Object.values(market?.series ?? {}).reduce(
    (text, { source }) => (source ? text.replaceAll(source.path, () => basename(source.path)) : text),
    message,
  );
