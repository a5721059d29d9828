// Operator-precedence relations, after Floyd, "Syntactic Analysis and Operator Precedence" (1963).
// Where two terminals would have more than one, precedence declarations choose, as they do in yacc.
import { BitMatrix, members } from '../base/bitset';
import { cached, getOrCreate } from '../base/collections';
import { Refusal } from '../base/diagnostic';
import { digraph, emptyRelation } from '../base/digraph';
import type { RuleId, SymbolId } from '../base/ids';
import { END, isTerminal, startSymbol, type Grammar } from '../grammar/grammar';
import { ruleText } from '../grammar/spelling';
import { settle } from './contest';

export type Relation = '<' | '=' | '>';

export interface RelationCell {
  readonly candidates: readonly Relation[];
  /** Undefined where `%nonassoc` makes it an error. */
  readonly chosen: Relation | undefined;
  readonly isConflict: boolean;
}

/** Why a grammar has no relations, if it has none. */
function operatorObstacle(grammar: Grammar): { rule: RuleId; reason: string } | undefined {
  for (const [rule, { rhs }] of grammar.rules.entries()) {
    if (rhs.length === 0) return { rule, reason: 'is empty' };
    if (rhs.some((symbol, i) => i > 0 && !isTerminal(grammar, symbol) && !isTerminal(grammar, rhs[i - 1])))
      return { rule, reason: 'has two nonterminals side by side' };
  }
  return undefined;
}

/** By nonterminal: the terminals that can be the first of it, or read backwards, the last. */
function outermost(grammar: Grammar, isBackwards: boolean): BitMatrix {
  const sets = new BitMatrix(grammar.symbols.length, grammar.terminalCount);
  const reaches = emptyRelation(grammar.symbols.length);
  for (const { lhs, rhs } of grammar.rules) {
    const symbols = isBackwards ? rhs.toReversed() : rhs;
    const terminal = symbols.find((symbol) => isTerminal(grammar, symbol));
    if (terminal !== undefined) sets.add(lhs, terminal);
    reaches[lhs].push(symbols[0]);
  }
  digraph(reaches, sets);
  return sets;
}

export function byPrecedence(
  grammar: Grammar,
  rule: RuleId,
  token: SymbolId,
): Pick<RelationCell, 'chosen' | 'isConflict'> {
  const { winner, comparisons } = settle(grammar, token, true, [rule]);
  return {
    chosen: winner === 'shift' ? '<' : winner === 'error' ? undefined : '>',
    isConflict: comparisons.length === 0,
  };
}

/** By the terminal on the stack, and then the lookahead. Refuses a grammar that is no operator grammar. */
export const relationsOf = cached(
  (grammar: Grammar): ReadonlyMap<SymbolId, ReadonlyMap<SymbolId, RelationCell>> => {
    const obstacle = operatorObstacle(grammar);
    if (obstacle)
      throw new Refusal(
        `this is not an operator grammar: ${ruleText(grammar, obstacle.rule)} ${obstacle.reason}`,
      );
    const [leading, trailing] = [outermost(grammar, false), outermost(grammar, true)];
    const found = new Map<SymbolId, Map<SymbolId, Set<Relation>>>();
    const add = (left: SymbolId, relation: Relation, right: SymbolId): unknown =>
      getOrCreate(
        getOrCreate(found, left, () => new Map<SymbolId, Set<Relation>>()),
        right,
        () => new Set<Relation>(),
      ).add(relation);
    for (const rhs of [[END, startSymbol(grammar), END], ...grammar.rules.slice(1).map((rule) => rule.rhs)]) {
      rhs.slice(0, -1).forEach((left, i) => {
        const [right, beyond] = [rhs[i + 1], rhs.at(i + 2)];
        if (!isTerminal(grammar, left)) members(trailing.row(left)).forEach((last) => add(last, '>', right));
        else if (isTerminal(grammar, right)) add(left, '=', right);
        else {
          members(leading.row(right)).forEach((first) => add(left, '<', first));
          if (beyond !== undefined && left !== END) add(left, '=', beyond);
        }
      });
    }
    const cellOf = (left: SymbolId, right: SymbolId, relations: Set<Relation>): RelationCell => {
      const candidates = [...relations].sort();
      // A sign that is also a binary operator has the relations of the binary one here.
      const rules = [...grammar.rules.keys()].filter((rule) => grammar.rules[rule].rhs.at(-2) === left);
      const rule = rules.find((each) => grammar.rules[each].rhs.length > 2) ?? rules.at(0);
      if (candidates.length === 1 || relations.has('=') || rule === undefined)
        return {
          candidates,
          chosen: relations.has('=') ? '=' : candidates[0],
          isConflict: candidates.length > 1,
        };
      return { candidates, ...byPrecedence(grammar, rule, right) };
    };
    return new Map(
      [...found].map(([left, row]) => [
        left,
        new Map([...row].map(([right, relations]) => [right, cellOf(left, right, relations)])),
      ]),
    );
  },
);
