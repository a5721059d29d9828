import { cached } from '../base/collections';
import type { StateId, SymbolId } from '../base/ids';
import { isTerminal, nameOf } from '../grammar/grammar';
import { listedNonterminals, listedTerminals } from '../grammar/spelling';
import { actionCode, isSameAction, type Action } from '../tables/action';
import { isConflict } from '../tables/contest';
import { stateName } from '../tables/merges';
import type { ParseTable } from '../tables/table';
import { ACTION_STYLES } from './phrases';
import { piece, type Piece } from './text/line';

/** The column of default reductions, between ACTION and GOTO. */
export const DEFAULT_COLUMN: SymbolId = -1;

export const gridColumns = cached(({ grammar, defaults }: ParseTable): SymbolId[] => [
  ...listedTerminals(grammar),
  ...(defaults === 'none' ? [] : [DEFAULT_COLUMN]),
  ...listedNonterminals(grammar),
]);

export function columnTitle({ grammar }: ParseTable, column: SymbolId): string {
  return column === DEFAULT_COLUMN ? 'default' : nameOf(grammar, column);
}

export function isGotoColumn({ grammar }: ParseTable, column: SymbolId): boolean {
  return !isTerminal(grammar, column);
}

/** A cell as textbooks print it. A conflict lists its actions, the chosen one first. */
export function gridCell(table: ParseTable, state: StateId, column: SymbolId): Piece | undefined {
  const code = (action: Action): string => actionCode(action, (target) => stateName(table, target));
  if (isGotoColumn(table, column)) {
    const target = table.automaton.next(state, column);
    return target < 0 ? undefined : piece(stateName(table, target));
  }
  const { actions, contests, fallback } = table.row(state);
  const [action, contest] = [
    column === DEFAULT_COLUMN ? fallback : actions.get(column),
    contests.get(column),
  ];
  if (!action || (column !== DEFAULT_COLUMN && !contest && isSameAction(action, fallback))) return undefined;
  if (!contest || !isConflict(contest)) return piece(code(action), ACTION_STYLES[action.kind]);
  const others = table.standing({ state, contest }).filter((other) => !isSameAction(other, action));
  return piece([action, ...others].map(code).join('/'), 'warning');
}
