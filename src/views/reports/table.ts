import type { StateId } from '../../base/ids';
import type { Loaded } from '../../debugger/loading';
import { stateName } from '../../tables/merges';
import type { ParseTable } from '../../tables/table';
import { ruleLine, tableSummary } from '../phrases';
import { filledColumns, sheetOf, sheetRows } from '../sheet';
import { actionEntries, itemEntries } from '../state-entries';
import { columns } from '../text/layout';
import { dim, line, strong, type Line } from '../text/line';

/** A grid with more columns than this is unreadable, and each state lists its entries instead. */
const MOST_GRID_COLUMNS = 60;
const MOST_GRID_ROWS = 5000;

export function* tableReport(loaded: Loaded): Generator<Line> {
  const { grammar } = loaded;
  const sheet = sheetOf(loaded);
  const digits = `${grammar.rules.length - 1}`.length;
  yield tableSummary(loaded);
  yield [];
  for (const rule of grammar.rules.keys())
    yield line(dim(`${rule}  `.padStart(digits + 2)), ruleLine(grammar, rule));
  yield [];
  if (sheet.columns.length > MOST_GRID_COLUMNS || sheet.rows > MOST_GRID_ROWS) {
    for (let row = 0; row < sheet.rows; row++) {
      const cells = filledColumns(sheet, row).flatMap((column) =>
        line('  ', dim(`${sheet.columnTitle(column)}:`), sheet.cell(row, column)),
      );
      yield line(strong(sheet.rowTitle(row)), cells);
    }
    return;
  }
  const second = sheet.columns.findIndex(
    (column) => sheet.section(column) !== sheet.section(sheet.columns[0]),
  );
  yield* columns(
    [...sheetRows(sheet)].map(([lead, ...cells]) => [
      lead,
      dim('│'),
      ...(second < 0 ? cells : cells.toSpliced(second, 0, dim('│'))),
    ]),
  );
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
