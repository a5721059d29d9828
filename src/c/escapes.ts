const NAMED = new Map(Object.entries({ a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' }));
const LETTERS = new Map([...NAMED].map(([letter, character]) => [character, letter]));

/** The text that the inside of a C literal stands for. */
export function unescape(body: string): string {
  return body.replace(
    /\\([0-7]{1,3}|x[\da-fA-F]+|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[^])/g,
    (_, escape: string) => {
      const octal = /^[0-7]/.test(escape);
      if (!octal && escape.length === 1) return NAMED.get(escape) ?? escape;
      const code = octal ? parseInt(escape, 8) : parseInt(escape.slice(1), 16);
      return code <= 0x10ffff ? String.fromCodePoint(code) : '\ufffd';
    },
  );
}

/** A C literal for a text. Control characters and the bytes above ASCII are escaped. */
export function quote(text: string, mark: '"' | "'"): string {
  const body = text.replace(/[^ -~\u0100-\uffff]|["'\\]/g, (character) => {
    if (character === mark || character === '\\') return `\\${character}`;
    if (character === '"' || character === "'") return character;
    return `\\${LETTERS.get(character) ?? character.charCodeAt(0).toString(8).padStart(3, '0')}`;
  });
  return mark + body + mark;
}
