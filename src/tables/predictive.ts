import { members } from '../base/bitset';
import { getOrCreate } from '../base/collections';
import type { RuleId, SymbolId } from '../base/ids';
import { cachedTask, type Task } from '../base/task';
import type { Grammar } from '../grammar/grammar';
import { itemsOf } from '../grammar/items';
import { firstOfTails, followOf } from '../grammar/sets';
import { inListedOrder, listedNonterminals } from '../grammar/spelling';

export interface PredictiveConflict {
  readonly nonterminal: SymbolId;
  readonly token: SymbolId;
  readonly rules: readonly RuleId[];
}

/** The LL(1) table. */
export interface PredictiveTable {
  /** By nonterminal and token: its rules, ascending. */
  readonly cells: ReadonlyMap<SymbolId, ReadonlyMap<SymbolId, readonly RuleId[]>>;
  readonly conflicts: readonly PredictiveConflict[];
}

export function canBegin(grammar: Grammar, rule: RuleId, token: SymbolId): boolean {
  return firstOfTails(grammar).has(itemsOf(grammar).first[rule], token);
}

export const buildPredictiveTable = cachedTask(function* (grammar: Grammar): Task<PredictiveTable> {
  const { first, nullableTail } = itemsOf(grammar);
  const cells = new Map(listedNonterminals(grammar).map((symbol) => [symbol, new Map<SymbolId, RuleId[]>()]));
  const conflicts: PredictiveConflict[] = [];
  for (const [nonterminal, row] of cells) {
    for (const rule of grammar.rulesOf[nonterminal]) {
      const follow = nullableTail[first[rule]] ? members(followOf(grammar).row(nonterminal)) : [];
      for (const token of new Set([...members(firstOfTails(grammar).row(first[rule])), ...follow]))
        getOrCreate(row, token, () => []).push(rule);
    }
    for (const token of inListedOrder(grammar, row.keys())) {
      const rules = row.get(token) ?? [];
      if (rules.length > 1) conflicts.push({ nonterminal, token, rules });
    }
    yield 'filling in the LL(1) table';
  }
  return { cells, conflicts };
});

export const predictiveTable = buildPredictiveTable.now;

/** In a conflict, a rule that reads the token beats one that vanishes, which gives an else to the nearest if. */
export function predict(grammar: Grammar, nonterminal: SymbolId, token: SymbolId): RuleId | undefined {
  const rules = predictiveTable(grammar).cells.get(nonterminal)?.get(token);
  return rules?.find((rule) => canBegin(grammar, rule, token)) ?? rules?.[0];
}
