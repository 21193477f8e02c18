/** About 300 pages. More would stall the browser, and make the notebook and its report too large to pass on. */
const MOST_CHARACTERS = 1_000_000;

const CUT = `\n[This cell printed more than ${MOST_CHARACTERS.toLocaleString('en-US')} characters, and the rest is left out. Print less, or write it to a file.]\n`;

/** Gives a function that passes on each text until their total reaches the limit, says so once, and then gives ''. */
export function printLimit(): (text: string) => string {
  let left = MOST_CHARACTERS;
  return (text) => {
    if (left < 0) return '';
    const room = left;
    left -= text.length;
    return left < 0 ? text.slice(0, room) + CUT : text;
  };
}
