// IELR(1), after Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser tables
// for non-LR(1) grammars with conflict resolution" (2010). It departs from the paper in two ways:
// lookaheads pass through a state by its flow (flow.ts) and not by goto follows, and one function
// (contest.ts) decides every cell, so that splitting and the final table cannot disagree.
import { add, addAll, bitSet, has, type BitSet } from '../base/bitset';
import { range } from '../base/collections';
import type { StateId } from '../base/ids';
import { IntList } from '../base/int-list';
import type { Task } from '../base/task';
import type { Grammar } from '../grammar/grammar';
import { annotate, dominant, type Annotation } from './annotations';
import { Automaton, type Construction } from './automaton';
import { feedingSlots, flowOf } from './flow';
import { LalrLookaheads } from './lalr';
import { goalLookahead, lr0Automaton } from './lr0';

interface Isocore {
  readonly core: number;
  readonly targets: Int32Array;
  /** By kernel item: its lookaheads that matter to an annotation. Undefined until a transition arrives. */
  lookaheads?: BitSet[];
}

/** Phase 3: gives a core a further state wherever merging would change the winner of a cell. */
class Splitter {
  readonly states: Isocore[];
  private readonly isocores: StateId[][];
  /** By core and kernel item: the tokens that its annotations ask about. */
  private readonly filters: BitSet[][];
  private readonly grammar: Grammar;

  constructor(
    private readonly lr0: Automaton,
    private readonly annotations: readonly (readonly Annotation[])[],
  ) {
    const grammar = (this.grammar = lr0.grammar);
    this.states = range(lr0.size).map((core) => ({ core, targets: lr0.successors(core).slice() }));
    this.states[0].lookaheads = [goalLookahead(grammar)];
    this.isocores = range(lr0.size).map((core) => [core]);
    this.filters = annotations.map((notes, core) => {
      const filter = notes.length > 0 ? lr0.cores[core].kernel.map(() => bitSet(grammar.terminalCount)) : [];
      for (const { contest, conditions } of notes) {
        for (const items of conditions)
          if (items !== 'always') for (const i of items) add(filter[i], contest.token);
      }
      return filter;
    });
  }

  /** Directs the transitions of a state. New lookaheads of the states before it are passed on, depth first. */
  direct(frontier: StateId): void {
    const pending = [{ state: frontier, edge: 0 }];
    let reached = 0;
    for (let top = pending.at(-1); top; top = pending.at(-1)) {
      const { state } = top;
      const edge = top.edge++;
      if (pending.length === 1) reached = edge;
      if (edge >= this.states[state].targets.length || (state === frontier && edge > reached)) pending.pop();
      else if (this.directEdge(this.states[state], edge)) {
        const target = this.states[state].targets[edge];
        if (target <= frontier) pending.push({ state: target, edge: 0 });
      }
    }
  }

  /** Returns whether the target gained lookaheads. */
  private directEdge(from: Isocore, edge: number): boolean {
    const { core } = this.states[from.targets[edge]];
    if (this.annotations[core].length === 0) return false;
    const arriving = this.passOn(from, core);
    let target = this.isocores[core].find((state) => this.isCompatible(this.states[state], arriving));
    if (target === undefined) {
      target = this.states.push({ core, targets: this.lr0.successors(core).slice() }) - 1;
      this.isocores[core].push(target);
    }
    from.targets[edge] = target;
    const present = (this.states[target].lookaheads ??= arriving);
    return present.filter((set, i) => addAll(set, arriving[i])).length > 0;
  }

  private passOn(from: Isocore, core: number): BitSet[] {
    const { grammar, lr0 } = this;
    const { spontaneous, inherited } = flowOf(grammar, from.core);
    return feedingSlots(grammar, lr0.cores[from.core], lr0.cores[core]).map((slot, i) => {
      const tokens = spontaneous[slot].slice();
      if (from.lookaheads) for (const source of inherited[slot]) addAll(tokens, from.lookaheads[source]);
      const filter = this.filters[core][i];
      for (let word = 0; word < tokens.length; word++) tokens[word] &= filter[word];
      return tokens;
    });
  }

  private isCompatible({ core, lookaheads }: Isocore, arriving: readonly BitSet[]): boolean {
    if (!lookaheads || lookaheads.every((set, i) => set.every((word, j) => word === arriving[i][j])))
      return true;
    return this.annotations[core].every((annotation) => {
      const [present, proposed] = [lookaheads, arriving].map((sets) =>
        dominant(this.grammar, annotation, (items) =>
          items.some((i) => has(sets[i], annotation.contest.token)),
        ),
      );
      return present === proposed || present === undefined || proposed === undefined;
    });
  }
}

export function* ielrConstruction(grammar: Grammar): Task<Construction> {
  const lr0 = lr0Automaton(grammar);
  const lalr = yield* LalrLookaheads.of(lr0);
  const splitter = new Splitter(lr0, yield* annotate(lr0, lalr));
  const { states } = splitter;
  for (let state = 0; state < states.length; state++) {
    splitter.direct(state);
    if (state % 256 === 255) yield `IELR(1): splitting state ${state} of ${states.length}`;
  }
  if (states.length === lr0.size) return { automaton: lr0, lookaheads: lalr };

  const [firstEdge, targets] = [new IntList(), new IntList()];
  for (const state of states) {
    firstEdge.push(targets.length);
    for (const target of state.targets) targets.push(target);
  }
  const coreOf = Int32Array.from(states, ({ core }) => core);
  const automaton = new Automaton(grammar, lr0.cores, coreOf, firstEdge.view(), targets.view());
  return { automaton, lookaheads: yield* LalrLookaheads.of(automaton) };
}
