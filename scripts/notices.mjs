// The licence notices that must go with a bundle of other people's packages.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

function notice(folder, bundle) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder)
    .filter((file) => /^(?:licen[cs]e|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  const text =
    texts.join('\n\n') ||
    `The package has no licence file. Its notices are kept in ${bundle}, and the text of that licence stands elsewhere in this file.`;
  return `${name} ${version} (${license ?? 'see below'})\n\n${text}\n`;
}

/** `metafile` is esbuild's record of what went into `bundle`, with paths from `root`. */
export function notices(root, bundle, metafile) {
  const folders = Object.keys(metafile.inputs).flatMap(
    (file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [],
  );
  const each = [...new Set(folders)].sort().map((folder) => notice(join(root, folder), bundle));
  return [`${bundle} is a bundle of these packages.\n`, ...each].join(`\n${'-'.repeat(80)}\n`);
}
