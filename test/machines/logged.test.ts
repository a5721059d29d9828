import { expect, it } from 'vitest';
import { traceJson } from '../../src/export/json/run';
import { bisonParser } from '../support/bison';
import { moves, outcome, parsed, session } from '../support/product';
import { TOKENS, random, randomGrammar, seeds } from '../support/random';
import { describeWith } from '../support/reference';

const fromLog = (grammar, log) => session(grammar, log, { reading: 'log' });
const GRAMMAR =
  '%token A B C D\n%%\nlist: | list item;\nitem: A B { if (getenv("PATH")) YYERROR; } | C | error D { if (getenv("PATH")) yyerrok; };\n';

describeWith(['bison', 'gcc'], "a compiled parser's debug log", () => {
  it.each(seeds(12))('is followed step for step, for seed %i', (seed) => {
    const grammar = randomGrammar(seed, { recovery: true });
    const parse = bisonParser(grammar);
    const { some, pick } = random(seed);
    for (let i = 0; i < 8; i++) {
      const tokens = some(0, 12, () => pick(TOKENS));
      expect(moves(fromLog(grammar, parse(tokens).log)), `${grammar}on ${tokens}`).toBe(
        moves(session(grammar, tokens.join(' '))),
      );
    }
  });

  it('shows what conditions in the actions decided', () => {
    const { log } = bisonParser(GRAMMAR)([...'ABDBD']);
    const certain = GRAMMAR.replaceAll('if (getenv("PATH"))', '');
    expect(moves(fromLog(GRAMMAR, log))).toBe(moves(session(certain, 'A B D B D')));
  });

  it('may be cut off anywhere, or have other output and other parses in it', () => {
    const parse = bisonParser(GRAMMAR);
    const { log } = parse([...'CBDC']);
    const whole = moves(fromLog(GRAMMAR, log));
    for (let end = 20; end < log.length; end += 7)
      expect(whole).toContain(moves(fromLog(GRAMMAR, log.slice(0, end))).replace(/ ?abort$/, ''));
    expect(parsed(traceJson(fromLog(GRAMMAR, log.slice(0, 300)))).cutOff).toBe(true);
    expect(
      outcome(
        fromLog(
          GRAMMAR,
          parse(['C']).log + log.replaceAll('\nShifting', '\nhello Shifting') + parse(['C']).log,
        ),
      ),
    ).toBe('recovered');
  });

  it('is refused at the line that does not fit', () => {
    const { log } = bisonParser(GRAMMAR)(['C']);
    const refusal = {
      diagnostics: [
        expect.objectContaining({
          message: expect.stringMatching(/the log has .*, where this grammar's parser has/),
        }),
      ],
    };
    expect(() => fromLog(GRAMMAR.replace('| C |', '| B C |'), log)).toThrow(expect.objectContaining(refusal));
  });
});
