import { limitOn } from '../../base/limits';
import type { CType } from '../types';
import type { Value } from '../values';
import { spelt, type CToken, type Dialect } from './tokens';

/** The names that decide how code is read. */
export interface Scope {
  readonly dialect: Dialect;
  /** Typedefs by name, and records as `struct name`. */
  readonly types: Map<string, CType>;
  readonly constants: Map<string, Value>;
}

/** Thrown where the code is not understood. The statement is then passed over, so no stack trace is needed. */
export const NOT_UNDERSTOOD = new Error('not understood');

const END: CToken = { kind: 'other', text: '', start: 0, gap: '\n' };
const CLOSERS = new Map(Object.entries({ '(': ')', '[': ']', '{': '}' }));

/** A cursor over C tokens. */
export class Reader {
  at = 0;
  private depth = 0;

  constructor(
    readonly tokens: readonly CToken[],
    readonly scope: Scope,
  ) {}

  get isDone(): boolean {
    return this.at >= this.tokens.length;
  }

  peek(ahead = 0): CToken {
    return this.tokens[this.at + ahead] ?? END;
  }

  sees(...texts: string[]): boolean {
    return texts.includes(this.peek().text);
  }

  take(): CToken {
    if (this.isDone) throw NOT_UNDERSTOOD;
    return this.tokens[this.at++];
  }

  accept(...texts: string[]): string | undefined {
    return this.sees(...texts) ? this.take().text : undefined;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw NOT_UNDERSTOOD;
  }

  name(): string {
    if (this.peek().kind !== 'name') throw NOT_UNDERSTOOD;
    return this.take().text;
  }

  /** Takes one token, or a bracket with all that is in it. */
  skipGroup(): void {
    const open: string[] = [];
    do {
      const { text } = this.take();
      const closer = CLOSERS.get(text);
      if (closer) open.push(closer);
      else if (open.includes(text)) open.length = open.lastIndexOf(text);
    } while (open.length > 0 && !this.isDone);
  }

  /** A name with its C++ qualifiers and template arguments, which are dropped. */
  qualifiedName(): string {
    this.accept('::');
    const isQualified = this.peek(1).text === '::';
    for (;;) {
      const name = this.name();
      if (this.sees('<')) this.skipTemplate(isQualified);
      if (!this.accept('::')) return name;
    }
  }

  private skipTemplate(isQualified: boolean): void {
    for (let ahead = 0, depth = 0; ahead < 60; ahead++) {
      const { kind, text } = this.peek(ahead);
      depth += text === '<' ? 1 : text === '>' ? -1 : text === '>>' ? -2 : 0;
      if (kind !== 'name' && !['<', '>', '>>', '::', ',', '*', '&'].includes(text)) return;
      if (depth > 0) continue;
      const after = this.peek(ahead + 1);
      if (isQualified || after.kind === 'name' || ['(', '::', '*', '&'].includes(after.text))
        this.at += ahead + 1;
      return;
    }
  }

  /** Entries with commas between them, up to a closing bracket. */
  separated<T>(closer: string, entry: () => T): T[] {
    const entries: T[] = [];
    while (!this.accept(closer)) {
      entries.push(entry());
      if (!this.sees(closer)) this.expect(',');
    }
    return entries;
  }

  nested<T>(read: () => T): T {
    if (this.depth > limitOn('nesting')) throw NOT_UNDERSTOOD;
    this.depth++;
    try {
      return read();
    } finally {
      this.depth--;
    }
  }

  /** Undefined, with the cursor where it was, if the code is not understood. */
  attempt<T>(read: () => T): T | undefined {
    const { at } = this;
    try {
      return read();
    } catch (error) {
      if (error !== NOT_UNDERSTOOD) throw error;
      this.at = at;
      return undefined;
    }
  }

  textFrom(start: number): string {
    return spelt(this.tokens.slice(start, this.at));
  }
}
