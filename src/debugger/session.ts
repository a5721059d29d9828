import type { Source } from '../base/source';
import type { Token } from '../lexer/token';
import { plainInput } from '../lexer/words';
import type { Configuration, Step } from '../machines/configuration';
import { lrTimeline, nextToken, type LrTimeline, type Recovery, type Setup } from '../machines/lr';
import type { Loaded } from './loading';
import type { GrammarFile } from './workspace';

/** The name of an input that came from no file. */
export const TYPED_INPUT = '<input>';

/** One input on its way through one table. */
export interface Run {
  readonly setup: Setup;
  readonly timeline: LrTimeline;
}

/** What the debugger is looking at. Every change makes a new one, which is what makes undoing exact. */
export interface Session extends Run {
  readonly loaded: Loaded;
  /** How many steps have been taken. */
  readonly position: number;
  /** Where edits of the grammar are written. Without one they live only here. */
  readonly file?: GrammarFile;
  /** The grammar has edits that are in no file. */
  readonly isUnsaved?: boolean;
  readonly undo?: { readonly what: string; readonly session: Session };
}

export function runOf(setup: Setup): Run {
  return { setup, timeline: lrTimeline(setup) };
}

export function openSession(loaded: Loaded, text: Source, recovery: Recovery = 'yacc'): Session {
  const input = plainInput(loaded.grammar, text);
  return {
    loaded,
    ...runOf({ table: loaded.table, input, recovery, edits: new Map(), forks: new Map() }),
    position: 0,
  };
}

export function configurationOf({ timeline, position }: Session): Configuration {
  return timeline.configuration(position);
}

/** What the parser does next; undefined at the end. */
export function nextStep({ timeline, position }: Session): Step | undefined {
  return timeline.step(position);
}

/** The first token that has been neither shifted nor discarded. */
export function pendingToken(session: Session): Token {
  return nextToken(session.setup, configurationOf(session));
}
