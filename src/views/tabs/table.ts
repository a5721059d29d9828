import { clamp, maximum, sum } from '../../base/collections';
import { formatNumber } from '../../base/english';
import type { StateId, SymbolId } from '../../base/ids';
import { configurationOf, nextStep, pendingToken, type Session } from '../../debugger/session';
import { cellReason } from '../../explain/cells';
import { stateName } from '../../tables/merges';
import type { ParseTable } from '../../tables/table';
import { DEFAULT_COLUMN, columnTitle, gridCell, gridColumns, isGotoColumn } from '../grid';
import { actionLine } from '../phrases';
import { nextMatch, type Focus, type Tab, type Target } from '../tab';
import { atMost, box, inside, windowAround, wrap } from '../text/layout';
import {
  alignRight,
  dim,
  fit,
  line,
  piece,
  selected,
  strong,
  widthOf,
  type Line,
  type Size,
} from '../text/line';

/** With more columns than this, nearly all cells are empty, and only those of the selected state are shown. */
const MOST_FULL_COLUMNS = 40;
const WIDEST_COLUMN = 16;

function columnsFor(table: ParseTable, { row, column }: Focus): SymbolId[] {
  const all = gridColumns(table);
  return all.length <= MOST_FULL_COLUMNS
    ? all
    : all.filter((each) => each === column || gridCell(table, row, each));
}

/** As many columns as fit, around the selected one. */
function fitting(
  columns: readonly SymbolId[],
  chosen: SymbolId,
  room: number,
  widthFor: (column: SymbolId) => number,
): SymbolId[] {
  let [first, last] = [columns.indexOf(chosen), columns.indexOf(chosen)];
  let left = room - widthFor(chosen);
  for (let grew = true; grew;) {
    grew = false;
    if (first > 0 && widthFor(columns[first - 1]) <= left)
      [left, grew] = [left - widthFor(columns[--first]), true];
    if (last + 1 < columns.length && widthFor(columns[last + 1]) <= left)
      [left, grew] = [left - widthFor(columns[++last]), true];
  }
  return columns.slice(first, last + 1);
}

function gridPane(session: Session, focus: Focus, size: Size): Line[] {
  const { table } = session.loaded;
  const { width, height } = inside(size);
  const states = windowAround(focus.row, table.size, height - 2);
  const current = configurationOf(session).stack.state;
  const nameWidth = maximum(states.map((state) => stateName(table, state).length)) + 1;
  const needed = (column: SymbolId): number =>
    2 +
    Math.min(
      WIDEST_COLUMN,
      maximum(
        states.map((state) => gridCell(table, state, column)?.width ?? 0),
        widthOf(columnTitle(table, column)),
      ),
    );
  const all = columnsFor(table, focus);
  const shown = fitting(all, focus.column, width - nameWidth - 4, needed);
  const widths = shown.map(needed);
  const firstGoto = shown.findIndex((column) => isGotoColumn(table, column));
  const row = (lead: Line, cell: (column: SymbolId, width: number) => Line): Line =>
    line(
      alignRight(lead, nameWidth),
      dim(' │'),
      ...shown.map((column, i) => line(i === firstGoto && i > 0 && dim('│'), cell(column, widths[i]))),
    );
  const padded = (text: Line, columnWidth: number): Line => line(' ', fit(text, columnWidth - 2), ' ');

  const actionWidth = sum(widths.slice(0, firstGoto < 0 ? undefined : firstGoto));
  const halves = line(
    alignRight('', nameWidth),
    dim(' │'),
    actionWidth > 0 && fit(dim(' ACTION'), actionWidth),
    firstGoto > 0 && dim('│'),
    firstGoto >= 0 && dim(' GOTO'),
  );
  const titles = row([], (column, each) =>
    padded(line(piece(columnTitle(table, column), column === focus.column ? 'lookahead' : 'strong')), each),
  );
  const body = states.map((state) =>
    row(
      line(
        state === current && piece('▸', 'accent'),
        piece(stateName(table, state), state === focus.row ? 'lookahead' : undefined),
      ),
      (column, each) =>
        selected(
          padded(line(gridCell(table, state, column) ?? dim('·')), each),
          state === focus.row && column === focus.column,
        ),
    ),
  );
  const scope = all === gridColumns(table) ? 'columns' : `columns of state ${stateName(table, focus.row)}`;
  const first = all.indexOf(shown[0]) + 1;
  const corner =
    shown.length < gridColumns(table).length &&
    dim(`${first}–${first + shown.length - 1} of ${formatNumber(all.length)} ${scope}`);
  return box('Table', [halves, titles, ...body], size, corner);
}

function cellRows(table: ParseTable, state: StateId, column: SymbolId, width: number): Line[] {
  const [here, name] = [stateName(table, state), columnTitle(table, column)];
  if (isGotoColumn(table, column)) {
    const target = gridCell(table, state, column);
    if (!target) return wrap(`No ${name} can begin in state ${here}, so this cell is never used.`, width);
    return [
      line(strong(`go to ${target.text}`)),
      ...wrap(`When a reduction to ${name} uncovers state ${here}, state ${target.text} is pushed.`, width),
    ];
  }
  const action = column === DEFAULT_COLUMN ? table.row(state).fallback : table.action(state, column);
  const reason =
    column !== DEFAULT_COLUMN
      ? cellReason(table, state, column)
      : action
        ? 'Taken on every token that has no entry of its own.'
        : `State ${here} has no default: a token without an entry is an error.`;
  return [action ? actionLine(table, action) : line(piece('error', 'error')), ...wrap(reason, width)];
}

export const tableTab: Tab = {
  title: 'Table',
  home(session) {
    const { table } = session.loaded;
    const { state } = configurationOf(session).stack;
    const step = nextStep(session);
    const token =
      step?.kind === 'shift' && step.symbol !== undefined ? step.symbol : pendingToken(session).symbol;
    const columns = gridColumns(table);
    const byDefault =
      table.row(state).fallback && !(columns.includes(token) && gridCell(table, state, token));
    return { row: state, column: byDefault ? DEFAULT_COLUMN : columns.includes(token) ? token : columns[0] };
  },
  move({ loaded: { table } }, focus, rows, columns) {
    const all = columnsFor(table, focus);
    return {
      row: clamp(focus.row + rows, 0, table.size - 1),
      column: all[clamp(all.indexOf(focus.column) + columns, 0, all.length - 1)],
    };
  },
  target({ loaded: { table } }, { row: state, column }): Target {
    const action =
      column === DEFAULT_COLUMN
        ? table.row(state).fallback
        : isGotoColumn(table, column)
          ? undefined
          : table.action(state, column);
    const symbol = column === DEFAULT_COLUMN ? undefined : column;
    return { state, symbol, rule: action?.kind === 'reduce' ? action.rule : undefined, link: { state } };
  },
  search({ loaded: { table } }, focus, matches) {
    const columns = gridColumns(table).filter((column) => matches(columnTitle(table, column)));
    const filledIn = (state: StateId, after = -1): SymbolId | undefined =>
      columns.slice(after + 1).find((column) => gridCell(table, state, column));
    const sameRow = filledIn(focus.row, columns.indexOf(focus.column));
    if (sameRow !== undefined) return { row: focus.row, column: sameRow };
    const row =
      columns.length === 0
        ? undefined
        : nextMatch(focus.row, table.size, (state) => filledIn(state) !== undefined);
    return row === undefined ? undefined : { row, column: filledIn(row) ?? columns[0] };
  },
  render(session, focus, { width, height }) {
    const { table } = session.loaded;
    const detail = { width, height: 5 };
    const title = `State ${stateName(table, focus.row)}, ${columnTitle(table, focus.column)}`;
    return [
      ...gridPane(session, focus, { width, height: height - detail.height }),
      ...box(
        title,
        atMost(cellRows(table, focus.row, focus.column, inside(detail).width), inside(detail)),
        detail,
      ),
    ];
  },
};
