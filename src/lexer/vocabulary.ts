import { cached, groupBy, range } from '../base/collections';
import type { SymbolId } from '../base/ids';
import { END, UNDEFINED, type Grammar, type GrammarSymbol } from '../grammar/grammar';

export interface Spelling {
  readonly text: string;
  readonly symbol: SymbolId;
}

export type WordClass = 'identifier' | 'integer' | 'real' | 'string';

/** The ways in which the terminals of a grammar can be typed. */
export interface Vocabulary {
  /** By first character, longest first. */
  readonly exact: ReadonlyMap<string, readonly Spelling[]>;
  /** The same in lower case. */
  readonly folded: ReadonlyMap<string, readonly Spelling[]>;
  /** Lower-case names without the affixes that keep them apart from C's: `select` for `SELECT_SYM`. */
  readonly stems: ReadonlyMap<string, SymbolId>;
  readonly classes: Readonly<Record<WordClass, SymbolId | undefined>>;
  readonly newline?: SymbolId;
}

/** Names that plainly stand for a class of words, the plainest first. */
const CLASS_NAMES: Readonly<Record<WordClass, string>> = {
  identifier: 'id ident identifier name var variable varname objectid word',
  integer: `num number iconst integer_literal int_literal int_const i_constant int_lit intlit integer_constant
    lnumber integral constant digits integer`,
  real: 'fconst float_literal float_const f_constant real_literal dnumber float_num num number constant real',
  string: 'string_literal string_const str_const sconst text_string string_lit quoted_string string str',
};

function stemOf(name: string): string {
  return name
    .replace(/^(?:[tk](?=[A-Z])|(?:T|K|KW|TK|TOK|TOKEN|keyword)_)|_(?:P|SYM|KW|T|TK|TOK|TOKEN|KEYWORD)$/g, '')
    .toLowerCase();
}

function byFirstCharacter(spellings: readonly Spelling[]): Map<string, Spelling[]> {
  return groupBy(
    spellings.toSorted((a, b) => b.text.length - a.text.length),
    ({ text }) => text[0],
  );
}

export const vocabularyOf = cached((grammar: Grammar): Vocabulary => {
  const terminals = range(grammar.terminalCount).filter((symbol) => symbol !== UNDEFINED);
  const spelt = (field: (symbol: GrammarSymbol) => string | undefined): Spelling[] =>
    terminals.flatMap((symbol) => {
      const text = field(grammar.symbols[symbol]);
      return text?.trim() && !(symbol === END && text === '$') ? [{ text, symbol }] : [];
    });
  const names = [...spelt((s) => s.name), ...spelt((s) => s.identifier), ...spelt((s) => s.written)];
  const spellings = [...names, ...spelt((s) => s.literal)];
  // The end mark and `error` are taken only as written: `end` and `Error` are likely identifiers.
  const ordinary = spellings.filter(({ symbol }) => symbol > UNDEFINED);
  const stems = new Map(ordinary.toReversed().map(({ text, symbol }) => [stemOf(text), symbol]));
  const classOf = (name: WordClass): SymbolId | undefined =>
    CLASS_NAMES[name]
      .split(/\s+/)
      .map((candidate) => stems.get(candidate))
      .find((symbol) => symbol !== undefined);
  return {
    exact: byFirstCharacter(spellings),
    folded: byFirstCharacter(ordinary.map(({ text, symbol }) => ({ text: text.toLowerCase(), symbol }))),
    stems,
    classes: {
      identifier: classOf('identifier'),
      integer: classOf('integer'),
      real: classOf('real'),
      string: classOf('string'),
    },
    newline: terminals.find((symbol) => grammar.symbols[symbol].literal === '\n'),
  };
});
