import { END, nameOf } from '../grammar/grammar';
import type { Configuration, Frame } from '../machines/configuration';
import { remainingTokens, type Setup } from '../machines/setup';
import { stateName } from '../tables/merges';
import { isLr, isTopDown } from '../tables/method';
import { symbolPiece } from './phrases';
import { cut, dim, joined, piece, widthOf, type Line, type Piece } from './text/line';

/** As many whole words as fit, and … if there are more: half a state number would be a wrong one. */
function wholeWords(words: Iterable<Piece>, width: number): Line[] {
  const kept: Line[] = [];
  let used = -1;
  for (const word of words) {
    used += word.width + 1;
    kept.push([word]);
    if (used <= width) continue;
    for (used += 2; used > width && kept.length > 1;) used -= widthOf(kept.pop()) + 1;
    return used > width ? [cut(kept[0], width)] : [...kept, [dim('…')]];
  }
  return kept;
}

function* fromTop(stack: Frame, show: (frame: Frame) => Piece | undefined): Generator<Piece> {
  for (let frame: Frame | undefined = stack, shown; frame && (shown = show(frame)); frame = frame.below)
    yield shown;
}

function* remaining(setup: Setup, configuration: Configuration): Generator<Piece> {
  if (configuration.stack.symbol === END) return;
  for (const { symbol, slot } of remainingTokens(setup, configuration)) {
    yield piece(nameOf(setup.table.grammar, symbol), slot === undefined ? undefined : 'injected');
  }
}

export function traceHeadings({ method }: Setup): string[] {
  if (isTopDown(method)) return ['MATCHED', method === 'descent' ? 'CALLS' : 'STACK', 'INPUT'];
  return ['STACK', method === 'operator' ? 'POSTFIX' : 'SYMBOLS', 'INPUT'];
}

/** The tokens that have been matched or put out, the latest first. */
function* writtenTokens({ written }: Configuration): Generator<Piece> {
  for (let entry = written; entry; entry = entry.earlierToken) if (entry.token) yield piece(entry.token.text);
}

/** The three cells of a trace, each at most as wide as asked. */
export function traceCells(setup: Setup, configuration: Configuration, widths: readonly number[]): Line[] {
  const { table } = setup;
  const states = fromTop(configuration.stack, ({ state }) => piece(stateName(table, state)));
  const symbols = fromTop(
    configuration.stack,
    ({ symbol, below }) => below && symbolPiece(table.grammar, symbol),
  );
  const { method } = setup;
  const [first, second] = isLr(method)
    ? [states, symbols]
    : isTopDown(method)
      ? [writtenTokens(configuration), symbols]
      : [symbols, writtenTokens(configuration)];
  // The stack of what is still to be read has its top on the left, in line with the input.
  const isGoals = method === 'll1' || method === 'backtrack';
  return [
    wholeWords(first, widths[0]).reverse(),
    isGoals ? wholeWords(second, widths[1]) : wholeWords(second, widths[1]).reverse(),
    wholeWords(remaining(setup, configuration), widths[2]),
  ].map((words) => joined(words, ' '));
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
