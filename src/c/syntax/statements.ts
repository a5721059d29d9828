import { readDeclaration, seesType } from './declarations';
import { readChoice, readExpression } from './expressions';
import { NOT_UNDERSTOOD, type Reader } from './reader';
import { NOTHING, type Condition, type Statement, type Traits } from './tree';

const STEERING =
  /^(?:yyerrok|yyclearin|YY(?:ERROR|ABORT|ACCEPT|NOMEM)|BEGIN|REJECT|yy(?:less|more|terminate)|yy_(?:push|pop)_state|unput|begin|(?:push|pop)State)$/;
const FAILING = /err(?!ok|no)|fail|fatal|abort|invalid|illegal|panic|^(?:exit|die|throw|YYNOMEM)$/i;

function traitsFrom(reader: Reader, start: number): Traits {
  const names = reader.tokens
    .slice(start, reader.at)
    .flatMap(({ kind, text }) => (kind === 'name' ? text : []));
  return {
    steers: names.some((name) => STEERING.test(name)),
    jumps: names.some((name) => ['break', 'continue', 'goto'].includes(name)),
    returns: names.includes('return'),
    fails: names.some((name) => FAILING.test(name)),
  };
}

/** Go and JavaScript end a statement with the line, and Bison adds a missing last semicolon. */
function endStatement(reader: Reader): void {
  if (!reader.accept(';') && !reader.sees('}') && reader.peek().gap !== '\n') throw NOT_UNDERSTOOD;
}

function readCondition(reader: Reader): Condition {
  reader.expect('(');
  const [from, { start }] = [reader.at, reader.peek()];
  const test = readExpression(reader);
  const text = reader.textFrom(from);
  reader.expect(')');
  return { test, text, start };
}

function readIf(reader: Reader): Statement {
  const condition = readCondition(reader);
  const branch = (isPresent: boolean): [Statement, Traits] => {
    const from = reader.at;
    return [isPresent ? readStatement(reader) : NOTHING, traitsFrom(reader, from)];
  };
  const [yes, no] = [branch(true), branch(reader.accept('else') !== undefined)];
  return { kind: 'if', condition, branches: [yes[0], no[0]], traits: [yes[1], no[1]] };
}

function readFor(reader: Reader): Statement {
  reader.expect('(');
  const first = readSimple(reader);
  const test = reader.sees(';') ? undefined : readExpression(reader);
  reader.expect(';');
  const update = reader.sees(')') ? undefined : readExpression(reader);
  reader.expect(')');
  return {
    kind: 'block',
    body: [first, { kind: 'loop', test, update, body: readStatement(reader), testsFirst: true }],
  };
}

function readDo(reader: Reader): Statement {
  const body = readStatement(reader);
  reader.expect('while');
  const { test } = readCondition(reader);
  reader.accept(';');
  return { kind: 'loop', test, body, testsFirst: false };
}

function readSwitch(reader: Reader): Statement {
  const [condition, from] = [readCondition(reader), reader.at];
  reader.expect('{');
  return { kind: 'switch', condition, body: readStatements(reader), traits: traitsFrom(reader, from) };
}

function readLabel(reader: Reader): Statement {
  const from = reader.at;
  const word = reader.take().text;
  const value = word === 'case' ? readChoice(reader) : undefined;
  const text = reader.textFrom(from);
  reader.expect(':');
  return { kind: 'label', name: value || word === 'default' ? undefined : word, value, text };
}

function readSimple(reader: Reader): Statement {
  if (reader.accept(';')) return NOTHING;
  const to = (['break', 'continue', 'return', 'goto'] as const).find((word) => reader.accept(word));
  let statement: Statement;
  if (to) {
    const label = to === 'goto' ? reader.name() : undefined;
    statement = {
      kind: 'jump',
      to,
      label,
      value: to === 'return' && !reader.isDone && !reader.sees(';', '}') ? readExpression(reader) : undefined,
    };
  } else if (seesType(reader, false))
    statement = { kind: 'declaration', declarators: readDeclaration(reader, true) };
  else statement = { kind: 'expression', expression: readExpression(reader) };
  endStatement(reader);
  return statement;
}

function readUnderstood(reader: Reader): Statement {
  if (reader.accept('{')) return { kind: 'block', body: readStatements(reader) };
  if (reader.accept('if')) return readIf(reader);
  if (reader.accept('for')) return readFor(reader);
  if (reader.accept('do')) return readDo(reader);
  if (reader.accept('switch')) return readSwitch(reader);
  if (reader.accept('while'))
    return { kind: 'loop', test: readCondition(reader).test, body: readStatement(reader), testsFirst: true };
  if (reader.accept('try')) {
    const body = readStatement(reader);
    while (reader.accept('catch')) for (let group = 0; group < 2; group++) reader.skipGroup();
    return body;
  }
  return reader.sees('case') || (reader.peek().kind === 'name' && reader.peek(1).text === ':')
    ? readLabel(reader)
    : readSimple(reader);
}

/** Up to a semicolon, or to a closing brace that ends its line. */
export function skipStatement(reader: Reader): void {
  for (let isOver = false; !isOver && !reader.isDone; isOver ||= reader.sees('}')) {
    const first = reader.peek().text;
    reader.skipGroup();
    isOver = !reader.sees('else') && (first === ';' || (first === '{' && reader.peek().gap === '\n'));
  }
}

function readStatement(reader: Reader): Statement {
  const [from, { start }] = [reader.at, reader.peek()];
  const statement = reader.attempt(() => reader.nested(() => readUnderstood(reader)));
  if (statement) return statement;
  skipStatement(reader);
  return { kind: 'opaque', text: reader.textFrom(from), start, traits: traitsFrom(reader, from) };
}

/** Up to a closing brace, or to the end. */
export function readStatements(reader: Reader): Statement[] {
  const statements: Statement[] = [];
  while (!reader.isDone && !reader.accept('}')) statements.push(readStatement(reader));
  return statements;
}
