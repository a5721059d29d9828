import { END, isTerminal } from '../../grammar/grammar';
import { followOf } from '../../grammar/sets';
import type { Token } from '../../lexer/token';
import { predict } from '../../tables/predictive';
import { consume, end, pop, report, type Move, type NextConfiguration } from '../setup';
import { ClassroomMachine, RUNAWAY } from './classroom';

/** The table-driven LL(1) parser. Its stack holds what is still to be read. */
export class PredictiveMachine extends ClassroomMachine {
  protected move(next: NextConfiguration, lookahead: Token): Move {
    const { symbol: top, below } = next.stack;
    const token = lookahead.symbol;
    const rule = below && !isTerminal(this.grammar, top) ? predict(this.grammar, top, token) : undefined;
    if (!below && token === END) return end(next, 'accept');
    if (rule !== undefined) {
      const { expansion, repeats } = this.open(next, rule, lookahead);
      this.replaceTop(next, expansion);
      if (repeats > RUNAWAY) next.outcome = 'loops';
      return { kind: 'expand', rule };
    }
    if (top === token) {
      pop(next, 1);
      [next.anchor, next.phase] = [next.stack, 'parse'];
      return this.match(next);
    }
    if (next.phase === 'unwind') return this.panic(next, token);
    report(next);
    next.phase = this.setup.recovery === 'panic' ? 'unwind' : 'abort';
    return { kind: 'error', symbol: token, reported: true, expected: this.expectedAfter(next.anchor) };
  }

  /** Until the next match: a missing token is taken as read, and so is a nonterminal that the lookahead can follow. */
  private panic(next: NextConfiguration, token: number): Move {
    const { symbol, below } = next.stack;
    const canFollow =
      isTerminal(this.grammar, symbol) ||
      (followOf(this.grammar).has(symbol, token) && below?.below !== undefined);
    if (!below || !(canFollow || token === END)) return { kind: 'discard', symbol: consume(next).symbol };
    pop(next, 1);
    this.write(next, { skipped: symbol });
    return { kind: 'pop', symbol };
  }
}
