import { cached } from '../../base/collections';
import { count } from '../../base/english';
import type { Loaded } from '../../debugger/loading';
import { sheetPanes } from '../panes/sheet';
import { filledColumns, placeOfColumn, sheetOf } from '../sheet';
import { dim, line } from '../text/line';
import type { Construction } from './section';

/** Nobody watches more than this being filled. */
const MOST_CELLS = 5000;

/** Row by row, each cell with its reason. */
export const cellsConstruction = cached((loaded: Loaded): Construction => {
  const sheet = sheetOf(loaded);
  const cells: { row: number; column: number }[] = [];
  let rows = 0;
  for (; rows < sheet.rows && cells.length < MOST_CELLS; rows++)
    for (const column of filledColumns(sheet, rows)) cells.push({ row: rows, column });
  const limit = rows < sheet.rows && dim(` · the first ${count(rows, 'row')}`);
  return {
    length: Math.max(0, cells.length - 1),
    chapter: (step) => cells[step].row,
    render(step, _, title, size) {
      const focus = cells.at(step) ?? { row: 0, column: sheet.columns[0] };
      const isFilled = (row: number, column: number): boolean =>
        row < focus.row ||
        (row === focus.row && placeOfColumn(sheet, column) <= placeOfColumn(sheet, focus.column));
      return sheetPanes(sheet, focus, size, { title: line(title, limit), isFilled });
    },
  };
});
