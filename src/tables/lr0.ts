import { bitSet } from '../base/bitset';
import { cached, range } from '../base/collections';
import { emptyRelation } from '../base/digraph';
import { NONE, type ItemId, type RuleId, type StateId, type SymbolId } from '../base/ids';
import { IntList } from '../base/int-list';
import { END, type Grammar } from '../grammar/grammar';
import { closure, itemsOf } from '../grammar/items';
import { followOf } from '../grammar/sets';
import { listedTerminals } from '../grammar/spelling';
import { Automaton, type Construction, type Core } from './automaton';

const ascending = (a: number, b: number): number => a - b;

/**
 * The canonical collection of LR(0) item sets, numbered breadth first. Bison takes a state's
 * successors by symbol number; the textbooks, as their symbols turn up in the list of items.
 */
export const lr0Automaton = cached((grammar: Grammar): Automaton => {
  const items = itemsOf(grammar);
  const bySymbol = grammar.convention === 'bison';
  const kernels: ItemId[][] = [[0]];
  const ofOneItem = new Int32Array(items.next.length).fill(NONE);
  const ofManyItems = new Map<string, StateId>();

  const stateOf = (kernel: ItemId[]): StateId => {
    if (kernel.length === 1) {
      if (ofOneItem[kernel[0]] === NONE) ofOneItem[kernel[0]] = kernels.push([kernel[0]]) - 1;
      return ofOneItem[kernel[0]];
    }
    const sorted = kernel.toSorted(ascending);
    const key = sorted.join();
    let state = ofManyItems.get(key);
    if (state === undefined)
      ofManyItems.set(key, (state = kernels.push(bySymbol ? sorted : [...kernel]) - 1));
    return state;
  };

  const cores: Core[] = [];
  const [firstEdge, targets] = [new IntList(), new IntList()];
  const advanced = emptyRelation(grammar.symbols.length);
  const sizes = new Int32Array(grammar.symbols.length);
  const targetOn = new Int32Array(grammar.symbols.length);
  for (const kernel of kernels) {
    const met: SymbolId[] = [];
    const reductions: RuleId[] = [];
    for (const item of closure(grammar, kernel)) {
      const symbol = items.next[item];
      if (symbol === NONE) reductions.push(items.rule[item]);
      else {
        if (sizes[symbol] === 0) met.push(symbol);
        advanced[symbol][sizes[symbol]++] = item + 1;
      }
    }
    const symbols = new Int32Array(met).sort();
    for (const symbol of bySymbol ? symbols : met) {
      targetOn[symbol] = stateOf(advanced[symbol].slice(0, sizes[symbol]));
      sizes[symbol] = 0;
    }
    firstEdge.push(targets.length);
    let shiftCount = 0;
    for (let i = 0; i < symbols.length; i++) {
      targets.push(targetOn[symbols[i]]);
      if (symbols[i] < grammar.terminalCount) shiftCount++;
    }
    const shifts = bitSet(grammar.terminalCount, symbols.subarray(0, shiftCount));
    const symbol = cores.length === 0 ? NONE : items.next[kernel[0] - 1];
    cores.push({ kernel, symbol, symbols, shifts, shiftCount, reductions: reductions.sort(ascending) });
  }
  return new Automaton(
    grammar,
    cores,
    Int32Array.from(range(cores.length)),
    firstEdge.view(),
    targets.view(),
  );
});

/** The lookahead of rule 0. Bison's rule 0 has the end mark in it, and nothing comes after. */
export function goalLookahead(grammar: Grammar): Int32Array {
  return bitSet(grammar.terminalCount, grammar.convention === 'bison' ? [] : [END]);
}

/** LR(0) reduces whatever comes next; SLR, on what can follow the left-hand side anywhere. */
export function simpleConstruction(grammar: Grammar, method: 'lr0' | 'slr'): Construction {
  const automaton = lr0Automaton(grammar);
  const everything = bitSet(grammar.terminalCount, listedTerminals(grammar));
  const lookaheadOf = (rule: RuleId): Int32Array => {
    if (rule === 0) return goalLookahead(grammar);
    return method === 'lr0' ? everything : followOf(grammar).row(grammar.rules[rule].lhs);
  };
  return {
    automaton,
    lookaheads: { ofReductions: (state) => automaton.core(state).reductions.map(lookaheadOf) },
  };
}
