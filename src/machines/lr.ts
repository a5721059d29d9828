import { cached, required } from '../base/collections';
import { NONE, type RuleId, type StateId, type SymbolId } from '../base/ids';
import { controlOf, type Control } from '../c/control';
import { END, ERROR, UNDEFINED, type Grammar } from '../grammar/grammar';
import { readEdited, startOf, tokensFrom, type Edits } from '../lexer/edits';
import type { Input, Token } from '../lexer/token';
import type { ParseTable } from '../tables/table';
import type { Configuration, Fork, Frame, Step } from './configuration';
import { dueMark, hasLooped } from './loops';
import { Timeline, type Machine } from './timeline';
import type { Answers } from '../c/runtime/doubts';
import type { Halt } from '../c/runtime/memory';
import { unknown } from '../c/values';
import { hasActions, reportError, runAction, tokenValue, type Effect } from './actions';
import { bisonMessage, usesLac } from './message';
import { feed } from './recognizer';
import type { Contest } from '../tables/contest';

export const RECOVERIES = ['yacc', 'none'] as const;
export type Recovery = (typeof RECOVERIES)[number];

/** After an error, this many tokens must be shifted before the next one is reported. */
export const RESYNC_TOKENS = 3;

const CUT_OFF: Halt = { outcome: 'aborted', reason: 'The log ends here, before the parse does.' };

/** Everything that decides a run. */
export interface Setup {
  readonly table: ParseTable;
  readonly input: Input;
  readonly recovery: Recovery;
  readonly edits: Edits;
  /** By step. */
  readonly forks: ReadonlyMap<number, Fork>;
  /** By step: the paths that its action is to take where it hangs on an unknown. */
  readonly answers: ReadonlyMap<number, Answers>;
}

export type LrTimeline = Timeline<Configuration, Step>;

type Draft = { -readonly [Key in keyof Configuration]: Configuration[Key] };
type Move = Omit<Step, 'before' | 'after' | 'lookahead' | 'contest'>;

const controlsOf = cached<Grammar, Control[]>(() => []);

/** What a rule's action does to the parser, judged by its text alone. */
export function writtenControl(grammar: Grammar, rule: RuleId): Control {
  const action = grammar.rules.at(rule)?.action;
  return (controlsOf(grammar)[rule] ??= controlOf(action ? grammar.source.slice(action) : ''));
}

/** An LR parser whose every step is that of Bison's `yacc.c`. */
export class LrMachine implements Machine<Configuration, Step> {
  readonly start: Configuration;

  constructor(readonly setup: Setup) {
    const stack = {
      state: 0,
      symbol: NONE,
      below: undefined,
      depth: 0,
      step: NONE,
      rule: undefined,
      token: undefined,
      value: undefined,
      location: undefined,
    };
    this.start = {
      index: 0,
      stack,
      place: startOf(setup.input),
      lookahead: undefined,
      consumedAt: undefined,
      isVetted: false,
      resync: 0,
      phase: 'parse',
      anchor: stack,
      reports: undefined,
      shiftedError: false,
      outcome: undefined,
      idle: 0,
      floor: 0,
      mark: undefined,
    };
  }

  step(before: Configuration): Step | undefined {
    if (before.outcome) return undefined;
    const next: Draft = { ...before };
    const { input, edits, forks } = this.setup;
    if (input.script?.cutOffAt === before.index && edits.size + forks.size === 0)
      next.place = { ...next.place, world: { ...next.place.world, halt: CUT_OFF } };
    const contest = next.phase === 'parse' ? this.readLookahead(next) : undefined;
    const { lookahead } = next;
    const { kind, symbol, rule, macros, doubts, reported, forked } = this.move(next);
    next.index++;
    this.watch(
      next,
      forked === true || next.place.cursor !== before.place.cursor || next.place.slot !== before.place.slot,
    );
    return { kind, before, after: next, lookahead, contest, symbol, rule, macros, doubts, reported, forked };
  }

  /**
   * Calls the lexer where yacc would, and returns the cell's contest if it has one. A state whose contests
   * all went to its default reads nothing, so the token is only peeked at, unless a fork needs it.
   */
  private readLookahead(next: Draft): Contest | undefined {
    const { table, edits, forks } = this.setup;
    const { readsLookahead, contests } = table.row(next.stack.state);
    if (!next.lookahead && (readsLookahead || contests.size > 0)) {
      const { token, rest } = readEdited(next.place, edits);
      if (!readsLookahead && forks.get(next.index)?.token !== token.symbol) return contests.get(token.symbol);
      [next.lookahead, next.place, next.isVetted] = [token, rest, false];
    }
    return next.lookahead && next.lookahead.symbol !== ERROR
      ? contests.get(next.lookahead.symbol)
      : undefined;
  }

  private watch(next: Draft, progressed: boolean): void {
    next.idle = progressed ? 0 : next.idle + 1;
    if (progressed) next.mark = undefined;
    if (!next.outcome && hasLooped(next)) next.outcome = 'loops';
    const mark = next.outcome ? undefined : dueMark(next);
    if (mark) [next.mark, next.floor] = [mark, next.stack.depth];
  }

  private move(next: Draft): Move {
    const { halt } = next.place.world;
    if (halt) {
      next.outcome = halt.outcome === 'accepted' && next.reports ? 'recovered' : halt.outcome;
      return { kind: halt.outcome === 'accepted' ? 'accept' : 'abort' };
    }
    switch (next.phase) {
      case 'parse':
        return this.consultTable(next);
      case 'discard':
        return this.discard(next);
      case 'unwind':
        return this.unwind(next);
      default:
        return this.end(next, next.phase);
    }
  }

  private consultTable(next: Draft): Move {
    const { table, forks, input } = this.setup;
    const { lookahead } = next;
    const { state } = next.stack;
    if (lookahead?.symbol === ERROR) {
      // The lexer has reported an error itself, so the parser goes straight to recovery.
      next.lookahead = { ...lookahead, symbol: UNDEFINED };
      this.beginRecovery(next, 'unwind');
      return { kind: 'error', symbol: ERROR, reported: false };
    }
    const fork = forks.get(next.index);
    const forked = fork?.state === state && fork.token === lookahead?.symbol;
    const action = forked
      ? fork.action
      : lookahead
        ? table.action(state, lookahead.symbol)
        : table.row(state).fallback;
    if (action?.kind === 'accept') return this.end(next, 'accept');
    if (action?.kind === 'reduce' && (forked || this.passesLac(next)))
      return { ...this.reduce(next, action.rule), forked };
    if (action?.kind === 'shift' && lookahead) {
      const value =
        hasActions(table.grammar) && !input.script
          ? tokenValue(input.environment(), lookahead)
          : lookahead.value;
      this.push(next, action.state, lookahead.symbol, {
        token: lookahead,
        value,
        location: lookahead.location,
      });
      next.anchor = next.stack;
      next.consumedAt = lookahead.span.start;
      next.lookahead = undefined;
      next.resync = Math.max(0, next.resync - 1);
      return { kind: 'shift', symbol: lookahead.symbol, forked };
    }
    const reported = next.resync === 0;
    if (reported)
      next.reports = { step: next.index, count: (next.reports?.count ?? 0) + 1, earlier: next.reports };
    if (reported && table.grammar.code.length > 0 && !input.script) {
      next.place = {
        ...next.place,
        world: reportError(input, next, () => bisonMessage(table, next.stack, lookahead?.symbol)),
      };
    }
    this.beginRecovery(next, next.resync === RESYNC_TOKENS && lookahead ? 'discard' : 'unwind');
    return { kind: 'error', symbol: lookahead?.symbol, reported, forked };
  }

  private push(
    next: Draft,
    state: StateId,
    symbol: SymbolId,
    { rule, token, value, location }: Partial<Frame>,
  ): void {
    next.stack = {
      state,
      symbol,
      below: next.stack,
      depth: next.stack.depth + 1,
      step: next.index,
      rule,
      token,
      value,
      location,
    };
  }

  private pop(next: Draft, frames: number): void {
    for (let i = 0; i < frames; i++) next.stack = required(next.stack.below, 'stack frame');
    next.floor = Math.min(next.floor, next.stack.depth);
  }

  /** With `parse.lac`, no reduction is made on a token that could not be shifted afterwards. */
  private passesLac(next: Draft): boolean {
    const { table } = this.setup;
    if (
      next.isVetted ||
      !next.lookahead ||
      !usesLac(table.grammar) ||
      !table.row(next.stack.state).readsLookahead
    )
      return true;
    return (next.isVetted = feed(table, next.stack, next.lookahead.symbol) !== undefined);
  }

  /** A log shows what an action did. Once the run has left the log, only the action's text can say. */
  private act(next: Draft, rule: RuleId): Effect {
    const {
      table: { grammar },
      input,
      answers,
    } = this.setup;
    const { world } = next.place;
    if (!input.script)
      return hasActions(grammar)
        ? runAction(grammar, input, next, rule, answers.get(next.index))
        : { world, macros: [] };
    const logged = input.script.reductions.get(next.index);
    if (logged?.rule !== rule) return { world, macros: writtenControl(grammar, rule).certain };
    return { world, macros: logged.macros, value: logged.value ? unknown(logged.value) : undefined };
  }

  private reduce(next: Draft, rule: RuleId): Move {
    const { grammar, automaton } = this.setup.table;
    const { lhs, rhs } = grammar.rules[rule];
    const { world, macros, doubts, value, location } = this.act(next, rule);
    if (world !== next.place.world) next.place = { ...next.place, world };
    this.pop(next, rhs.length);
    for (const macro of macros) {
      if (macro === 'yyerrok') next.resync = 0;
      else if (macro === 'yyclearin') next.lookahead = undefined;
      else if (macro === 'YYERROR') this.beginRecovery(next, 'unwind');
      else next.phase = macro === 'YYACCEPT' ? 'accept' : 'abort';
    }
    if (next.phase === 'parse')
      this.push(next, automaton.next(next.stack.state, lhs), lhs, { rule, value, location });
    return { kind: 'reduce', rule, macros, doubts };
  }

  private shiftOfError(state: StateId): StateId | undefined {
    const action = this.setup.table.row(state).actions.get(ERROR);
    return action?.kind === 'shift' ? action.state : undefined;
  }

  private beginRecovery(next: Draft, phase: 'discard' | 'unwind'): void {
    let recovers = this.setup.recovery !== 'none';
    if (recovers && this.setup.table.grammar.convention === 'textbook') {
      let frame: Frame | undefined = next.stack;
      while (frame && this.shiftOfError(frame.state) === undefined) frame = frame.below;
      recovers = frame !== undefined;
    }
    next.phase = recovers ? phase : 'abort';
    if (recovers) next.resync = RESYNC_TOKENS;
  }

  private discard(next: Draft): Move {
    const { symbol, span } = required(next.lookahead, 'lookahead');
    if (symbol === END) return this.end(next, 'abort');
    next.consumedAt = span.start;
    next.lookahead = undefined;
    next.phase = 'unwind';
    return { kind: 'discard', symbol };
  }

  private unwind(next: Draft): Move {
    const { state, symbol, below } = next.stack;
    const target = this.shiftOfError(state);
    if (target !== undefined) {
      this.push(next, target, ERROR, { location: next.lookahead?.location });
      next.isVetted = false;
      next.anchor = next.stack;
      next.phase = 'parse';
      next.shiftedError = true;
      return { kind: 'shift', symbol: ERROR };
    }
    if (!below) return this.end(next, 'abort');
    this.pop(next, 1);
    return { kind: 'pop', symbol };
  }

  private end(next: Draft, kind: 'accept' | 'abort'): Move {
    if (kind === 'abort') next.outcome = 'aborted';
    else next.outcome = next.reports || next.shiftedError ? 'recovered' : 'accepted';
    return { kind };
  }
}

export function freshSetup(table: ParseTable, input: Input, recovery: Recovery): Setup {
  return { table, input, recovery, edits: new Map(), forks: new Map(), answers: new Map() };
}

export function lrTimeline(setup: Setup): LrTimeline {
  return new Timeline(new LrMachine(setup));
}

/** The tokens that have been neither shifted nor discarded, up to and including the end mark. */
export function* remainingTokens({ edits }: Setup, { lookahead, place }: Configuration): Generator<Token> {
  if (lookahead) yield lookahead;
  if (lookahead?.symbol !== END) yield* tokensFrom(place, edits);
}

export function nextToken({ edits }: Setup, { lookahead, place }: Configuration): Token {
  return lookahead ?? readEdited(place, edits).token;
}
