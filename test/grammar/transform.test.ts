import { expect, it } from 'vitest';
import { leftRecursiveGroups } from '../../src/grammar/transform/left-recursion';
import { productionsOf } from '../../src/grammar/transform/productions';
import { stagesOf } from '../../src/grammar/transform/transform';
import { accepts } from '../../src/machines/recognizer';
import { writeGrammar } from '../../src/notation/write';
import { loaded } from '../support/product';
import { random, randomGrammar, seeds } from '../support/random';

/** Every sentence of at most so many tokens, each of which is one letter. */
function sentences(productions, most) {
  const found = new Map([...productions.keys()].map((name) => [name, new Set()]));
  const join = (heads, symbol) =>
    new Set(
      [...heads].flatMap((head) =>
        [...(found.get(symbol) ?? [symbol])]
          .map((tail) => head + tail)
          .filter(({ length }) => length <= most),
      ),
    );
  for (let size = -1; size !== (size = [...found.values()].reduce((total, set) => total + set.size, 0));) {
    for (const [name, alternatives] of productions)
      for (const each of alternatives)
        for (const text of each.reduce(join, new Set(['']))) found.get(name).add(text);
  }
  return [...[...found.values()][0]].sort();
}

/** By way of its text, so that this also shows that the result loads again. */
function transformed(grammar, transformation) {
  return loaded(writeGrammar(grammar, stagesOf(grammar, transformation).at(-1).productions, false));
}

it.each(seeds(40))('keeps the language of random grammar %i', (seed) => {
  const { grammar } = loaded(`${randomGrammar(seed, { precedence: false })}spare: A | n0 spare;`);
  const [unwound, factored, tidied] = ['left-recursion', 'left-factor', 'useless'].map((name) =>
    productionsOf(transformed(grammar, name).grammar),
  );
  for (const productions of [unwound, factored, tidied])
    expect(sentences(productions, 4)).toEqual(sentences(productionsOf(grammar), 4));
  expect(leftRecursiveGroups(unwound)).toEqual([]);
  for (const alternatives of factored.values())
    expect(new Set(alternatives.map(([first]) => first)).size).toBe(alternatives.length);
});

it.each(seeds(20))('layers random operators %i into just what their table accepts', (seed) => {
  const { pick } = random(seed);
  const declarations = ['p', 'q', 'r'].map((token) => `${pick(['%left', '%right', '%nonassoc'])} ${token}`);
  const shapes = ['p', 'q', 'r'].map((token) =>
    pick([`E ${token} E`, `E ${token} E`, `${token} E`, `E ${token}`]),
  );
  const { grammar, table } = loaded(`${declarations.join('\n')}\nE -> ${shapes.join(' | ')} | n\n`);
  const isAccepted = (text) =>
    accepts(
      table,
      [...text].map((letter) => grammar.symbols.findIndex(({ name }) => name === letter)),
    );
  const layered = transformed(grammar, 'precedence');
  expect(sentences(productionsOf(layered.grammar), 7)).toEqual(
    sentences(productionsOf(grammar), 7).filter(isAccepted),
  );
});

it.each(seeds(30))('expands random EBNF %i to the language of its regular expression', (seed) => {
  const { pick, below } = random(seed);
  const make = (depth) => {
    if (depth === 0)
      return pick([
        ['a', 'a'],
        ['b', 'b'],
      ]);
    const [[x, p], [y, q]] = [make(below(depth)), make(depth - 1)];
    return pick([
      [`${x} ${y}`, p + q],
      [`( ${x} | ${y} )`, `(${p}|${q})`],
      [`[ ${x} | ${y} ]`, `(${p}|${q})?`],
      [`{ ${x} | ${y} }`, `(${p}|${q})*`],
      [`( ${x} | ${y} )+`, `(${p}|${q})+`],
      [`( ${y} )* ${x}`, `(${q})*${p}`],
      [`( ${y} )?`, `(${q})?`],
    ]);
  };
  const [ebnf, pattern] = make(3);
  const strings = (length) =>
    length === 0 ? [''] : ['', ...strings(length - 1).flatMap((rest) => [`a${rest}`, `b${rest}`])];
  const { grammar } = transformed(loaded(`%ebnf\nS ::= ${ebnf}\n`).grammar, 'ebnf');
  expect(sentences(productionsOf(grammar), 4), ebnf).toEqual(
    strings(4)
      .filter((text) => new RegExp(`^(${pattern})$`).test(text))
      .sort(),
  );
});

it('gives the results of the textbooks', () => {
  const textOf = (name, transformation) =>
    transformed(loaded(name).grammar, transformation).grammar.source.text;
  expect(textOf('expr', 'left-recursion')).toBe(
    "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id\n",
  );
  expect(textOf('dangling-else', 'left-factor')).toBe("S -> i S S' | a\nS' -> e S | ε\n");
  expect(textOf('expr-precedence', 'precedence')).toBe(
    'E -> E + E1 | E1\nE1 -> E1 * E2 | E2\nE2 -> ( E ) | id\n',
  );
  expect(transformed(loaded('statements').grammar, 'precedence').table.conflicts).toEqual([]);
});

it.each([
  ['B -> { L }\nL -> x | L ; x', 4],
  ['E -> T { + T }\nT -> x', 5],
  ['E -> E * E | E+E | x', 4],
  ['list -> item+\nitem -> x', 5],
])('tells EBNF from tokens in %j', (text, rules) => {
  expect(loaded(text).grammar.rules).toHaveLength(rules);
});
