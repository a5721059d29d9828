import { Reporter, type Diagnostic } from '../base/diagnostic';
import type { Source } from '../base/source';
import { assemble } from '../grammar/assemble';
import { reportCycles } from '../grammar/cycles';
import type { Convention, Grammar, Notation } from '../grammar/grammar';
import { ARROW, BRACKETED, NAME, withoutComments } from './textbook/lines';
import { readTextbook } from './textbook/read';
import { readYacc } from './yacc/read';

export interface LoadedGrammar {
  /** Undefined if there are errors. */
  readonly grammar?: Grammar;
  readonly diagnostics: readonly Diagnostic[];
}

const HEAD = `^[^\\p{L}<⟨〈\\r\\n]{0,40}(?:r\\d+\\W+)?(?:${BRACKETED.source}|${NAME.source})[^\\S\\r\\n]*`;
const ARROW_RULE = new RegExp(`${HEAD}(?:${ARROW.source})`, 'mu');
const PLAIN_RULE = new RegExp(`${HEAD}[:=]`, 'mu');

/** The notation is told from the content alone. */
export function detectNotation(text: string): Notation | undefined {
  if (/^\s*%[%{]/m.test(text)) return 'yacc';
  const bare = withoutComments(text);
  if (ARROW_RULE.test(bare)) return 'textbook';
  if (/%%|^\s*%(?:token|type|union|code)\b/m.test(bare)) return 'yacc';
  return PLAIN_RULE.test(bare) ? 'textbook' : undefined;
}

export function loadGrammar(source: Source, convention?: Convention): LoadedGrammar {
  const reporter = new Reporter(source);
  const notation = detectNotation(source.text);
  const draft = notation && (notation === 'yacc' ? readYacc(reporter) : readTextbook(reporter));
  const grammar =
    draft && assemble(draft, convention ?? (notation === 'yacc' ? 'bison' : 'textbook'), reporter);
  if (grammar) reportCycles(grammar, reporter);
  else if (!reporter.failed) {
    reporter.error(
      'no-rules',
      { start: 0, end: 0 },
      source.text.trim() ? 'this is not a grammar: no rule was found' : 'the file is empty',
      'write rules as E -> E + T | T, or as in yacc after a line with %%',
    );
  }
  return { grammar, diagnostics: reporter.diagnostics };
}
