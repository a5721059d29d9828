import { readdirSync, statSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { Refusal } from '../base/diagnostic';
import { list } from '../base/english';
import type { Source } from '../base/source';
import { UNDEFINED, isTerminal, type Grammar } from '../grammar/grammar';
import { readSource } from './files';

export const LEXER_ENDINGS = /\.(?:l|ll|lex|flex|lpp|lxx|l\+\+|jisonlex)$/i;
const LARGEST_LEXER = 1 << 22;
const CLEAR_MAJORITY = 0.7;

/** The lexer includes the grammar's header or names most of its tokens, and most names that the lexer returns are the grammar's. */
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
  const returned = [...text.matchAll(/\breturn[\s('"]+(?:\w+::)*(?:make_)?([A-Z]\w+)\b(?!::|\s*##)/g)].map(
    ([, token]) => token,
  );
  const isMost = (names: readonly string[], passes: (token: string) => boolean): boolean =>
    names.filter(passes).length >= CLEAR_MAJORITY * names.length;
  if (tokens.length === 0 && parse(name).name !== parse(grammar.source.name).name) return false;
  const headers = [...text.matchAll(/#\s*include\s*"([^"]+)"/g)].map(([, path]) =>
    parse(path).name.replace(/\.tab$/, ''),
  );
  const isIncluded = returned.length > 0 && headers.includes(parse(grammar.source.name).name);
  return (
    (isIncluded ||
      isMost(tokens, (token) => [prefix, '', 'make_'].some((lead) => words.has(lead + token)))) &&
    isMost(returned, (token) => known.has(token))
  );
}

function lexersBeside(path: string): Source[] {
  const candidates: Source[] = [];
  try {
    for (const name of readdirSync(dirname(path)).filter((each) => LEXER_ENDINGS.test(each))) {
      const file = join(dirname(path), name);
      if (statSync(file).isFile() && statSync(file).size < LARGEST_LEXER) candidates.push(readSource(file));
    }
  } catch (error) {
    // What cannot be read leaves a doubt, and a lexer was not asked for.
    if (error instanceof Refusal || (error as NodeJS.ErrnoException).code) return [];
    throw error;
  }
  return candidates;
}

export interface FoundLexer {
  readonly lexer?: Source;
  /** What to tell the user about the choice. */
  readonly remarks: readonly string[];
}

/** The lexer in a grammar's folder, where there is no doubt which it is. */
export function findLexer(grammar: Grammar): FoundLexer {
  const path = grammar.source.name;
  const candidates = grammar.notation === 'textbook' || grammar.lexerBlock ? [] : lexersBeside(path);
  const fitting = candidates.filter((source) => belongsTo(grammar, source));
  const namesakes = fitting.filter(({ name }) => parse(name).name === parse(path).name);
  const lexer = [fitting, namesakes].find((sources) => sources.length === 1)?.[0];
  if (lexer)
    return { lexer, remarks: [`Found the lexer ${lexer.name}; --lexer none reads token names instead.`] };
  const names = list(
    (fitting.length > 0 ? fitting : candidates).map(({ name }) => name),
    'or',
    3,
  );
  return {
    remarks: names
      ? [`The input is read as token names. If ${names} is its lexer, name it with --lexer.`]
      : [],
  };
}
