import { quote } from '../escapes';
import { spelt, tokenize, type CToken } from './tokens';

interface Macro {
  readonly parameters?: readonly string[];
  readonly body: readonly CToken[];
}

const MOST_EXPANSIONS = 50_000;
const DEEPEST_EXPANSION = 100;

/** The C preprocessor, without `#include`: no other file is ever read. */
export class Preprocessor {
  readonly macros = new Map<string, Macro>();
  /** Whether the code includes a header of its own, which may define anything. */
  includesOwnHeader = false;
  private expansions = 0;

  constructor(private readonly isTrue: (condition: readonly CToken[]) => boolean) {}

  define(text: string): void {
    const [name, ...rest] = tokenize(text, 0, 'c', false);
    if (!name) return;
    if (rest[0]?.text !== '(' || rest[0].gap) return void this.macros.set(name.text, { body: rest });
    const close = rest.findIndex((token) => token.text === ')');
    const parameters = spelt(rest.slice(1, close))
      .split(',')
      .map((each) => each.trim())
      .filter(Boolean);
    this.macros.set(name.text, { parameters, body: rest.slice(close + 1) });
  }

  private holds(directive: string, rest: string): boolean {
    if (directive.endsWith('def'))
      return this.macros.has(/\w*/.exec(rest)?.[0] ?? '') === (directive === 'ifdef');
    const resolved = rest.replace(/\bdefined\s*(?:\(\s*(\w+)\s*\)|(\w+))/g, (_, a?: string, b?: string) =>
      this.macros.has(a ?? b ?? '') ? '1' : '0',
    );
    return this.isTrue(this.expand(tokenize(resolved, 0, 'c', false), []));
  }

  run(tokens: readonly CToken[]): CToken[] {
    const runs: CToken[][] = [];
    /** For each open conditional: whether its present branch counts, and whether any has. */
    const open: { isLive: boolean; isDone: boolean }[] = [];
    let pending: CToken[] = [];
    this.expansions = 0;
    for (const token of tokens) {
      const isLive = open.every((each) => each.isLive);
      if (token.kind !== 'directive') {
        if (isLive) pending.push(token);
        continue;
      }
      runs.push(this.expand(pending, []));
      pending = [];
      const [, name, rest] = /^#\s*(\w*)\s*([^]*)/.exec(token.text) ?? [];
      if (name.startsWith('if')) open.push({ isLive: false, isDone: !isLive });
      const last = open.at(-1);
      if (last && /^(?:if|el)/.test(name)) {
        last.isLive = !last.isDone && (name === 'else' || this.holds(name, rest));
        last.isDone ||= last.isLive;
      } else if (name === 'endif') open.pop();
      else if (isLive && name === 'define') this.define(rest);
      else if (isLive && name === 'undef') this.macros.delete(rest.trim());
      else if (isLive && name === 'include')
        this.includesOwnHeader ||= /^"(?!.*(?:\.tab\.|lex\.yy\.))/.test(rest);
    }
    return [...runs, this.expand(pending, [])].flat();
  }

  /** `active` are the macros being expanded, which are not expanded again within themselves. */
  private expand(tokens: readonly CToken[], active: readonly string[]): CToken[] {
    const result: CToken[] = [];
    for (let i = 0; i < tokens.length; i++) {
      const use = tokens[i];
      const macro = use.kind === 'name' && !active.includes(use.text) ? this.macros.get(use.text) : undefined;
      const call = macro?.parameters && argumentsAt(tokens, i + 1);
      if (
        !macro ||
        (macro.parameters && !call) ||
        active.length > DEEPEST_EXPANSION ||
        this.expansions > MOST_EXPANSIONS
      ) {
        result.push(use);
        continue;
      }
      if (call) i = call.end;
      const body = this.expand(this.substitute(macro, call?.values ?? [], active), [...active, use.text]);
      this.expansions += 1 + (body.length >> 3);
      body.forEach((token, k) =>
        result.push({ ...token, start: use.start, gap: k === 0 ? use.gap : token.gap && ' ' }),
      );
    }
    return result;
  }

  private substitute(
    { parameters = [], body }: Macro,
    values: readonly CToken[][],
    active: readonly string[],
  ): CToken[] {
    const valueOf = (token: CToken | undefined): CToken[] | undefined => {
      const index = parameters.findIndex(
        (name) => name.replace(/^\.\.\.$/, '__VA_ARGS__').replace(/\s*\.\.\./, '') === token?.text,
      );
      if (index < 0) return undefined;
      return parameters[index].endsWith('...')
        ? values.slice(index).flatMap((value, k) => (k > 0 ? [...tokenize(',', 0, 'c'), ...value] : value))
        : (values[index] ?? []);
    };
    let result: CToken[] = [];
    for (let i = 0; i < body.length; i++) {
      const [token, next] = [body[i], valueOf(body[i + 1])];
      if (token.text === '#' && next)
        result.push({ ...body[++i], kind: 'string', text: quote(spelt(next), '"') });
      else if (token.text === '##') {
        const [left, right] = [result.pop()?.text ?? '', spelt(next ?? body.slice(i + 1, i + 2))];
        result = result.concat(tokenize(left === ',' && !right ? '' : left + right, 0, 'c', false));
        i++;
      } else {
        const value = valueOf(token);
        if (value) result = result.concat(body[i + 1]?.text === '##' ? value : this.expand(value, active));
        else result.push(token);
      }
    }
    return result;
  }
}

function argumentsAt(
  tokens: readonly CToken[],
  open: number,
): { values: CToken[][]; end: number } | undefined {
  if (tokens[open]?.text !== '(') return undefined;
  const values: CToken[][] = [[]];
  for (let end = open + 1, depth = 0; end < tokens.length; end++) {
    const { text } = tokens[end];
    if (text === ')' && depth === 0) return { values, end };
    depth += Number(text === '(') - Number(text === ')');
    if (text === ',' && depth === 0) values.push([]);
    else values[values.length - 1].push(tokens[end]);
  }
  return undefined;
}
