import { END, nameOf } from '../grammar/grammar';
import type { Configuration, Frame } from '../machines/configuration';
import { remainingTokens, type Setup } from '../machines/lr';
import { stateName } from '../tables/merges';
import { symbolPiece } from './phrases';
import { cut, cutStart, joined, piece, type Line, type Piece } from './text/line';

/** The top of the stack, as far down as there is room. */
function fromTop(stack: Frame, width: number, show: (frame: Frame) => Piece | undefined): Line {
  const pieces: Piece[] = [];
  let used = -1;
  for (
    let frame: Frame | undefined = stack, shown;
    frame && used <= width && (shown = show(frame));
    frame = frame.below
  ) {
    pieces.push(shown);
    used += shown.width + 1;
  }
  return cutStart(joined(pieces.reverse(), ' '), width);
}

function remaining(setup: Setup, configuration: Configuration, width: number): Line {
  const { grammar } = setup.table;
  const pieces: Piece[] = [];
  let used = -1;
  const endShifted = configuration.stack.symbol === END;
  for (const { symbol, slot } of endShifted ? [] : remainingTokens(setup, configuration)) {
    const shown = piece(nameOf(grammar, symbol), slot === undefined ? undefined : 'injected');
    pieces.push(shown);
    if ((used += shown.width + 1) > width) break;
  }
  return cut(joined(pieces, ' '), width);
}

/** The STACK, SYMBOLS and INPUT cells of a trace, each at most as wide as asked. */
export function traceCells(setup: Setup, configuration: Configuration, widths: readonly number[]): Line[] {
  const { table } = setup;
  return [
    fromTop(configuration.stack, widths[0], ({ state }) => piece(stateName(table, state))),
    fromTop(
      configuration.stack,
      widths[1],
      ({ symbol, below }) => below && symbolPiece(table.grammar, symbol),
    ),
    remaining(setup, configuration, widths[2]),
  ];
}

/** Shares out columns: each gets what it wants, or an equal part of what the modest ones leave. */
export function shareWidth(wanted: readonly number[], total: number): number[] {
  const widths = [...wanted];
  let left = total;
  const modestFirst = [...wanted.keys()].sort((a, b) => wanted[a] - wanted[b]);
  modestFirst.forEach((column, i) => {
    widths[column] = Math.max(0, Math.min(wanted[column], Math.floor(left / (wanted.length - i))));
    left -= widths[column];
  });
  return widths;
}
