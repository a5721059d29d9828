import { range } from '../base/collections';
import type { Diagnostic } from '../base/diagnostic';
import type { StateId } from '../base/ids';
import type { Loaded } from '../debugger/loading';
import type { Run } from '../debugger/session';
import { END, nameOf, namesOf, type Grammar } from '../grammar/grammar';
import { closure, itemsOf } from '../grammar/items';
import { inListedOrder } from '../grammar/spelling';
import { members } from '../base/bitset';
import { startOf, tokensFrom } from '../lexer/edits';
import type { Input, Token } from '../lexer/token';
import { writtenSoFar, type Configuration, type Step } from '../machines/configuration';
import { Derivation } from '../machines/tree';
import { actionCode, isSameAction } from '../tables/action';
import { mergesOf } from '../tables/merges';
import { countConflicts, type Cell, type ParseTable } from '../tables/table';
import { printed } from '../c/runtime/memory';
import { doubtPlace, doubtSentence, doubtsAt } from '../explain/doubts';
import { finish } from '../base/task';
import { DIAGNOSED_ERRORS, errorSteps, reportOn, type ErrorReport } from '../debugger/error-report';
import type { Suite } from '../debugger/suite';
import { blamedLine } from '../explain/failure/diagnosis';
import type { Setup } from '../machines/setup';
import { bisonExpects } from '../machines/message';
import { postfixOf } from '../machines/classroom/operator';
import { isLr, isTopDown } from '../tables/method';
import { predictiveJson, relationsJson } from './course';

/** The fields of docs/commands.md. A list that can be very long is a generator, and is written as it is made. */
export type Json = string | number | boolean | null | undefined | Iterable<Json> | JsonObject | (() => Json);
export interface JsonObject {
  readonly [field: string]: Json;
}

function* each<T>(values: Iterable<T>, convert: (value: T) => Json): Generator<Json> {
  for (const value of values) yield convert(value);
}

export function diagnosticJson({ severity, code, message, notes, source, span }: Diagnostic): Json {
  return { severity, code, message, file: source.name, ...source.position(span.start), notes };
}

export function checkJson({ grammar, method, table, diagnostics }: Loaded): JsonObject {
  if (!isLr(method))
    return { method, rules: grammar.rules.length, diagnostics: diagnostics.map(diagnosticJson) };
  return {
    method,
    rules: grammar.rules.length,
    states: table.size,
    conflictCounts: { ...countConflicts(table.conflicts) },
    diagnostics: diagnostics.map(diagnosticJson),
  };
}

function rulesJson(grammar: Grammar): Json {
  return grammar.rules.map(({ lhs, rhs }) => ({ lhs: nameOf(grammar, lhs), rhs: namesOf(grammar, rhs) }));
}

function stateJson(table: ParseTable, state: StateId): JsonObject {
  const { grammar } = table;
  const { rule, dot } = itemsOf(grammar);
  const { actions, fallback } = table.row(state);
  // The lookaheads are all that tells canonical states apart, so there the default hides none of them.
  const explicit = [...actions]
    .filter(([, action]) => table.method === 'clr' || !isSameAction(action, fallback))
    .sort(([a], [b]) => a - b);
  return {
    kernel: table.automaton.core(state).kernel.map((item) => [rule[item], dot[item]]),
    actions: Object.fromEntries(
      explicit.map(([token, action]) => [nameOf(grammar, token), actionCode(action)]),
    ),
    default: fallback ? actionCode(fallback) : null,
    gotos: Object.fromEntries(
      table.gotos(state).map(([symbol, target]) => [nameOf(grammar, symbol), target]),
    ),
    merges: mergesOf(table)?.[state],
  };
}

export function cellJson(table: ParseTable, cell: Cell): JsonObject {
  const { state, contest } = cell;
  return {
    state,
    token: nameOf(table.grammar, contest.token),
    actions: table.standing(cell).map((action) => actionCode(action)),
    chosen: actionCode(table.action(state, contest.token) ?? { kind: 'error' }),
  };
}

export function tableJson({ method, grammar, table }: Loaded): JsonObject {
  if (!isLr(method))
    return {
      method,
      rules: rulesJson(grammar),
      ...(method === 'operator' ? relationsJson : predictiveJson)(grammar),
    };
  return {
    method: table.method,
    convention: table.grammar.convention,
    rules: rulesJson(table.grammar),
    states: each(range(table.size), (state) => stateJson(table, state)),
    conflicts: each(table.conflicts, (cell) => cellJson(table, cell)),
    conflictCounts: { ...countConflicts(table.conflicts) },
  };
}

export function statesJson(table: ParseTable, states: readonly StateId[]): JsonObject {
  const { grammar, lookaheads } = table;
  const { rule, dot } = itemsOf(grammar);
  const itemsJson = (state: StateId): Json =>
    closure(grammar, table.automaton.core(state).kernel).map((item) => {
      const tokens = lookaheads.ofItem?.(state, item);
      return {
        rule: rule[item],
        dot: dot[item],
        lookaheads: tokens && namesOf(grammar, inListedOrder(grammar, members(tokens))),
      };
    });
  return {
    method: table.method,
    convention: grammar.convention,
    rules: rulesJson(grammar),
    states: each(states, (state) => ({ state, ...stateJson(table, state), items: itemsJson(state) })),
  };
}

export function tokensJson(grammar: Grammar, input: Input): JsonObject {
  const { source } = input;
  function* tokens(): Generator<Json> {
    for (const { symbol, text, span } of tokensFrom(startOf(input))) {
      if (symbol !== END) yield { name: nameOf(grammar, symbol), text, ...source.position(span.start) };
    }
  }
  return { tokens: tokens() };
}

function errorJson(
  { table, input: { source } }: Setup,
  { step, error, recovery, diagnosis }: ErrorReport,
): Json {
  const { grammar } = table;
  const { token, state, expected } = error;
  const blame = diagnosis?.blame;
  const tokenJson = ({ symbol, span }: Token): JsonObject => ({
    token: nameOf(grammar, symbol),
    ...source.position(span.start),
  });
  return {
    ...tokenJson(token),
    step: error.step,
    state,
    expected: namesOf(grammar, expected),
    bisonExpected: step.expected ? undefined : namesOf(grammar, bisonExpects(table, step.before.stack)),
    blame: blame
      ? {
          cause: blame.cause,
          step: blame.step,
          grammarLine: blamedLine(grammar, blame),
          since: blame.cause === 'input' ? blame.since : undefined,
          guessed: blame.cause === 'input' && blame.guessed ? tokenJson(blame.guessed) : undefined,
        }
      : null,
    repairs: (diagnosis?.repairs ?? []).map((repair) =>
      repair.map((edit) => ({ kind: edit.kind, token: nameOf(grammar, edit.token) })),
    ),
    diagnosis: !diagnosis ? 'left out' : blame && diagnosis.repairs ? 'complete' : 'gave up',
    recovery: {
      rule: recovery.rule ?? null,
      popped: namesOf(grammar, recovery.popped),
      discarded: recovery.discarded.map(tokenJson),
      quiet: recovery.quiet.map(tokenJson),
    },
  };
}

export function suiteJson({ results, neverReduced }: Suite): JsonObject {
  return {
    results: results.map(({ firstError, ...result }) => ({
      ...result,
      firstError: firstError ? { ...firstError } : null,
    })),
    neverReduced,
  };
}

export function traceJson(run: Run, diagnosed = DIAGNOSED_ERRORS): JsonObject {
  const { setup, timeline } = run;
  const { grammar } = setup.table;
  const end = (): Configuration => timeline.configuration(timeline.length ?? 0);
  const derivation = new Derivation();
  const stepJson = (step: Step): Json => {
    const { kind, after, symbol, rule } = step;
    if (!isTopDown(setup.method)) derivation.add(step);
    const assumed = doubtsAt(step).map(({ doubt }) => `${doubtPlace(doubt)}: ${doubtSentence(doubt)}`);
    const token = symbol === undefined || kind === 'pop' ? undefined : nameOf(grammar, symbol);
    return {
      kind,
      state: after.stack.state,
      resync: after.resync,
      token,
      rule,
      reported: step.reported,
      assumed: assumed.length > 0 ? assumed : undefined,
    };
  };
  return {
    steps: each(timeline, stepJson),
    outcome: () => end().outcome,
    errors: () =>
      each(errorSteps(run).entries(), ([rank, index]) =>
        errorJson(setup, finish(reportOn(run, index, rank < diagnosed))),
      ),
    derivation: () =>
      isTopDown(setup.method)
        ? writtenSoFar(end().written).flatMap(({ rule }) => rule ?? [])
        : derivation.rightmost,
    ...(setup.method === 'operator'
      ? { postfix: () => postfixOf(end()).postfix, value: () => postfixOf(end()).value }
      : {}),
    output: () => printed(end().place.world.output, 'stdout'),
    cutOff: setup.input.script && setup.input.script.cutOffAt !== undefined,
  };
}
