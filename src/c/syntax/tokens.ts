import { matchAt } from '../../base/source';
import { skipOpaque } from '../skip';

/** Jison's lexer actions are read with the same machinery, as far as JavaScript looks like C. */
export type Dialect = 'c' | 'javascript';

export interface CToken {
  readonly kind: 'name' | 'number' | 'string' | 'character' | 'reference' | 'mark' | 'directive' | 'other';
  readonly text: string;
  readonly start: number;
  /** What comes between it and the token before. */
  readonly gap: '' | ' ' | '\n';
}

const BLANK = /(?:\\\r?\n|\s)+/y;
const DIRECTIVE = /#(?:\\\r?\n|\/\*[^]*?\*\/|[^\r\n])*/y;
const REGEX = /\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\/[a-z]*/y;
const PATTERNS: readonly (readonly [CToken['kind'], RegExp])[] = [
  ['name', /[\p{L}_][\p{L}\p{N}_]*/uy],
  ['number', /\.?\d(?:[eEpP][-+]|[\w.])*/y],
  ['reference', /[$@](?:<(?:[^<>\n]|<[^<>\n]*>)*>)?(?:\$|-?\d+|[A-Za-z_]\w*|\[[\w.-]+\])/y],
  ['mark', /\.\.\.|[=!]==|<<=?|>>=?|->|\+\+|--|&&|\|\||::|##|[-+*/%&|^=!<>]=?|[(){}[\];,.?:~#]/y],
];

function tokenAt(
  text: string,
  at: number,
  dialect: Dialect,
  previous: CToken | undefined,
): Pick<CToken, 'kind' | 'text'> {
  const quoted = `"'\``.includes(text[at]) ? text.slice(at, skipOpaque(text, at)) : '';
  if (quoted) return { kind: quoted[0] === "'" && dialect === 'c' ? 'character' : 'string', text: quoted };
  const mayBeRegex =
    dialect === 'javascript' && (!previous || (previous.kind === 'mark' && !')]'.includes(previous.text)));
  const regex = mayBeRegex && matchAt(REGEX, text, at);
  if (regex) return { kind: 'other', text: regex };
  for (const [kind, pattern] of PATTERNS) {
    const found = matchAt(pattern, text, at);
    if (found) return { kind, text: found };
  }
  return { kind: 'other', text: text[at] };
}

/** `offset` is where the text stands in its file. A directive is one token. */
export function tokenize(text: string, offset: number, dialect: Dialect, hasDirectives = true): CToken[] {
  const tokens: CToken[] = [];
  let gap: CToken['gap'] = '\n';
  for (let at = 0; at < text.length;) {
    const blank = matchAt(BLANK, text, at) ?? (text[at] === '/' ? text.slice(at, skipOpaque(text, at)) : '');
    if (blank) {
      gap = gap === '\n' || /(?<!\\\r?)\n/.test(blank) ? '\n' : ' ';
      at += blank.length;
      continue;
    }
    const directive = hasDirectives && gap === '\n' && matchAt(DIRECTIVE, text, at);
    const found = directive
      ? { kind: 'directive' as const, text: directive }
      : tokenAt(text, at, dialect, tokens.at(-1));
    tokens.push({ kind: found.kind, text: found.text, start: offset + at, gap });
    at += found.text.length;
    gap = '';
  }
  return tokens;
}

export function spelt(tokens: readonly CToken[]): string {
  return tokens.map(({ text, gap }, i) => (i > 0 && gap ? ` ${text}` : text)).join('');
}
