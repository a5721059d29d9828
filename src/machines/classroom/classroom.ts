import { members } from '../../base/bitset';
import type { RuleId, SymbolId } from '../../base/ids';
import { END, startSymbol, type Grammar } from '../../grammar/grammar';
import { firstOf, nullableOf } from '../../grammar/sets';
import { inListedOrder } from '../../grammar/spelling';
import { readEdited } from '../../lexer/edits';
import type { Token } from '../../lexer/token';
import type { Configuration, Expansion, Frame, Step, Written } from '../configuration';
import {
  consume,
  end,
  halted,
  pop,
  push,
  startConfiguration,
  type Move,
  type NextConfiguration,
  type Setup,
} from '../setup';
import type { Machine } from '../timeline';

/** Left recursion is left to go round this often, so that it is seen to. */
export const RUNAWAY = 3;

/** The parsers of a first course. They always have a lookahead, and run no actions. */
export abstract class ClassroomMachine implements Machine<Configuration, Step> {
  readonly start: Configuration;
  protected readonly grammar: Grammar;

  constructor(
    protected readonly setup: Setup,
    startsWithGoal = true,
  ) {
    this.grammar = setup.table.grammar;
    const start = startConfiguration(setup.input);
    if (startsWithGoal) push(start, 0, startSymbol(this.grammar));
    this.start = { ...start, anchor: start.stack };
  }

  protected abstract move(next: NextConfiguration, lookahead: Token): Move;

  step(before: Configuration): Step | undefined {
    if (before.outcome) return undefined;
    const next: NextConfiguration = { ...before };
    const { token: lookahead, rest } = next.lookahead
      ? { token: next.lookahead, rest: next.place }
      : readEdited(next.place, this.setup.edits);
    [next.lookahead, next.place] = [lookahead, rest];
    const move = halted(next) ?? (next.phase === 'abort' ? end(next, 'abort') : this.move(next, lookahead));
    next.index++;
    return { ...move, before, after: next, lookahead, contest: undefined };
  }

  protected write(next: NextConfiguration, entry: Omit<Written, 'earlier' | 'earlierToken' | 'count'>): void {
    const earlier = next.written;
    const earlierToken = earlier?.token ? earlier : earlier?.earlierToken;
    next.written = { ...entry, count: (earlier?.count ?? 0) + 1, earlier, earlierToken };
  }

  protected match(next: NextConfiguration): Move {
    const token = consume(next);
    this.write(next, { token });
    next.resync = 0;
    return { kind: 'match', symbol: token.symbol };
  }

  /** Records that the nonterminal on top is expanded. `repeats` counts its expansions that are open at this very token. */
  protected open(
    next: NextConfiguration,
    rule: RuleId,
    at: Token,
  ): { expansion: Expansion; repeats: number } {
    const { symbol, within } = next.stack;
    let repeats = 1;
    for (let outer = within; outer?.at === at; outer = outer.within)
      repeats += Number(outer.symbol === symbol);
    this.write(next, { rule });
    return { expansion: { symbol, rule, at, within }, repeats };
  }

  /** Replaces the nonterminal on top with a right-hand side, its first symbol uppermost. */
  protected replaceTop(next: NextConfiguration, within: Expansion): void {
    pop(next, 1);
    for (const symbol of this.grammar.rules[within.rule].rhs.toReversed()) {
      push(next, 0, symbol);
      next.stack = { ...next.stack, within };
    }
  }

  /** The symbols that are still to be read, in order. */
  protected *goals(stack: Frame): Generator<SymbolId> {
    for (let frame = stack; frame.below; frame = frame.below) {
      yield* frame.rule === undefined ? [frame.symbol] : this.grammar.rules[frame.rule].rhs.slice(frame.dot);
    }
  }

  protected expectedAfter(stack: Frame): SymbolId[] {
    const tokens: SymbolId[] = [];
    for (const symbol of this.goals(stack)) {
      tokens.push(...members(firstOf(this.grammar).row(symbol)));
      if (!nullableOf(this.grammar)[symbol]) return inListedOrder(this.grammar, tokens);
    }
    return inListedOrder(this.grammar, [...tokens, END]);
  }
}
