import { WORD, contains } from './character-set';
import { buildNfa, type Match, type Matcher, type NfaState, type Peek } from './nfa';
import { isActive, type Specification } from './specification';

function holds({ test, ahead }: NfaState, peek: Peek, at: number): boolean {
  if (ahead) return (matchFrom(ahead.start, peek, at) === undefined) === ahead.isNegated;
  if (test === '^' || test === '$') return test === '^' ? at === 0 : Number.isNaN(peek(at));
  // Jison matches against the rest of the input alone, so nothing comes before the first character.
  return !test || ((at > 0 && contains(WORD, peek(at - 1))) !== contains(WORD, peek(at))) === (test === 'b');
}

/** Where a JavaScript pattern would end. It backtracks, but never tries a state twice at one place, so it cannot blow up. */
function matchFrom(first: NfaState, peek: Peek, start: number): number | undefined {
  let tried: Set<number> | undefined;
  const pending: [NfaState, number][] = [[first, start]];
  for (let next; (next = pending.pop());) {
    const [state, at] = next;
    if (state.accepts !== undefined) return at;
    if (state.targets.length > 1 && (tried ??= new Set()).size === tried.add(at * 2 ** 21 + state.id).size)
      continue;
    if (state.set ? !contains(state.set, peek(at)) : !holds(state, peek, at)) continue;
    for (let i = state.targets.length - 1; i >= 0; i--)
      pending.push([state.targets[i], state.set ? at + 1 : at]);
  }
  return undefined;
}

/** Jison's rule: the first that matches at all, or with `%options flex` the longest. */
export class FirstMatcher implements Matcher {
  private readonly firsts: (NfaState | undefined)[];

  constructor(private readonly specification: Specification) {
    this.firsts = buildNfa(specification);
  }

  match(peek: Peek, mode: number, _: boolean, rejected: number): Match | undefined {
    const { specification } = this;
    const wantsLongest = specification.options.has('flex');
    const matches: Match[] = [];
    for (const [rule, first] of this.firsts.entries()) {
      const length =
        first && isActive(specification, specification.rules[rule], mode)
          ? matchFrom(first, peek, 0)
          : undefined;
      if (length !== undefined && matches.push({ rule, length }) > rejected && !wantsLongest) break;
    }
    return (wantsLongest ? matches.sort((a, b) => b.length - a.length) : matches).at(rejected);
  }
}
