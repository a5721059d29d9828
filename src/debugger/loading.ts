import { Refusal, inSourceOrder, isError, type Diagnostic } from '../base/diagnostic';
import { count } from '../base/english';
import type { Source } from '../base/source';
import type { Task } from '../base/task';
import type { Convention, Grammar } from '../grammar/grammar';
import { loadGrammar } from '../notation/load';
import { buildTable } from '../tables/build';
import { declaredMethod, type LrMethod } from '../tables/method';
import { reviewTable } from '../tables/review';
import type { ParseTable } from '../tables/table';
import { silentMergeWarnings } from '../explain/conflicts/merging';

/** What the user asked for. Whatever is left out is decided by the grammar. */
export interface Choices {
  readonly method?: LrMethod;
  readonly convention?: Convention;
  readonly maxStates?: number;
}

/** A grammar with its table. */
export interface Loaded {
  readonly grammar: Grammar;
  readonly table: ParseTable;
  readonly choices: Choices;
  /** What reading the file found, and what its table shows. */
  readonly reading: readonly Diagnostic[];
  readonly diagnostics: readonly Diagnostic[];
}

export function* tabulate(grammar: Grammar, reading: readonly Diagnostic[], choices: Choices): Task<Loaded> {
  const table = yield* buildTable(grammar, choices.method ?? declaredMethod(grammar), choices.maxStates);
  const diagnostics = inSourceOrder([
    ...reading,
    ...reviewTable(table),
    ...(yield* silentMergeWarnings(table)),
  ]);
  return { grammar, table, choices, reading, diagnostics };
}

/** Refuses a grammar that has errors. */
export function* load(source: Source, choices: Choices): Task<Loaded> {
  const { grammar, diagnostics } = loadGrammar(source, choices.convention);
  if (!grammar)
    throw new Refusal(
      `${source.name} has ${count(diagnostics.filter(isError).length, 'error')}`,
      diagnostics,
    );
  return yield* tabulate(grammar, diagnostics, choices);
}
