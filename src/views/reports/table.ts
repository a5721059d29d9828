import { range } from '../../base/collections';
import type { StateId } from '../../base/ids';
import { stateName } from '../../tables/merges';
import type { ParseTable } from '../../tables/table';
import { columnTitle, gridCell, gridColumns, isGotoColumn } from '../grid';
import { ruleLine, tableSummary } from '../phrases';
import { actionEntries, itemEntries } from '../state-entries';
import { columns } from '../text/layout';
import { dim, line, strong, type Line, type Part } from '../text/line';

/** A grid with more columns than this is unreadable, and each state lists its entries instead. */
const MOST_GRID_COLUMNS = 60;
const MOST_GRID_ROWS = 5000;

export function* tableReport(table: ParseTable): Generator<Line> {
  const { grammar } = table;
  const digits = `${grammar.rules.length - 1}`.length;
  yield tableSummary(table);
  yield [];
  for (const rule of grammar.rules.keys())
    yield line(dim(`${rule}  `.padStart(digits + 2)), ruleLine(grammar, rule));
  yield [];
  const symbols = gridColumns(table);
  if (symbols.length > MOST_GRID_COLUMNS || table.size > MOST_GRID_ROWS) {
    for (let state = 0; state < table.size; state++) {
      const cells = symbols.flatMap((column) => {
        const cell = gridCell(table, state, column);
        return cell ? line('  ', dim(`${columnTitle(table, column)}:`), cell) : [];
      });
      yield line(strong(stateName(table, state)), cells);
    }
    return;
  }
  const firstGoto = symbols.findIndex((column) => isGotoColumn(table, column));
  const row = (lead: Part, cells: Part[]): Part[] => [
    lead,
    dim('│'),
    ...cells.toSpliced(firstGoto, 0, dim('│')),
  ];
  yield* columns([
    row(
      dim('STATE'),
      symbols.map((column) => strong(columnTitle(table, column))),
    ),
    ...range(table.size).map((state) =>
      row(
        stateName(table, state),
        symbols.map((column) => gridCell(table, state, column)),
      ),
    ),
  ]);
}

export function* statesReport(table: ParseTable, states: readonly StateId[]): Generator<Line> {
  for (const state of states) {
    if (state !== states[0]) yield [];
    yield line(strong(`State ${stateName(table, state)}`));
    for (const entry of itemEntries(table, state)) yield line('  ', entry.show());
    yield [];
    for (const entry of actionEntries(table, state, Infinity)) yield line('  ', entry.show());
  }
}
