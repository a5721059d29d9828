import { cached, groupBy } from '../../base/collections';
import { Reporter, type Diagnostic } from '../../base/diagnostic';
import { list } from '../../base/english';
import type { RuleId, SymbolId } from '../../base/ids';
import type { Task } from '../../base/task';
import { nameOf, namesOf, type Grammar } from '../../grammar/grammar';
import { leftRecursiveGroups } from '../../grammar/transform/left-recursion';
import { productionsOf } from '../../grammar/transform/productions';
import type { Transformation } from '../../grammar/transform/transform';
import type { Method } from '../../tables/method';
import {
  buildPredictiveTable,
  canBegin,
  predict,
  predictiveTable,
  type PredictiveConflict,
} from '../../tables/predictive';
import { relationsOf } from '../../tables/relations';

const leftRecursiveNames = cached((grammar: Grammar): string[] =>
  leftRecursiveGroups(productionsOf(grammar)).flat(),
);

export function entryReason(grammar: Grammar, rule: RuleId, token: SymbolId): string {
  const { lhs, rhs } = grammar.rules[rule];
  const name = nameOf(grammar, token);
  return canBegin(grammar, rule, token)
    ? `${name} is in FIRST(${namesOf(grammar, rhs).join(' ')})`
    : `rule ${rule} can vanish, and ${name} is in FOLLOW(${nameOf(grammar, lhs)})`;
}

export function conflictCause(
  grammar: Grammar,
  { nonterminal, token, rules }: PredictiveConflict,
): { kind: string; sentence: string; remedy?: Transformation } {
  const name = nameOf(grammar, nonterminal);
  const beginning = rules.filter((rule) => canBegin(grammar, rule, token));
  const kind =
    beginning.length > 1 ? 'FIRST/FIRST' : beginning.length === 1 ? 'FIRST/FOLLOW' : 'FOLLOW/FOLLOW';
  if (leftRecursiveNames(grammar).includes(name))
    return {
      kind,
      sentence: `${name} is left-recursive, so its alternatives begin alike.`,
      remedy: 'left-recursion',
    };
  if (new Set(beginning.map((rule) => grammar.rules[rule].rhs[0])).size < beginning.length)
    return { kind, sentence: 'The alternatives have a common prefix.', remedy: 'left-factor' };
  const sentence =
    kind === 'FIRST/FIRST'
      ? 'Different symbols can begin with the same token.'
      : `${name} can be empty, and the token can follow it too.`;
  return { kind, sentence };
}

/** Why a cell of the LL(1) table holds what it holds. */
export function predictionReason(grammar: Grammar, nonterminal: SymbolId, token: SymbolId): string {
  const rules = predictiveTable(grammar).cells.get(nonterminal)?.get(token) ?? [];
  const [name, ahead] = namesOf(grammar, [nonterminal, token]);
  if (rules.length === 0)
    return `M[${name}, ${ahead}] is empty: no alternative of ${name} can begin with ${ahead}, or vanish before it.`;
  if (rules.length === 1)
    return `M[${name}, ${ahead}] has rule ${rules[0]}: ${entryReason(grammar, rules[0], token)}.`;
  const { kind, sentence, remedy } = conflictCause(grammar, { nonterminal, token, rules });
  const advice = remedy ? ` The transformation ${remedy} removes that.` : '';
  return `${kind} conflict between rules ${list(rules.map(String), 'and')}; ${predict(grammar, nonterminal, token)} is taken. ${sentence}${advice}`;
}

/** What stands in the way of a method that is not LR. */
export function* reviewForMethod(grammar: Grammar, method: Method): Task<Diagnostic[]> {
  const reporter = new Reporter(grammar.source);
  if (method === 'operator') {
    const clashes = [...relationsOf(grammar)].flatMap(([left, row]) =>
      [...row].flatMap(([right, { isConflict }]) =>
        isConflict ? namesOf(grammar, [left, right]).join(' before ') : [],
      ),
    );
    if (clashes.length > 0)
      reporter.warning(
        'conflicts',
        grammar.rules[0].span,
        `more than one precedence relation holds for ${list(clashes, 'and', 4)}`,
      );
  } else if (method !== 'backtrack') {
    const { conflicts } = yield* buildPredictiveTable(grammar);
    for (const [first, ...others] of groupBy(conflicts, ({ rules }) => rules.join()).values()) {
      const message = `${nameOf(grammar, first.nonterminal)} is not LL(1) on ${list(
        [first, ...others].map(({ token }) => nameOf(grammar, token)),
        'or',
        5,
      )}`;
      reporter.warning(
        'conflicts',
        grammar.rules[first.rules[1]].span,
        message,
        predictionReason(grammar, first.nonterminal, first.token),
      );
      yield 'explaining the LL(1) conflicts';
    }
  }
  return reporter.diagnostics;
}
