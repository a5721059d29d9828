import { expect, it } from 'vitest';
import { nameOf } from '../../src/grammar/grammar';
import { readWords } from '../../src/lexer/words';
import { loaded } from '../support/product';

it.each([
  ['rhyme', 'ding DELL', 'DING DELL'],
  ['expr', 'id*(x+y) $', 'id * ( id + id )'],
  ['anbn', 'aabb', 'a a b b'],
  ['centered', '10201', '1 0 2 0 1'],
  ['resync', "ID '=' NUM; x=1.5", "ID '=' NUM ';' ID '=' NUM"],
  ['statements', 'if iffy "else"', '"if" ID "else"'],
  ['json', '["a b", null]', `'[' STRING ',' "null" ']'`],
  ['rhyme', 'ding\ndang', 'DING $undefined'],
  ["%token SELECT_SYM IDENT\n%%\ns: SELECT_SYM IDENT '\\n';", 'select t\r\n', "SELECT_SYM IDENT '\\n'"],
  ['S -> $ a', '$ a $', "'$' a '$'"],
])('in %j, reads %j as %s', (name, text, expected) => {
  const { grammar } = loaded(name);
  expect(
    readWords(grammar, text)
      .map(({ symbol }) => nameOf(grammar, symbol))
      .join(' '),
  ).toBe(expected);
});
