// Takes the place of ansi-tokenize in the bundle. Ink has it compare the styles of each character on the screen with
// those of the next, which is half the cost of a frame. Handing it whole runs of one style gives the same text.
import { styledCharsToString as toString } from '@alcalzone/ansi-tokenize';

export { styledCharsFromTokens, tokenize } from '@alcalzone/ansi-tokenize';

const isSame = (a, b) => a.length === b.length && a.every(({ code }, i) => code === b[i].code);

export function styledCharsToString(characters) {
  const runs = [];
  for (const { value, styles } of characters) {
    const last = runs.at(-1);
    if (last && isSame(last.styles, styles)) last.value += value;
    else runs.push({ value, styles });
  }
  return toString(runs);
}
