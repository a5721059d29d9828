import { cached, getOrCreate, unique } from '../../base/collections';
import { NONE, type StateId, type SymbolId } from '../../base/ids';
import type { Task } from '../../base/task';
import { END, ERROR, nameOf, type Grammar } from '../../grammar/grammar';
import { itemText } from '../../grammar/spelling';
import { EMPTY_STACK, accepts, feed, type StateStack } from '../../machines/recognizer';
import type { Action } from '../../tables/action';
import type { Core } from '../../tables/automaton';
import { contestsIn, isInadequate } from '../../tables/contest';
import type { Cell, ParseTable } from '../../tables/table';
import { contextsFor } from '../conflicts/context';
import { exampleAfter, sentenceOf } from '../conflicts/example';
import { inputTerminals } from '../expected';

const MOST_CELLS_TRIED = 40;
const LONGEST_ENUMERATED = 20;
const MOST_FEEDS = 8000;

/** By symbol of one grammar: the symbol of that name in another, or NONE. */
export function correspondence(from: Grammar, to: Grammar): SymbolId[] {
  const ids = new Map(to.symbols.map(({ name }, id) => [name, id]));
  return from.symbols.map(({ name }) => ids.get(name) ?? NONE);
}

/** For each conflict: what it is called in any version of the grammar, whatever the numbers. */
const signaturesOf = cached(
  ({ grammar, automaton, conflicts }: ParseTable): [kernel: string, token: string][] => {
    const kernels = new Map<Core, string>();
    const kernelText = ({ kernel }: Core): string =>
      kernel
        .map((item) => itemText(grammar, item).replace(/@\d+/g, '@'))
        .sort()
        .join('\n');
    return conflicts.map(({ state, contest }) => [
      getOrCreate(kernels, automaton.core(state), () => kernelText(automaton.core(state))),
      nameOf(grammar, contest.token),
    ]);
  },
);

/** The conflicts of one table that the other does not have. */
export function conflictsOnlyIn(table: ParseTable, other: ParseTable): Cell[] {
  const known = new Map<string, Set<string>>();
  for (const [kernel, token] of signaturesOf(other)) getOrCreate(known, kernel, () => new Set()).add(token);
  const signatures = signaturesOf(table);
  return table.conflicts.filter((_, i) => !known.get(signatures[i][0])?.has(signatures[i][1]));
}

const choiceOf = (action: Action | undefined): string | number | undefined =>
  action?.kind === 'reduce' ? action.rule : action?.kind;

/**
 * The cells of `before` that `after` decides otherwise, for two tables of the same rules. Only contested
 * cells can differ in what is accepted, so with none of these, every input parses as it did.
 */
export function* changedCells(before: ParseTable, after: ParseTable): Task<Cell[]> {
  const symbols = correspondence(before.grammar, after.grammar);
  const changed = new Map<string, Cell>();
  const pairs: [StateId, StateId][] = [[0, 0]];
  const seen = new Set([0]);
  for (const [index, [old, now]] of pairs.entries()) {
    const core = before.automaton.core(old);
    const isLive = old < before.size && now < after.size && isInadequate(core);
    for (const contest of isLive
      ? contestsIn(before.grammar, core, before.lookaheads.ofReductions(old))
      : []) {
      const action = after.row(now).actions.get(symbols[contest.token]);
      if (action && choiceOf(action) !== choiceOf(before.action(old, contest.token)))
        changed.set(`${old} ${contest.token}`, { state: old, contest });
    }
    before.automaton.successors(old).forEach((target, i) => {
      const other = after.automaton.next(now, symbols[core.symbols[i]]);
      const key = target * after.automaton.size + other;
      if (other !== NONE && !seen.has(key)) pairs.push([target, other]);
      seen.add(key);
    });
    if (index % 20 === 19) yield 'comparing the tables';
  }
  return [...changed.values()];
}

/** Breadth first over both parsers at once, which finds the very shortest where the grammar is small. */
function* shortestLost(
  before: ParseTable,
  after: ParseTable,
  symbols: readonly SymbolId[],
): Task<SymbolId[] | undefined> {
  const tokens = inputTerminals(before);
  const keyOf = (stack?: StateStack): string => (stack ? `${stack.state} ${keyOf(stack.below)}` : '');
  const pending: { input: SymbolId[]; old: StateStack; now?: StateStack }[] = [
    { input: [], old: EMPTY_STACK, now: EMPTY_STACK },
  ];
  const seen = new Set<string>();
  for (const [index, { input, old, now }] of pending.entries()) {
    if (index * tokens.length > MOST_FEEDS || input.length > LONGEST_ENUMERATED) break;
    for (const token of tokens) {
      const next = {
        input: [...input, token],
        old: feed(before, old, token),
        now: now && feed(after, now, symbols[token]),
      };
      if (token === END && next.old && !next.now) return input;
      const key = `${keyOf(next.old)}|${keyOf(next.now)}`;
      if (next.old && token !== END && !seen.has(key)) pending.push({ ...next, old: next.old });
      seen.add(key);
    }
    yield 'searching for a sentence that is lost';
  }
  return undefined;
}

/** A sentence that `before` accepts and `after` does not. The search is bounded, so none found is no proof. */
export function* lostSentence(
  before: ParseTable,
  after: ParseTable,
  changed: readonly Cell[],
): Task<SymbolId[] | undefined> {
  const symbols = correspondence(before.grammar, after.grammar);
  const shortest = yield* shortestLost(before, after, symbols);
  if (shortest) return shortest;
  const lost: SymbolId[][] = [];
  for (const { state, contest } of changed.slice(0, MOST_CELLS_TRIED)) {
    const action = before.action(state, contest.token);
    for (const rule of action ? unique(contest.rules) : []) {
      const prefix = yield* contextsFor(before.automaton, state, contest.token, [rule])();
      const sentence =
        prefix && action && sentenceOf(before, exampleAfter(before, prefix, contest.token, action).tree);
      if (
        sentence &&
        !sentence.includes(ERROR) &&
        accepts(before, sentence) &&
        !accepts(
          after,
          sentence.map((token) => symbols[token]),
        )
      )
        lost.push(sentence);
    }
    yield 'searching for a sentence that is lost';
  }
  return lost.sort((a, b) => a.length - b.length).at(0);
}
