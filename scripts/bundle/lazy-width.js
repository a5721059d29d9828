// Takes the place of string-width throughout the bundle. Importing that builds a pattern for every emoji,
// which costs more than all the rest of start-up, and nearly all text never needs it.
// eslint-disable-next-line no-control-regex
const STYLE = /\x1b\[[\d;]*m/g;
const NARROW = /^[ -~·•…–×≠‹›←-↓↵⇒─-╿▸○●ε]*$/;

export default function stringWidth(text, options) {
  const plain = typeof text === 'string' ? text.replace(STYLE, '') : '';
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return NARROW.test(plain) ? plain.length : require('string-width').default(text, options);
}
