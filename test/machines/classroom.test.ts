import { expect, it } from 'vitest';
import { finish } from '../../src/base/task';
import { classify } from '../../src/explain/course/classify';
import { additionsOf } from '../../src/explain/course/rounds';
import { setsJson } from '../../src/export/json/course';
import { traceJson } from '../../src/export/json/run';
import { nameOf } from '../../src/grammar/grammar';
import { predictiveTable } from '../../src/tables/predictive';
import { loaded, outcome, parsed, session } from '../support/product';
import { random, randomGrammar, seeds } from '../support/random';

const trace = (grammar, text, choices) => parsed(traceJson(session(grammar, text, choices)));

it.each(['ll1', 'descent', 'backtrack'])(
  '%s gives the leftmost derivation, and the place of an error',
  (method) => {
    expect(trace('expr-ll', '0+1*0', { method }).derivation).toEqual([1, 4, 7, 6, 2, 4, 8, 5, 7, 6, 3]);
    expect(trace('expr-ll', '(0 1', { method }).errors).toMatchObject([
      { column: 4, expected: ['+', '*', ')'] },
    ]);
  },
);

it.each(['ll1', 'descent', 'backtrack'])('%s shows left recursion as a loop', (method) => {
  expect(outcome(session('expr', 'id + id', { method }))).toBe('loops');
});

it('backtracks through left recursion that is not the first alternative, until no input could pay for it', () => {
  const parse = (text) => outcome(session('E -> n | E + n', text, { method: 'backtrack' }));
  expect([parse('n+n+n+n+n+n'), parse('n+')]).toEqual(['accepted', 'loops']);
});

it('every method agrees with LALR on an LL(1) grammar', () => {
  const { some, pick } = random(1);
  expect(predictiveTable(loaded('expr-ll').grammar).conflicts).toEqual([]);
  for (let i = 0; i < 100; i++) {
    const text = some(1, 5, () => pick([...'0011+*()'])).join('');
    expect(
      new Set(
        ['lalr', 'll1', 'descent', 'backtrack'].map((method) =>
          outcome(session('expr-ll', text, { method })),
        ),
      ).size,
      text,
    ).toBe(1);
  }
});

it.each([
  ['infix', 'A * (B + C * D) + E', 'A B C D * + * E +', '((A * (B + (C * D))) + E)'],
  ['infix', '9 - 5 + 2', '9 5 - 2 +', '6'],
  ['expr', 'a + b * c', 'a b c * +', '(a + (b * c))'],
  [
    '%left -\n%left *\n%right NEG\nE -> E - E | E * E | - E %prec NEG | num',
    '- 2 * - 3 - 1',
    '2 - 3 - * 1 -',
    '5',
  ],
])('converts by the relations of %j: %s', (grammar, text, postfix, value) => {
  expect(trace(grammar, text, { method: 'operator' })).toMatchObject({ outcome: 'accepted', postfix, value });
});

it('finds a missing operand, which the relations alone let through', () => {
  expect(outcome(session('infix', '1 + * 2', { method: 'operator' }))).toBe('aborted');
});

it.each(['slr', 'll1'])('panic mode for %s ends on any input', (method) => {
  const { some, pick } = random(2);
  for (let i = 0; i < 100; i++) {
    const run = session('expr-ll', some(1, 8, () => pick([...'01+*()?'])).join(' '), {
      method,
      recovery: 'panic',
    });
    expect(outcome(run)).not.toBe('loops');
  }
  expect(trace('expr-ll', '0 + * 1', { method, recovery: 'panic' })).toMatchObject({
    outcome: 'recovered',
    errors: [{ column: 5 }],
  });
});

it.each(seeds(20))('the rounds of random grammar %i add up to its sets', (seed) => {
  const { grammar } = loaded(randomGrammar(seed));
  const { first, follow } = parsed(setsJson(grammar));
  const gathered = (set, name) =>
    additionsOf
      .now(grammar)
      .filter((each) => each.set === set && nameOf(grammar, each.symbol) === name)
      .flatMap(({ tokens }) => tokens.map((token) => nameOf(grammar, token)))
      .sort();
  for (const name of Object.keys(first))
    expect([gathered('FIRST', name), gathered('FOLLOW', name)]).toEqual([
      first[name].sort(),
      follow[name].sort(),
    ]);
});

it.each([
  ['pairs', 'll1 lr0 slr lalr clr'],
  ['expr', 'slr lalr clr'],
  ['pointer', 'lalr clr'],
  ['merge', 'clr'],
  ['expr-precedence', ''],
])('classifies %s', (name, members) => {
  expect(
    finish(classify(loaded(name).grammar))
      .filter(({ conflicts }) => conflicts === 0)
      .map(({ method }) => method)
      .join(' '),
  ).toBe(members);
});
