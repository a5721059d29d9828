/** A seeded source of choices (Park and Miller's generator). */
export function random(seed) {
  let state = (seed * 7919 + 104729) % 2147483647;
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  next();
  const below = (limit) => Math.floor(next() * limit);
  return {
    below,
    chance: (share) => next() < share,
    pick: (values) => values[below(values.length)],
    some: (least, most, make) => Array.from({ length: least + below(most - least + 1) }, (_, i) => make(i)),
  };
}

export const TOKENS = ['A', 'B', 'C', 'D'];
const ACTIONS = [
  '{ yyerrok; }',
  '{ yyclearin; }',
  '{ YYERROR; }',
  '{ yyerrok; yyclearin; }',
  '{ YYABORT; }',
  '{ YYACCEPT; }',
];

/** A small yacc grammar in which every nonterminal is useful. */
export function randomGrammar(seed, { recovery = false, precedence = true } = {}) {
  const { pick, some, chance } = random(seed);
  const names = some(2, 4, (i) => `n${i}`);
  const ranked = TOKENS.filter(() => precedence && chance(0.5));
  const symbol = () => (recovery && chance(0.12) ? 'error' : chance(0.6) ? pick(TOKENS) : pick(names));
  const alternative = () =>
    [
      ...some(0, 3, symbol),
      ...(ranked.length > 0 && chance(0.1) ? [`%prec ${pick(ranked)}`] : []),
      ...(recovery && chance(0.2) ? [pick(ACTIONS)] : []),
    ].join(' ');
  const rules = names.map(
    (name, i) =>
      `${name}: ${[`${pick(TOKENS)} ${names[i + 1] ?? ''}`, ...some(1, 3, alternative)].join(' | ')};`,
  );
  return [
    `%token ${TOKENS.join(' ')}`,
    ...ranked.map((token) => `${pick(['%left', '%right', '%nonassoc', '%precedence'])} ${token}`),
    '%%',
    ...(recovery ? ['list: %empty | list n0 | list error D;'] : []),
    ...rules,
    '',
  ].join('\n');
}

export const seeds = (count) => Array.from({ length: count }, (_, i) => i + 1);
