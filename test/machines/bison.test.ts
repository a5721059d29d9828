import { expect, it } from 'vitest';
import { nameOf } from '../../src/grammar/grammar';
import { bisonParser } from '../support/bison';
import { outcome, session } from '../support/product';
import { TOKENS, random, randomGrammar, seeds } from '../support/random';
import { describeWith } from '../support/reference';

const EVENT =
  /^(?:(Shifting|Error: popping|Error: discarding) \w+ ("[^"]*"|\S+)|Reducing stack by rule (\d+)|REPORT syntax)/gm;
const VERBS = { Shifting: 'shift', 'Error: popping': 'pop', 'Error: discarding': 'discard' };

const loggedEvents = (log) =>
  [...log.matchAll(EVENT)].map(([, verb, name, rule]) =>
    verb ? `${VERBS[verb]} ${name.replace('"end of file"', '$end')}` : rule ? `reduce ${rule}` : 'report',
  );

const ownEvents = ({ timeline, loaded }) =>
  [...timeline].flatMap(({ kind, symbol, rule, reported }) => {
    if (kind === 'error') return reported ? 'report' : [];
    return rule ? `reduce ${rule}` : symbol === undefined ? [] : `${kind} ${nameOf(loaded.grammar, symbol)}`;
  });

describeWith(['bison', 'gcc'], 'steps against a compiled Bison parser', () => {
  it.each(seeds(25))('agree, recovery included, for seed %i', (seed) => {
    const grammar = randomGrammar(seed, { recovery: true });
    const parse = bisonParser(grammar);
    const { some, pick } = random(seed);
    for (let i = 0; i < 12; i++) {
      const tokens = some(0, 14, () => pick(TOKENS));
      const [real, run] = [parse(tokens), session(grammar, tokens.join(' '))];
      const [events, where] = [ownEvents(run), `${grammar}on ${tokens.join(' ')}`];
      expect(outcome(run) === 'loops', where).toBe(real.endless);
      expect(events, where).toEqual(
        loggedEvents(real.log).slice(0, real.endless ? events.length : undefined),
      );
      expect(['accepted', 'recovered'].includes(outcome(run)), where).toBe(real.accepted);
    }
  });
});
