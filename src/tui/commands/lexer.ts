import { Refusal } from '../../base/diagnostic';
import { replaceFeed } from '../../debugger/changes';
import { isLog, lexerSource } from '../../debugger/feed';
import { pendingToken } from '../../debugger/session';
import { nameOf } from '../../grammar/grammar';
import { sourceLines } from '../../views/excerpt';
import { line, strong } from '../../views/text/line';
import type { Store } from '../store';

export function showOrigin(store: Store): void {
  const { origin, symbol, text, slot } = pendingToken(store.session);
  if (!origin)
    throw new Refusal(slot === undefined ? 'No lexer rule made this token.' : 'This token was injected.');
  const { source, rule, mode } = origin;
  const name = strong(nameOf(store.session.loaded.grammar, symbol));
  const rows = [
    line(name, text && ` for ${text.slice(0, 200)}`, `, in start condition ${mode}`),
    ...(rule ? sourceLines(source, rule, 7) : [line('No rule matches here.')]),
  ];
  store.update({
    menu: { title: source.name, entries: rows.map((label) => ({ label })), index: 0, isText: true },
  });
}

export function toggleLexer(store: Store): void {
  const { feed, loaded } = store.session;
  const lexer = lexerSource(loaded.grammar, feed);
  if (!lexer || isLog(feed)) throw new Refusal('There is no lexer. --lexer FILE names one.');
  const reading = feed.reading === 'lexer' ? 'words' : 'lexer';
  store.show(replaceFeed(store.session, { ...feed, reading }));
  store.say(
    reading === 'lexer' ? `The input is read by ${lexer.name}.` : 'The input is read as the names of tokens.',
  );
}
