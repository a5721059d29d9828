import { cached, range } from '../../base/collections';
import type { Loaded } from '../../debugger/loading';
import { sheetPanes } from '../panes/sheet';
import { sheetOf } from '../sheet';
import type { Construction } from './section';

const MOST_ROWS = 500;

/** Row by row, each cell with its reason. */
export const cellsConstruction = cached((loaded: Loaded): Construction => {
  const sheet = sheetOf(loaded);
  const places = new Map(sheet.columns.map((column, place) => [column, place]));
  const cells = range(Math.min(sheet.rows, MOST_ROWS)).flatMap((row) =>
    sheet.columns.flatMap((column) => (sheet.cell(row, column) ? { row, column } : [])),
  );
  return {
    length: Math.max(0, cells.length - 1),
    chapter: (step) => cells[step].row,
    render(step, _, title, size) {
      const focus = cells.at(step) ?? { row: 0, column: sheet.columns[0] };
      const isFilled = (row: number, column: number): boolean =>
        row < focus.row ||
        (row === focus.row && (places.get(column) ?? 0) <= (places.get(focus.column) ?? 0));
      return sheetPanes(sheet, focus, size, { title, isFilled });
    },
  };
});
