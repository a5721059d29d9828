import { readdirSync, statSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { Refusal } from '../base/diagnostic';
import type { Source } from '../base/source';
import { UNDEFINED, isTerminal, type Grammar } from '../grammar/grammar';
import { readSource } from './files';

export const LEXER_ENDINGS = /\.(?:l|ll|lex|flex|lpp|lxx|l\+\+|jisonlex)$/i;
const LARGEST_LEXER = 1 << 22;
const CLEAR_MAJORITY = 0.7;

/** Most of the grammar's named tokens are in the lexer, and most names that the lexer returns are the grammar's. */
function belongsTo(grammar: Grammar, { name, text }: Source): boolean {
  const used = new Set(grammar.rules.flatMap(({ rhs }) => rhs));
  const tokens = grammar.symbols.flatMap(({ identifier }, symbol) =>
    identifier &&
    symbol > UNDEFINED &&
    isTerminal(grammar, symbol) &&
    used.has(symbol) &&
    /^\w+$/.test(identifier)
      ? identifier
      : [],
  );
  const prefix = grammar.settings.defines.get('api.token.prefix') ?? '';
  const words = new Set(text.match(/\w+/g));
  const known = new Set(grammar.symbols.flatMap(({ identifier }) => [identifier, prefix + identifier]));
  const returned = [...text.matchAll(/\breturn[\s('"]+(?:\w+::)*(?:make_)?([A-Z]\w+)\b(?!::)/g)].map(
    ([, token]) => token,
  );
  const isMost = (names: readonly string[], passes: (token: string) => boolean): boolean =>
    names.filter(passes).length >= CLEAR_MAJORITY * names.length;
  if (tokens.length === 0 && parse(name).name !== parse(grammar.source.name).name) return false;
  return (
    isMost(tokens, (token) => words.has(prefix + token) || words.has(`make_${token}`)) &&
    isMost(returned, (token) => known.has(token))
  );
}

/** The lexer in a grammar's folder, where there is no doubt which it is. */
export function findLexer(grammar: Grammar, path: string): Source | undefined {
  if (grammar.notation === 'textbook' || grammar.lexerBlock) return undefined;
  const candidates: Source[] = [];
  try {
    for (const name of readdirSync(dirname(path)).filter((each) => LEXER_ENDINGS.test(each))) {
      const file = join(dirname(path), name);
      if (statSync(file).isFile() && statSync(file).size < LARGEST_LEXER) candidates.push(readSource(file));
    }
  } catch (error) {
    // What cannot be read leaves a doubt, and a lexer was not asked for.
    if (error instanceof Refusal || (error as NodeJS.ErrnoException).code) return undefined;
    throw error;
  }
  const fitting = candidates.filter((source) => belongsTo(grammar, source));
  const namesakes = fitting.filter(({ name }) => parse(name).name === parse(path).name);
  return [fitting, namesakes].find((sources) => sources.length === 1)?.[0];
}
