import { getOrCreate } from '../../base/collections';
import type { Reporter } from '../../base/diagnostic';
import { enforce } from '../../base/limits';
import { matchAt, spanning, type Span } from '../../base/source';
import { skipOpaque } from '../../c/skip';
import type { Draft, DraftRule, DraftSymbol } from '../../grammar/draft';
import type { Associativity, Precedence } from '../../grammar/grammar';

interface Name extends Span {
  readonly text: string;
  readonly written: string;
  readonly standsFor?: Span;
}

interface Production {
  readonly lhs: Name;
  readonly rhs: readonly Name[];
  readonly span: Span;
  readonly prec?: { readonly symbol: Name; readonly span: Span };
}

const BLANK = /(?:\s|\/\*[^]*?\*\/|\/\/[^\r\n]*)*/y;
const SYMBOL = /[A-Za-z_][\w-]*|"[^"\r\n]+"|'[^'\r\n]+'/y;
const STRAY = /(?!->)[-=\\,.!#$&@^~`<>]+/y;
const RULE_HEAD = /[A-Za-z_][\w-]*\s*:/y;
const REGEX = /(?<=(?:[(,=:[!&|?]|return)\s{0,9})\/(?![/*])(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\//y;

/** Reads a Jison grammar. Its actions are JavaScript, and are passed over. */
class JisonReader {
  readonly productions: Production[] = [];
  /** The rules that EBNF operators stand for. */
  readonly helpers: Production[] = [];
  readonly precedences = new Map<string, { name: Name; precedence: Precedence }>();
  start?: Name;
  lexerBlock?: Span;
  private readonly text: string;
  private at = 0;
  private end = 0;
  private levels = 0;
  private helperCount = 0;

  constructor(private readonly reporter: Reporter) {
    this.text = reporter.source.text;
  }

  private skipBlank(): number {
    return (this.at += matchAt(BLANK, this.text, this.at)?.length ?? 0);
  }

  private sees(pattern: RegExp): string | undefined {
    return matchAt(pattern, this.text, this.skipBlank());
  }

  private take(pattern: RegExp): string | undefined {
    const found = this.sees(pattern);
    if (found) this.end = this.at += found.length;
    return found;
  }

  private name(pattern = SYMBOL): Name | undefined {
    const [start, written] = [this.skipBlank(), this.take(pattern)];
    return written
      ? { start, end: this.at, written, text: written.replace(/^(["'])(.*)\1$/, '$2') }
      : undefined;
  }

  private unexpected(wanted: string): void {
    const [start, found] = [this.skipBlank(), this.take(/\S+/y) ?? 'the end of the file'];
    this.reporter.error('syntax', { start, end: this.at }, `expected ${wanted}, but found ${found}`);
  }

  private skipAction(): boolean {
    if (this.take(/\{\{[^]*?\}\}+|%\{[^]*?%\}|->[^\r\n]*/y)) return true;
    if (!this.sees(/\{/y)) return false;
    const { text, at: start } = this;
    for (let depth = 0; this.at < text.length;) {
      depth += Number(text[this.at] === '{') - Number(text[this.at] === '}');
      this.end = this.at = Math.max(
        this.at + (matchAt(REGEX, text, this.at)?.length ?? 1),
        text[this.at] === '/' && matchAt(REGEX, text, this.at) ? 0 : skipOpaque(text, this.at),
      );
      if (depth === 0) return true;
    }
    this.reporter.error('unclosed-code', { start, end: start + 1 }, 'this { is never closed by a }');
    return true;
  }

  private readPrecedence(start: number, associativity: Associativity): void {
    const names: Name[] = [];
    for (let name; (name = this.name());) names.push(name);
    const precedence = { level: ++this.levels, associativity, span: { start, end: this.end } };
    for (const name of names) this.precedences.set(name.text, { name, precedence });
  }

  /** Returns the offset of the `%%`. */
  readDeclarations(): number {
    while (this.skipBlank() < this.text.length && !this.sees(/%%/y)) {
      const start = this.at;
      const associativity = (['left', 'right', 'nonassoc', 'precedence'] as const).find((word) =>
        this.take(new RegExp(`%${word}\\b`, 'y')),
      );
      if (associativity) this.readPrecedence(start, associativity);
      else if (this.take(/%lex\b[^]*?[\r\n][ \t]*\/lex\b/y))
        this.lexerBlock = { start: start + '%lex'.length, end: this.at - '/lex'.length };
      else if (this.take(/%lex\b[^]*/y))
        this.reporter.error(
          'unclosed-code',
          { start, end: start + 4 },
          'this %lex is never closed by a /lex',
        );
      else if (this.take(/%start\b/y)) this.start = this.name();
      else if (
        !this.skipAction() &&
        !this.take(/%[A-Za-z][^\r\n]*(?:\s*[\r\n][ \t]+\w[^\r\n:]*(?=[\r\n]))*/y)
      )
        this.unexpected('a declaration or %%');
    }
    const end = this.at;
    this.take(/%%/y);
    return end;
  }

  private helper(
    owner: Name,
    kind: string,
    span: Span,
    alternatives: (self: Name) => (readonly Name[])[],
  ): Name {
    const text = `${owner.text}_${kind}${this.helperCount++}`;
    const self = { ...span, text, written: text, standsFor: span };
    for (const rhs of alternatives(self)) this.helpers.push({ lhs: self, rhs, span });
    return self;
  }

  /** Jison passes over a character that it has no use for. */
  private skipStray(): void {
    for (let stray; (stray = this.name(STRAY));)
      this.reporter.warning('stray-character', stray, `Jison ignores this ${stray.written}`);
  }

  private readSequence(owner: Name, depth: number): Name[] {
    const symbols: Name[] = [];
    for (this.skipStray(); !this.sees(RULE_HEAD); this.skipStray()) {
      const start = this.at;
      let symbol = this.name();
      if (!symbol && this.take(/\(/y)) {
        enforce('nesting', depth);
        const alternatives = [this.readSequence(owner, depth + 1)];
        while (this.take(/\|/y)) alternatives.push(this.readSequence(owner, depth + 1));
        if (!this.take(/\)/y)) this.unexpected(')');
        symbol = this.helper(owner, 'group', { start, end: this.end }, () => alternatives);
      }
      if (!symbol) break;
      const [body, mark] = [symbol, this.take(/[*+?]/y)];
      const shapes = (self: Name): Name[][] => [
        mark === '+' ? [body] : [],
        mark === '?' ? [body] : [self, body],
      ];
      symbols.push(
        mark
          ? this.helper(owner, mark === '?' ? 'option' : 'repetition', { start, end: this.end }, shapes)
          : body,
      );
      this.take(/\\?\[[\w-]+\]/y);
    }
    return symbols;
  }

  private readAlternative(lhs: Name): void {
    const [before, start] = [this.end, this.skipBlank()];
    const rhs = this.take(/%empty\b/y)
      ? []
      : this.readSequence(lhs, 0).filter(({ written }) => !/^(?:""|'')$/.test(written));
    const directive = this.name(/%prec\b/y);
    const symbol = directive && this.name();
    const span = this.end > start ? { start, end: this.end } : { start: before, end: before };
    this.skipAction();
    this.skipStray();
    this.productions.push({
      lhs,
      rhs,
      span,
      prec: directive && symbol && { symbol, span: spanning(directive, symbol) },
    });
  }

  readRules(): void {
    while (this.skipBlank() < this.text.length && !this.sees(/%%/y)) {
      if (this.skipAction()) continue;
      const lhs = this.name();
      if (!lhs || !this.take(/:/y)) {
        this.unexpected(lhs ? `a colon after ${lhs.text}` : 'a rule');
        this.take(/[^;]*;?/y);
        continue;
      }
      do this.readAlternative(lhs);
      while (this.take(/\|/y));
      this.take(/;/y);
    }
  }
}

/** Undefined if there are errors, all of which are reported. Whatever has no rule is a token. */
export function readJison(reporter: Reporter): Draft | undefined {
  const reader = new JisonReader(reporter);
  const declarationsEnd = reader.readDeclarations();
  reader.readRules();
  const productions = [...reader.productions, ...reader.helpers];
  if (productions.length === 0) return undefined;
  const defined = new Set(productions.map(({ lhs }) => lhs.text));
  const symbols = new Map<string, DraftSymbol>();
  const resolve = ({ text, written, start, end, standsFor }: Name): DraftSymbol =>
    getOrCreate(symbols, text, () => ({
      names: { bison: text, textbook: text },
      written,
      identifier: text,
      standsFor,
      terminal: !defined.has(text),
      precedence: defined.has(text) ? undefined : reader.precedences.get(text)?.precedence,
      span: { start, end },
    }));
  for (const name of [
    ...productions.map(({ lhs }) => lhs),
    ...[...reader.precedences.values()].map((each) => each.name),
  ])
    resolve(name);
  const rules = productions.map(({ lhs, rhs, span, prec }): DraftRule => ({
    lhs: resolve(lhs),
    rhs: rhs.map(resolve),
    span,
    lhsMention: { span: lhs },
    mentions: rhs.map((name) => ({ span: name })),
    prec: prec && { symbol: resolve(prec.symbol), span: prec.span },
  }));
  const start = reader.start ?? productions[0].lhs;
  if (!defined.has(start.text))
    reporter.error('start-symbol', start, `the start symbol ${start.text} has no rules`);
  if (reporter.failed) return undefined;
  const { lexerBlock } = reader;
  const settings = { expected: {}, defines: new Map<string, string>() };
  return {
    source: reporter.source,
    notation: 'jison',
    symbols: [...symbols.values()],
    rules,
    start: resolve(start),
    error: symbols.get('error'),
    settings,
    declarationsEnd,
    lexerBlock,
  };
}
