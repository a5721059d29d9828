import { has } from '../../base/bitset';
import { groupBy, unique } from '../../base/collections';
import type { Diagnostic } from '../../base/diagnostic';
import type { RuleId, StateId, SymbolId } from '../../base/ids';
import type { Task } from '../../base/task';
import { namesOf } from '../../grammar/grammar';
import { accepts } from '../../machines/recognizer';
import { buildTable } from '../../tables/build';
import type { Cell, ParseTable } from '../../tables/table';
import { settledCells } from './causes';
import { contextsAgainst } from './context';
import { exampleAfter, sentenceOf } from './example';

const MOST_CONTEXTS = 5;

/** The states that a reduction can lead to. */
function gotosAfter({ automaton, grammar }: ParseTable, state: StateId, rule: RuleId): StateId[] {
  const { lhs, rhs } = grammar.rules[rule];
  const origins = rhs.reduce(
    (states) => unique(states.flatMap((each) => [...automaton.predecessors(each)])),
    [state],
  );
  return unique(origins.map((origin) => automaton.next(origin, lhs)));
}

/** The cells where precedence removed a shift for a rule that the token may not follow in every context. */
function* suspects(table: ParseTable): Generator<[Cell, RuleId]> {
  const removed = settledCells(table).filter(({ contest }) => contest.shifts && !contest.shiftStands);
  const ruleOf = ({ contest }: Cell): RuleId => contest.comparisons[contest.comparisons.length - 1].rule;
  for (const cells of groupBy(removed, (cell) => `${cell.state} ${ruleOf(cell)}`).values()) {
    const cores = gotosAfter(table, cells[0].state, ruleOf(cells[0])).map((state) =>
      table.automaton.core(state),
    );
    for (const cell of cells)
      if (!cores.every(({ shifts }) => has(shifts, cell.contest.token))) yield [cell, ruleOf(cell)];
  }
}

/** Warns if merging loses a sentence without any conflict to show for it. The sentence is the proof. */
export function* silentMergeWarnings(table: ParseTable): Task<Diagnostic[]> {
  if (table.method !== 'lalr') return [];
  const { grammar, automaton } = table;
  let split: ParseTable | undefined;
  for (const [
    {
      state,
      contest: { token },
    },
    rule,
  ] of suspects(table)) {
    let tried = 0;
    for (const prefix of contextsAgainst(automaton, state, token, rule)) {
      const shift = { kind: 'shift', state: automaton.next(state, token) } as const;
      const sentence: SymbolId[] | undefined = sentenceOf(
        table,
        exampleAfter(table, prefix, token, shift).tree,
      );
      if (
        sentence &&
        !accepts(table, sentence) &&
        accepts((split ??= yield* buildTable(grammar, 'ielr')), sentence)
      ) {
        const message = `LALR merging changes the language: state ${state} loses ${namesOf(grammar, sentence).join(' ')}`;
        const notes = [
          'a lookahead from another context makes precedence remove a shift; %define lr.type ielr keeps it',
        ];
        return [
          {
            severity: 'warning',
            code: 'silent-merge',
            message,
            notes,
            source: grammar.source,
            span: grammar.rules[rule].span,
          },
        ];
      }
      if (++tried === MOST_CONTEXTS) break;
    }
    yield 'checking what LALR merging changes';
  }
  return [];
}
