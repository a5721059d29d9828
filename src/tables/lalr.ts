import { BitMatrix, addAll, bitSet, type BitSet } from '../base/bitset';
import { digraph, emptyRelation } from '../base/digraph';
import type { ItemId, StateId, SymbolId } from '../base/ids';
import { IntList } from '../base/int-list';
import { startSymbol } from '../grammar/grammar';
import { itemsOf } from '../grammar/items';
import { nullableOf } from '../grammar/sets';
import { transitionIndex, type Automaton, type Lookaheads } from './automaton';
import { goalLookahead } from './lr0';

/**
 * LALR(1) lookaheads by DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead Sets"
 * (1982). It works on any automaton, so IELR uses it again after splitting states.
 */
export class LalrLookaheads implements Lookaheads {
  /** By state: the number of its first goto (a transition on a nonterminal), and of its first reduction. */
  private readonly firstGoto: Int32Array;
  private readonly firstReduction: Int32Array;
  /** By goto: the tokens that can follow its nonterminal there. */
  private readonly follows: BitMatrix;
  private readonly reductions: BitMatrix;

  constructor(private readonly automaton: Automaton) {
    const { size, grammar } = automaton;
    this.firstGoto = new Int32Array(size + 1);
    this.firstReduction = new Int32Array(size + 1);
    for (let state = 0; state < size; state++) {
      const { symbols, shiftCount, reductions } = automaton.core(state);
      this.firstGoto[state + 1] = this.firstGoto[state] + symbols.length - shiftCount;
      this.firstReduction[state + 1] = this.firstReduction[state] + reductions.length;
    }
    this.follows = new BitMatrix(this.firstGoto[size], grammar.terminalCount);
    this.reductions = new BitMatrix(this.firstReduction[size], grammar.terminalCount);

    digraph(this.readDirectly(), this.follows);
    const { includes, lookback } = this.walkRules();
    digraph(includes, this.follows);
    for (let i = 0; i < lookback.length; i += 2)
      this.reductions.addRow(lookback[i], this.follows, lookback[i + 1]);
  }

  private goto(state: StateId, nonterminal: SymbolId): number {
    const core = this.automaton.core(state);
    return this.firstGoto[state] + transitionIndex(core, nonterminal) - core.shiftCount;
  }

  /** Gives each goto the tokens that its target shifts, and returns the `reads` relation. */
  private readDirectly(): number[][] {
    const { automaton, firstGoto, follows } = this;
    const nullable = nullableOf(automaton.grammar);
    const reads = emptyRelation(firstGoto[automaton.size]);
    for (let state = 0; state < automaton.size; state++) {
      const firstTarget = automaton.firstEdge[state] + automaton.core(state).shiftCount;
      for (let goto = firstGoto[state]; goto < firstGoto[state + 1]; goto++) {
        const target = automaton.targets[firstTarget + goto - firstGoto[state]];
        const { symbols, shifts, shiftCount } = automaton.core(target);
        follows.row(goto).set(shifts);
        for (let i = shiftCount; i < symbols.length; i++) {
          if (nullable[symbols[i]]) reads[goto].push(firstGoto[target] + i - shiftCount);
        }
      }
    }
    addAll(follows.row(this.goto(0, startSymbol(automaton.grammar))), goalLookahead(automaton.grammar));
    return reads;
  }

  /** Follows each rule of each goto through the automaton. `lookback` holds pairs: reduction, goto. */
  private walkRules(): { includes: number[][]; lookback: Int32Array } {
    const { automaton, firstGoto, firstReduction } = this;
    const { grammar, targets, firstEdge } = automaton;
    const { first, next, nullableTail } = itemsOf(grammar);
    const includes = emptyRelation(firstGoto[automaton.size]);
    const lookback = new IntList();
    // Most rules are one symbol long, so the first step is worth a direct index.
    const firstStep = new Int32Array(grammar.symbols.length);
    for (let origin = 0; origin < automaton.size; origin++) {
      const { symbols, shiftCount } = automaton.core(origin);
      for (let i = 0; i < symbols.length; i++) firstStep[symbols[i]] = targets[firstEdge[origin] + i];
      for (let i = shiftCount, goto = firstGoto[origin]; i < symbols.length; i++, goto++) {
        for (const rule of grammar.rulesOf[symbols[i]]) {
          let state = origin;
          for (let item = first[rule]; next[item] >= 0; item++) {
            const symbol = next[item];
            if (symbol >= grammar.terminalCount && nullableTail[item + 1])
              includes[this.goto(state, symbol)].push(goto);
            state = state === origin ? firstStep[symbol] : automaton.next(state, symbol);
          }
          lookback.push(firstReduction[state] + automaton.core(state).reductions.indexOf(rule));
          lookback.push(goto);
        }
      }
    }
    return { includes, lookback: lookback.view() };
  }

  ofReductions(state: StateId): BitSet[] {
    const { automaton, firstReduction } = this;
    return automaton
      .core(state)
      .reductions.map((rule, i) =>
        rule === 0 ? goalLookahead(automaton.grammar) : this.reductions.row(firstReduction[state] + i),
      );
  }

  ofItem(state: StateId, item: ItemId): BitSet {
    const { automaton } = this;
    const { grammar } = automaton;
    const items = itemsOf(grammar);
    if (items.rule[item] === 0) return goalLookahead(grammar);
    let origins = new Set([state]);
    for (let dot = items.dot[item]; dot > 0; dot--) {
      const earlier = new Set<StateId>();
      for (const later of origins) for (const source of automaton.predecessors(later)) earlier.add(source);
      origins = earlier;
    }
    const tokens = bitSet(grammar.terminalCount);
    const { lhs } = grammar.rules[items.rule[item]];
    for (const origin of origins) addAll(tokens, this.follows.row(this.goto(origin, lhs)));
    return tokens;
  }
}
