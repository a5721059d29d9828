import { groupBy, unique } from '../base/collections';
import { quote } from '../c/escapes';
import { END, ERROR, nameOf, namesOf, type Grammar } from '../grammar/grammar';
import type { Alternative, Productions } from '../grammar/transform/productions';

/** A textbook name that would be read as something else if it stood bare. */
function needsQuotes(name: string): boolean {
  return (
    !/^(?:[\p{L}\p{N}_]+|[-+*=(),:^!&<>])$/u.test(name) ||
    /^(?:[εϵɛλΛ]|eps|epsilon|lambda)$/i.test(name) ||
    (name.length > 1 && /[A-Z]/.test(name))
  );
}

function speller(grammar: Grammar, productions: Productions): (name: string) => string {
  const symbols = new Map(grammar.symbols.map((symbol) => [symbol.name, symbol]));
  const isCompact = [...productions.values()].flat().every(({ length }) => length <= 1);
  return (name) => {
    const symbol = symbols.get(name);
    if (grammar.notation === 'yacc')
      return symbol?.identifier ?? symbol?.written ?? name.replaceAll("'", '_');
    if (grammar.notation === 'jison')
      return /^[A-Za-z_][\w-]*$/.test(name) ? name : name.includes("'") ? `"${name}"` : `'${name}'`;
    if (productions.has(name)) return /^[\p{L}\p{N}_]+'*$/u.test(name) ? name : `<${name}>`;
    const text = symbol?.literal ?? name;
    return needsQuotes(text) || productions.has(text) || (isCompact && text.length > 1)
      ? quote(text, /['\s]/.test(text) ? '"' : "'")
      : text;
  };
}

function precedenceLines({ symbols }: Grammar, spell: (name: string) => string): string[] {
  const levels = [...groupBy(symbols, ({ precedence }) => precedence)].flatMap(([precedence, tokens]) =>
    precedence ? [{ precedence, tokens }] : [],
  );
  return levels
    .sort((a, b) => a.precedence.level - b.precedence.level)
    .map(
      ({ precedence, tokens }) =>
        `%${precedence.associativity} ${tokens.map(({ name }) => spell(name)).join(' ')}`,
    );
}

/** Rules in the notation that a grammar came in, without its actions. */
export function writeGrammar(grammar: Grammar, productions: Productions, keepsPrecedence: boolean): string {
  const spell = speller(grammar, productions);
  const precs = new Map(
    grammar.rules.flatMap(({ lhs, rhs, prec }) =>
      prec && keepsPrecedence
        ? [[namesOf(grammar, [lhs, ...rhs]).join('\0'), nameOf(grammar, prec.symbol)]]
        : [],
    ),
  );
  const body = (name: string, alternative: Alternative, empty: string): string => {
    const prec = precs.get([name, ...alternative].join('\0'));
    return (alternative.map(spell).join(' ') || empty) + (prec ? ` %prec ${spell(prec)}` : '');
  };
  const precedences = keepsPrecedence ? precedenceLines(grammar, spell) : [];
  if (grammar.notation === 'textbook') {
    return [
      ...precedences,
      ...[...productions].map(
        ([name, alternatives]) =>
          `${spell(name)} -> ${alternatives.map((each) => body(name, each, 'ε')).join(' | ')}`,
      ),
      '',
    ].join('\n');
  }
  const used = new Set([...productions.values()].flat(2));
  const tokens = grammar.symbols
    .slice(0, grammar.terminalCount)
    .flatMap(({ name, identifier, precedence }, symbol) => {
      const isNeeded =
        identifier &&
        symbol !== ERROR &&
        identifier !== 'YYEOF' &&
        (used.has(name) || (keepsPrecedence && precedence));
      return isNeeded
        ? [[identifier, ...(symbol === END ? ['0'] : []), ...(name.startsWith('"') ? [name] : [])].join(' ')]
        : [];
    });
  const declarations =
    grammar.notation === 'jison' ? ['%ebnf'] : unique(tokens).map((token) => `%token ${token}`);
  const rules = [...productions].map(
    ([name, alternatives]) =>
      `${spell(name)}\n  : ${alternatives.map((each) => body(name, each, grammar.notation === 'yacc' ? '%empty' : '')).join('\n  | ')}\n  ;`,
  );
  return [...declarations, ...precedences, '%%', ...rules, ''].join('\n');
}
