import type { Task } from '../base/task';
import type { Grammar } from '../grammar/grammar';
import type { Construction } from './automaton';
import { canonicalConstruction } from './canonical';
import { ielrConstruction } from './ielr';
import { LalrLookaheads } from './lalr';
import { lr0Automaton, simpleConstruction } from './lr0';
import type { LrMethod } from './method';
import { survey } from './survey';
import { ParseTable } from './table';
import { limitOn } from '../base/limits';

function* construct(grammar: Grammar, method: LrMethod, maxStates: number): Task<Construction> {
  switch (method) {
    case 'lr0':
    case 'slr':
      return simpleConstruction(grammar, method);
    case 'lalr': {
      const automaton = lr0Automaton(grammar);
      yield 'computing LALR(1) lookaheads';
      return { automaton, lookaheads: new LalrLookaheads(automaton) };
    }
    case 'ielr':
      return yield* ielrConstruction(grammar);
    case 'clr':
      return yield* canonicalConstruction(grammar, maxStates);
  }
}

export function* buildTable(
  grammar: Grammar,
  method: LrMethod,
  maxStates = limitOn('states'),
): Task<ParseTable> {
  const [construction, findings] = yield* survey(yield* construct(grammar, method, maxStates));
  return new ParseTable(method, construction, findings);
}
