import { END, UNDEFINED, isTerminal } from '../src/grammar/grammar';
import { shortestCost, shortestString } from '../src/grammar/shortest';

/** A random sentence of about `size` tokens. Each rule shares out what is left among its nonterminals. */
export function randomSentence(grammar, { pick, below }, size) {
  const isTypable = (rule) => grammar.rules[rule].rhs.every((symbol) => symbol === END || symbol > UNDEFINED);
  const tokens = [];
  for (let pending = [[grammar.rules[0].rhs[0], size, 0]], next; (next = pending.pop());) {
    const [symbol, room, depth] = next;
    const rules = grammar.rulesOf[symbol].filter(
      (rule) => isTypable(rule) && shortestCost(grammar, grammar.rules[rule].rhs) <= room,
    );
    const growing = rules.filter((rule) =>
      grammar.rules[rule].rhs.some((each) => !isTerminal(grammar, each)),
    );
    if (rules.length === 0 || depth > 60) {
      tokens.push(...shortestString(grammar, [symbol]));
      continue;
    }
    const { rhs } = grammar.rules[pick(room > 4 && growing.length > 0 ? growing : rules)];
    const weights = rhs.map((each) => (isTerminal(grammar, each) ? 0 : 1 + below(4)));
    const spare = (room - shortestCost(grammar, rhs)) / (weights.reduce((a, b) => a + b, 0) || 1);
    pending.push(
      ...rhs
        .map((each, i) => [each, shortestCost(grammar, [each]) + spare * weights[i], depth + 1])
        .reverse(),
    );
  }
  return tokens.filter((token) => token !== END);
}
