import { expect, it } from 'vitest';
import { finish } from '../../src/base/task';
import { traceJson } from '../../src/export/json/run';
import { moves, outcome, parsed, session } from '../support/product';

it.each([
  ['ding dong ding dell', 's2 s6 r3 error s8 quiet discard pop s8 s11 r5 r1 s7 accept', 'recovered'],
  ['ding', 's2 error pop s1 quiet abort', 'aborted'],
  ['ding dell', 's2 error pop s1 s5 r2 s7 accept', 'recovered'],
])('recovers from "%s" as yacc does', (text, expected, end) => {
  const run = session('rhyme', text);
  expect([moves(run), outcome(run)]).toEqual([expected, end]);
});

it('keeps quiet about an error within three tokens of the last', () => {
  const { errors } = parsed(traceJson(session('resync', 'a b; c d; e = 1; 2;')));
  expect(errors.map(({ column }) => column)).toEqual([3, 18]);
});

it('gives the rightmost derivation', () => {
  expect(parsed(traceJson(session('expr', 'id*id+id'))).derivation).toEqual([1, 4, 6, 2, 3, 6, 4, 6]);
});

it('reports a recovery that never ends, and a stack that grows for ever', () => {
  expect(outcome(session('spin', 'GO ; STRAY'))).toBe('loops');
  expect(outcome(session("%start s\n%%\ne: ; s: e s 'b' | ;", 'b'))).toBe('loops');
});

it('does not take the end mark for the token that was discarded before it', () => {
  expect(outcome(session("%%\ns: error 'a' 'a' t; t: error 'b' 'c';", 'c a a c c c'))).toBe('aborted');
});

it('reaches any step of a deep parse, in either direction', () => {
  const depth = 20_000;
  const { timeline } = session('expr', `${'('.repeat(depth)}id${')'.repeat(depth)}`);
  const length = finish(timeline.reach());
  expect(timeline.configuration(length).outcome).toBe('accepted');
  expect(timeline.configuration(depth).stack.depth).toBe(depth);
});
