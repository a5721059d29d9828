import { expect, it } from 'vitest';
import { finish } from '../../src/base/task';
import { changeMethod, editTokens } from '../../src/debugger/changes';
import { pendingToken } from '../../src/debugger/session';
import { readWords } from '../../src/lexer/words';
import { moves, session } from '../support/product';

const edited = (from, position, remove, text) =>
  editTokens({ ...from, position }, 'it', remove, readWords(from.loaded.grammar, text));

it('parses an edited input as it would the same text typed out', () => {
  const start = session('rhyme', 'ding dong dell');
  expect(moves(edited(start, 2, false, 'ding'))).toBe(moves(session('rhyme', 'ding dong ding dell')));
  expect(moves(edited(start, 1, true, ''))).toBe(moves(session('rhyme', 'ding dell')));
  expect(moves(edited(edited(start, 1, true, 'dell dell'), 1, true, 'dong'))).toBe(
    moves(session('rhyme', 'ding dong dell dell')),
  );
});

it('falls back past the reductions that the old lookahead caused', () => {
  expect(edited(session('expr', 'id + id'), 4, true, '*').position).toBe(3);
});

it('edits far into a long input', () => {
  const text = 'id + '.repeat(400);
  const changed = edited(session('expr', `${text}id`), 1000, false, '* id');
  const at = pendingToken(changed).span.start;
  expect(moves(changed)).toBe(moves(session('expr', `${text.slice(0, at)} * id ${text.slice(at)}id`)));
});

it('keeps the place in the input when the method changes', () => {
  const changed = finish(changeMethod({ ...session('expr', 'id * id + id'), position: 4 }, 'clr'));
  expect([changed.loaded.table.size, pendingToken(changed).index]).toEqual([22, 2]);
});
