import { END, isTerminal } from '../../grammar/grammar';
import type { Token } from '../../lexer/token';
import { predict } from '../../tables/predictive';
import { end, pop, push, report, type Move, type NextConfiguration } from '../setup';
import { ClassroomMachine, RUNAWAY } from './classroom';

/** Recursive descent, with a frame for each call: its nonterminal, the alternative that it chose, and how far it has got. */
export class DescentMachine extends ClassroomMachine {
  protected move(next: NextConfiguration, lookahead: Token): Move {
    const { grammar } = this;
    const frame = next.stack;
    const { symbol, below, dot = 0 } = frame;
    if (!below) return lookahead.symbol === END ? end(next, 'accept') : this.fail(next, lookahead);
    if (next.index === 0) return { kind: 'call', symbol };
    if (frame.rule === undefined) {
      const { length, 0: only } = grammar.rulesOf[symbol];
      const rule = length === 1 ? only : predict(grammar, symbol, lookahead.symbol);
      if (rule === undefined) return this.fail(next, lookahead);
      const { expansion, repeats } = this.open(next, rule, lookahead);
      next.stack = { ...frame, rule, dot: 0, within: expansion };
      if (repeats > RUNAWAY) next.outcome = 'loops';
      return { kind: 'expand', rule };
    }
    const wanted = grammar.rules[frame.rule].rhs.at(dot);
    if (wanted === undefined) {
      pop(next, 1);
      return { kind: 'return', symbol };
    }
    if (isTerminal(grammar, wanted) && wanted !== lookahead.symbol) return this.fail(next, lookahead);
    next.stack = { ...frame, dot: dot + 1 };
    if (isTerminal(grammar, wanted)) {
      next.anchor = next.stack;
      return this.match(next);
    }
    push(next, 0, wanted);
    next.stack = { ...next.stack, within: frame.within };
    return { kind: 'call', symbol: wanted };
  }

  private fail(next: NextConfiguration, { symbol }: Token): Move {
    report(next);
    next.phase = 'abort';
    return { kind: 'error', symbol, reported: true, expected: this.expectedAfter(next.anchor) };
  }
}
