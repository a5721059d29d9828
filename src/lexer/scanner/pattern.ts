import { limitMessage, limitOn } from '../../base/limits';
import { matchAt, type Span } from '../../base/source';
import { didYouMean } from '../../base/suggest';
import { unescape } from '../../c/escapes';
import { toBytes } from '../../c/values';
import {
  ESCAPE_CLASSES,
  POSIX_CLASSES,
  complement,
  inBothCases,
  ranges,
  union,
  without,
  type CharacterSet,
} from './character-set';

export type Pattern =
  | { readonly kind: 'set'; readonly set: CharacterSet }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Pattern[] }
  | {
      readonly kind: 'repeat';
      readonly body: Pattern;
      readonly least: number;
      readonly most: number;
      readonly isLazy: boolean;
    }
  // Only Jison has these two.
  | { readonly kind: 'ahead'; readonly body: Pattern; readonly isNegated: boolean }
  | { readonly kind: 'assertion'; readonly test: '^' | '$' | 'b' | 'B' };

export interface RulePattern {
  readonly pattern: Pattern;
  /** flex's `/` and `$`: it must follow, and counts for the longest match, but is not consumed. */
  readonly trailing?: Pattern;
  readonly atLineStart: boolean;
  readonly end: number;
}

export interface PatternContext {
  readonly text: string;
  readonly isJison: boolean;
  readonly ignoresCase: boolean;
  /** Told of the characters that Jison leaves out of a pattern, since they are not in quotes. */
  readonly ignore?: (span: Span) => void;
  /** By name: where its pattern begins. */
  readonly definitions: ReadonlyMap<string, number>;
}

export class PatternError extends Error {
  constructor(
    message: string,
    readonly span: Span,
    readonly notes: readonly string[] = [],
  ) {
    super(message);
  }
}

const MOST_ATOMS = 200_000;
const NAME = /\{([A-Za-z_][\w-]*)\}/y;
const COUNT = /\{(\d+)(,\s?(\d*))?\}/y;
const FLEX_ESCAPE = /\\(?:[0-7]{1,3}|x[\da-fA-F]{1,2}|[^])/uy;
const JISON_ESCAPE = /\\(?:[0-7]{1,3}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|[^])/y;

/** A rule's pattern ends at a blank, but not at the end of a line. */
const CONTINUATION_IN_JISON = /[ \t]*[\r\n]+(?!\s|%[%{]|\/[/*]|<|$)/y;
const IGNORED_BY_JISON = /[^\s\w"'|[()+*?^,</\\$.{}]+/y;

const sequence = (parts: Pattern[]): Pattern => (parts.length === 1 ? parts[0] : { kind: 'sequence', parts });
const single = (code: number): CharacterSet => [[code, code]];

/** Reads the patterns of flex, which work on bytes, and those of Jison, which are JavaScript's at heart. */
class PatternReader {
  atLineStart = false;
  atLineEnd = false;
  private flags: string;
  private depth = 0;
  private atoms = 0;
  private readonly expanding: string[] = [];

  constructor(
    private readonly context: PatternContext,
    public at: number,
  ) {
    this.flags = context.ignoresCase ? 'i' : '';
  }

  private fail(message: string, start = this.at, ...notes: string[]): never {
    throw new PatternError(message, { start, end: Math.max(start + 1, this.at) }, notes);
  }

  take(pattern: RegExp | string): string | undefined {
    const { text } = this.context;
    const found =
      typeof pattern === 'string'
        ? text.startsWith(pattern, this.at)
          ? pattern
          : undefined
        : matchAt(pattern, text, this.at);
    this.at += found?.length ?? 0;
    return found;
  }

  get isOver(): boolean {
    if (this.context.isJison && this.expanding.length === 0) this.take(CONTINUATION_IN_JISON);
    const start = this.at;
    if (this.context.isJison && this.take(IGNORED_BY_JISON)) this.context.ignore?.({ start, end: this.at });
    if (this.flags.includes('x')) this.take(/(?:\s|\/\*[^]*?\*\/)*/y);
    return !/\S/.test(this.context.text[this.at] ?? '');
  }

  /** In Jison, quotes and brackets can go on over the end of a line. */
  private get isUnclosed(): boolean {
    const next = this.context.text.at(this.at);
    return next === undefined || (!this.context.isJison && /[\r\n]/.test(next));
  }

  private set(set: CharacterSet): Pattern {
    return { kind: 'set', set: this.flags.includes('i') ? inBothCases(set) : set };
  }

  /** One character or escape, as the codes that it stands for. */
  private codes(): number[] {
    const { isJison } = this.context;
    const escape = this.take(isJison ? JISON_ESCAPE : FLEX_ESCAPE);
    const plain = escape ? '' : (this.take(isJison ? /[^]/y : /[^]/uy) ?? '');
    const text =
      escape === '\\a' && isJison
        ? 'a'
        : unescape(isJison ? (escape ?? '') : toBytes(escape ?? '')) + (isJison ? plain : toBytes(plain));
    return text.split('').map((character) => character.charCodeAt(0));
  }

  private literal(codes: readonly number[]): Pattern {
    return sequence(codes.map((code) => this.set(single(code))));
  }

  private quoted(mark: string, start: number): Pattern {
    const codes: number[] = [];
    while (!this.take(mark)) {
      if (this.isUnclosed) this.fail('this quote is not closed', start);
      // In Jison's strings a backslash escapes only the quote, itself and u.
      if (this.context.isJison && this.take(/\\(?![\\"']|u[\da-fA-F]{4})/y)) codes.push(0x5c);
      else codes.push(...this.codes());
    }
    return this.literal(codes);
  }

  private namedClass(): CharacterSet | undefined {
    const start = this.at;
    const found = this.take(this.context.isJison ? /\\[dswDSW]/y : /\[:\^?[a-zA-Z]+:\]/y);
    if (!found) return undefined;
    const set =
      (this.context.isJison ? ESCAPE_CLASSES : POSIX_CLASSES).get(found.replace(/\W/g, '').toLowerCase()) ??
      this.fail(`${found} is not a character class`, start);
    return /^\\[A-Z]|\^/.test(found) ? complement(set) : set;
  }

  private bracketed(start: number): CharacterSet {
    const isNegated = this.take('^');
    const sets: CharacterSet[] = [];
    while ((sets.length === 0 && !this.context.isJison) || !this.take(']')) {
      if (this.isUnclosed) this.fail('this [ is not closed', start);
      const [from, named] = [this.at, this.namedClass()];
      const codes = named ? [] : this.codes();
      const [low, highs] = [
        codes.at(-1),
        codes.length > 0 && this.take(this.context.isJison ? /-(?!\]|\\[dswDSW])/y : /-(?!\])/y)
          ? this.codes()
          : [],
      ];
      if (low !== undefined && highs.length > 0 && highs[0] < low)
        this.fail('this range runs backwards', from);
      sets.push(
        named ??
          union(
            ...[...codes, ...highs].map(single),
            low !== undefined && highs.length > 0 ? [[low, highs[0]]] : [],
          ),
      );
    }
    const set = this.flags.includes('i') ? inBothCases(union(...sets)) : union(...sets);
    return isNegated ? complement(set) : set;
  }

  private classExpression(start: number): Pattern {
    let set = this.bracketed(start);
    for (let operator; (operator = this.take(/\{[-+]\}\[/y));)
      set = (operator[1] === '-' ? without : union)(set, this.bracketed(this.at - 1));
    return { kind: 'set', set };
  }

  private group(start: number): Pattern {
    const { flags } = this;
    const opener = this.take(/\?(?:[=!]|[isx]*(?:-[isx]*)?:)/y) ?? '';
    const [on, off = ''] = opener.split('-');
    this.flags = [...flags, ...on].filter((flag) => !off.includes(flag)).join('');
    const body = this.choice();
    if (!this.take(')')) this.fail('this ( is not closed', start);
    this.flags = flags;
    return /[=!]/.test(opener) && this.context.isJison
      ? { kind: 'ahead', body, isNegated: opener === '?!' }
      : body;
  }

  private definition(name: string, start: number): Pattern {
    const { definitions, isJison } = this.context;
    const at =
      definitions.get(name) ??
      this.fail(`{${name}} is not defined`, start, ...didYouMean(name, definitions.keys()));
    if (this.expanding.includes(name)) this.fail(`{${name}} is defined in terms of itself`, start);
    const resume = this.at;
    this.expanding.push(name);
    this.at = at;
    if (!isJison && this.take('^')) this.atLineStart = true;
    const body = this.choice();
    if (!this.isOver) this.fail(`unexpected ${this.context.text[this.at]} in a definition`);
    this.expanding.pop();
    this.at = resume;
    return body;
  }

  private jisonAtom(start: number): Pattern | undefined {
    if (this.take(/\\[1-9](?!\d)/y)) this.fail('a back-reference is not supported', start);
    const slash = this.take(/\/!?/y);
    if (slash) return { kind: 'ahead', body: this.repeated(), isNegated: slash === '/!' };
    const test = this.take(/[$^]|\\[bB]|<<EOF>>/y);
    if (test)
      return {
        kind: 'assertion',
        test: test === '^' ? '^' : test === '\\b' ? 'b' : test === '\\B' ? 'B' : '$',
      };
    const set = this.namedClass();
    return set ? { kind: 'set', set } : this.take("'") ? this.quoted("'", start) : undefined;
  }

  private atom(): Pattern {
    const { isJison } = this.context;
    const start = this.at;
    if (++this.atoms > MOST_ATOMS) this.fail('this pattern is too large once its definitions are expanded');
    const special = isJison ? this.jisonAtom(start) : undefined;
    if (special) return special;
    if (this.take(/\(\?#[^)]*\)/y)) return sequence([]);
    if (this.take('(')) return this.group(start);
    if (this.take('[')) return this.classExpression(start);
    if (this.take('"')) return this.quoted('"', start);
    if (this.take('.'))
      return {
        kind: 'set',
        set: complement(ranges(this.flags.includes('s') ? '' : isJison ? '\n\n\r\r\u2028\u2029' : '\n\n')),
      };
    const name = this.take(NAME);
    if (name) return this.definition(name.slice(1, -1), start);
    if (this.take(/[*+?{]/y))
      this.fail(
        `${this.context.text[start]} has nothing to repeat`,
        start,
        'to match it, put it in double quotes',
      );
    if (!isJison && this.take(/\$(?!\S)/y)) {
      this.atLineEnd = true;
      return sequence([]);
    }
    return this.literal(this.codes());
  }

  private repeated(): Pattern {
    if (++this.depth > limitOn('nesting')) this.fail(limitMessage('nesting'));
    let body = this.atom();
    for (let mark, start = this.at; !this.isOver && (mark = this.take(/[*+?]/y) ?? this.take(COUNT));) {
      const [least, most] =
        mark.length === 1
          ? [Number(mark === '+'), mark === '?' ? 1 : Infinity]
          : mark
              .slice(1, -1)
              .split(',')
              .map((bound) => (bound.trim() ? Number(bound) : Infinity));
      if (most < least || this.at - start > limitOn('nesting'))
        this.fail('these bounds make no sense', start);
      body = {
        kind: 'repeat',
        body,
        least,
        most: most ?? least,
        isLazy: this.context.isJison && this.take('?') !== undefined,
      };
    }
    this.depth--;
    return body;
  }

  choice(): Pattern {
    const parts: Pattern[] = [];
    do {
      const atoms: Pattern[] = [];
      while (!this.isOver && !(this.context.isJison ? '|)' : '|)/').includes(this.context.text[this.at]))
        atoms.push(this.repeated());
      parts.push(sequence(atoms));
    } while (this.take('|'));
    return parts.length === 1 ? parts[0] : { kind: 'choice', parts };
  }
}

export function readPattern(context: PatternContext, start: number): RulePattern {
  const reader = new PatternReader(context, start);
  if (!context.isJison && reader.take('^')) reader.atLineStart = true;
  const pattern = reader.choice();
  const after = reader.take('/') ? [reader.choice()] : [];
  if (!reader.isOver)
    throw new PatternError(
      `unexpected ${context.text[reader.at]} in a pattern`,
      { start: reader.at, end: reader.at + 1 },
      ['to match it, put it in double quotes'],
    );
  if (reader.atLineEnd) after.push({ kind: 'set', set: single(10) });
  return {
    pattern,
    trailing: after.length > 0 ? sequence(after) : undefined,
    atLineStart: reader.atLineStart,
    end: reader.at,
  };
}
