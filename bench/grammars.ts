const numbered = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** Shaped like SQL: many statements, many keywords that may also be names, and one ambiguous expression rule. */
export function queryLanguage(statements) {
  const keywords = numbered(statements, (i) => `K${i}`);
  const operators = numbered(20, (i) => `OP${i}`);
  const clause = (i) =>
    `clause${i}: ${keywords[i]} name | ${keywords[(i * 7) % statements]} '=' expr | '(' exprs ')' ${keywords[(i * 3) % statements]};`;
  return [
    `%token ID NUM ${keywords.join(' ')} ${numbered(statements, (i) => `S${i}`).join(' ')}`,
    ...operators.map((operator) => `%left ${operator}`),
    '%%',
    "script: statement | script ';' statement;",
    `statement: ${numbered(statements, (i) => `S${i} name ':' clause${i} | S${i} name ':' clause${i} ',' clause${(i + 1) % statements}`).join('\n  | ')};`,
    ...numbered(statements, clause),
    `name: ID | keyword;\nkeyword: ${keywords.join(' | ')};`,
    "exprs: expr | exprs ',' expr;",
    `expr: name | NUM | name '(' exprs ')' | '(' expr ')' | ${operators.map((operator) => `expr ${operator} expr`).join(' | ')};`,
    '',
  ].join('\n');
}
