import { unescape } from '../escapes';
import { binary, unary } from '../runtime/operators';
import { CHAR, INT, SIZE, intType, sizeOf } from '../types';
import { charPointer, integer, real, toBytes, truthOf, unknown, type Value } from '../values';
import { readTypeName, seesType } from './declarations';
import { NOT_UNDERSTOOD, type Reader, type Scope } from './reader';
import type { Expression } from './tree';

/** The binary operators, the loosest first. */
const LEVELS = ['||', '&&', '|', '^', '&', '== != === !==', '< > <= >=', '<< >>', '+ -', '* / %'].map(
  (level) => level.split(' '),
);
const RANKS = new Map(LEVELS.flatMap((level, rank) => level.map((operator) => [operator, rank])));
const ASSIGNMENTS = '= += -= *= /= %= &= |= ^= <<= >>='.split(' ');

const constant = (value: Value): Expression => ({ kind: 'constant', value });

function numberValue(text: string): Value {
  const whole = /^(0[xX][\da-fA-F]+|0[bB][01]+|\d+)([uUlL]*)$/.exec(text);
  if (!whole || /^0\d*[89]/.test(text)) return real(parseFloat(text), /f$/i.test(text) ? 32 : 64);
  const value = BigInt(whole[1].replace(/^0(?=\d)/, '0o'));
  const isUnsigned = /u/i.test(whole[2]) || (text[0] === '0' && value >> 31n === 1n) || value >> 63n > 0n;
  const isLong = /l/i.test(whole[2]) || value >> (isUnsigned ? 32n : 31n) > 0n;
  return integer(value, isLong || isUnsigned ? intType(isLong ? 64 : 32, !isUnsigned) : INT);
}

function readString(reader: Reader): Value {
  const isScript = reader.scope.dialect === 'javascript';
  let text = '';
  while (reader.peek().kind === 'string') {
    const body = reader.take().text.slice(1, -1);
    text += unescape(isScript ? body : toBytes(body.replace(/\\\r?\n/g, '')));
  }
  return isScript ? { kind: 'string', text } : charPointer(text);
}

function readListEntry(reader: Reader): { field?: string; value: Expression } {
  const field = reader.accept('.') && reader.name();
  if (field) reader.expect('=');
  return { field, value: readAssignment(reader) };
}

function readPrimary(reader: Reader): Expression {
  const { kind, text } = reader.peek();
  if (kind === 'string') return constant(readString(reader));
  if (kind === 'name' || text === '::') return { kind: 'name', name: reader.qualifiedName() };
  reader.take();
  if (kind === 'number') return constant(numberValue(text));
  if (kind === 'character')
    return constant(integer(unescape(toBytes(text.slice(1, -1))).charCodeAt(0) || 0, CHAR));
  if (kind === 'reference') return { kind: 'reference', text };
  if (kind === 'other' && text.length > 1) return constant(unknown(text));
  if (text === '{') return { kind: 'list', entries: reader.separated('}', () => readListEntry(reader)) };
  if (text !== '(') throw NOT_UNDERSTOOD;
  const inner = readExpression(reader);
  reader.expect(')');
  return inner;
}

function increment(mark: string, target: Expression, yieldsOld: boolean): Expression {
  return { kind: 'assign', operator: mark[0], target, value: constant(integer(1)), yieldsOld };
}

function readPostfix(reader: Reader, first: Expression): Expression {
  let operand = first;
  for (let mark; (mark = reader.accept('(', '[', '.', '->', '++', '--'));) {
    if (mark === '(')
      operand = {
        kind: 'call',
        callee: operand,
        values: reader.separated(')', () => readAssignment(reader)),
      };
    else if (mark === '.' || mark === '->')
      operand = { kind: 'member', object: operand, field: reader.qualifiedName(), isArrow: mark === '->' };
    else if (mark !== '[') operand = increment(mark, operand, true);
    else {
      operand = { kind: 'index', array: operand, index: readExpression(reader) };
      reader.expect(']');
    }
  }
  return operand;
}

/** `(type)`, if that is what comes next. */
function readCastType(reader: Reader): ReturnType<typeof readTypeName> | undefined {
  return reader.attempt(() => {
    reader.expect('(');
    if (!seesType(reader, true)) throw NOT_UNDERSTOOD;
    const type = readTypeName(reader);
    reader.expect(')');
    return type;
  });
}

function readUnary(reader: Reader): Expression {
  const operand = (): Expression => reader.nested(() => readUnary(reader));
  const mark = reader.accept('++', '--', '-', '+', '!', '~', '*', '&');
  if (mark)
    return mark.length === 2
      ? increment(mark, operand(), false)
      : { kind: 'unary', operator: mark, operand: operand() };
  if (reader.accept('sizeof')) {
    const type = reader.sees('(') && reader.peek(1).text !== '*' ? readCastType(reader) : undefined;
    return type ? constant(integer(sizeOf(type), SIZE)) : { kind: 'sizeof', operand: operand() };
  }
  if (/^\w+_cast$/.test(reader.peek().text) && reader.peek(1).text === '<') {
    reader.at += 2;
    const type = readTypeName(reader);
    reader.expect('>');
    return { kind: 'cast', type, operand: operand() };
  }
  // flex's BEGIN needs no brackets, and these are as good as calls.
  if (reader.sees('BEGIN', 'new', 'delete', 'throw') && !['mark', 'other'].includes(reader.peek(1).kind)) {
    const name = reader.take().text;
    if (name === 'new') return readPostfix(reader, { kind: 'name', name: `new ${reader.qualifiedName()}` });
    return { kind: 'call', callee: { kind: 'name', name }, values: [operand()] };
  }
  const type = reader.sees('(') ? readCastType(reader) : undefined;
  return type ? { kind: 'cast', type, operand: operand() } : readPostfix(reader, readPrimary(reader));
}

function readBinary(reader: Reader, lowest: number): Expression {
  let left = readUnary(reader);
  for (let rank; reader.peek().kind === 'mark' && (rank = RANKS.get(reader.peek().text) ?? -1) >= lowest;) {
    left = {
      kind: 'binary',
      operator: reader.take().text.slice(0, 2),
      left,
      right: readBinary(reader, rank + 1),
    };
  }
  return left;
}

export function readChoice(reader: Reader): Expression {
  const test = readBinary(reader, 0);
  if (!reader.accept('?')) return test;
  const yes = readExpression(reader);
  reader.expect(':');
  return { kind: 'choice', test, yes, no: readAssignment(reader) };
}

export function readAssignment(reader: Reader): Expression {
  return reader.nested(() => {
    const target = readChoice(reader);
    const mark = reader.accept(...ASSIGNMENTS);
    return mark
      ? { kind: 'assign', operator: mark.slice(0, -1), target, value: readAssignment(reader) }
      : target;
  });
}

export function readExpression(reader: Reader): Expression {
  let left = readAssignment(reader);
  while (reader.accept(',')) left = { kind: 'binary', operator: ',', left, right: readAssignment(reader) };
  return left;
}

/** The value of a constant expression. A name that is no constant has the value `missing`. */
export function constantOf(expression: Expression, scope: Scope, missing: Value = unknown('?')): Value {
  const valueOf = (inner: Expression): Value => constantOf(inner, scope, missing);
  switch (expression.kind) {
    case 'constant':
      return expression.value;
    case 'name':
      return scope.constants.get(expression.name) ?? missing;
    case 'cast':
      return valueOf(expression.operand);
    case 'unary':
      return unary(expression.operator, valueOf(expression.operand), () => '?');
    case 'choice':
      return valueOf(truthOf(valueOf(expression.test)) ? expression.yes : expression.no);
    case 'binary': {
      const [left, right] = [valueOf(expression.left), valueOf(expression.right)];
      if (expression.operator === '&&') return integer(!!truthOf(left) && !!truthOf(right));
      return expression.operator === '||'
        ? integer(!!truthOf(left) || !!truthOf(right))
        : binary(expression.operator, left, right, () => '?');
    }
    default:
      return missing;
  }
}
