/** A name that is safe for a file on any system, and for an anchor. */
export const slug = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/[\p{M}'’]/gu, '')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .replace(/^(.{40,60})-.*/, '$1')
    .slice(0, 80)
    .replace(/^-|-$/g, '');

/** `name`, numbered if it has been taken. It is then taken too. */
export function freshName(name: string, taken: Set<string>): string {
  let fresh = name;
  for (let count = 2; taken.has(fresh); count++) fresh = `${name}-${count}`;
  taken.add(fresh);
  return fresh;
}
