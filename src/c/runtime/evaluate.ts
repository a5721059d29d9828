import type { Expression } from '../syntax/tree';
import { SIZE, UNKNOWN, isCharacter, sizeOf, type CType } from '../types';
import {
  UNION_KEY,
  convert,
  integer,
  numberOf,
  truthOf,
  unknown,
  type Key,
  type Lvalue,
  type Value,
} from '../values';
import { call } from './calls';
import { streamOf, streamed } from './library';
import { binary, isLikely, operandText, unary } from './operators';
import type { Run } from './run';

const temporary = (initial: Value, type = UNKNOWN): Lvalue => ({ block: { initial }, path: [], type });

/** What a pointer points to. What an unknown name points to is remembered under that name. */
function pointee(run: Run, pointer: Value, text: (inner: string) => string): Lvalue {
  if (pointer.kind === 'pointer') return pointer;
  const name = text(operandText(pointer, run.show));
  return pointer.kind === 'unknown' && pointer.isStable ? run.variable(name) : temporary(unknown(name));
}

export function memberOf({ block, path, type }: Lvalue, field: string): Lvalue {
  const record = type.kind === 'record' ? type : undefined;
  return {
    block,
    path: [...path, record?.isUnion ? UNION_KEY : field],
    type: record?.fields.get(field) ?? UNKNOWN,
  };
}

function elementOf(run: Run, array: Value, index: Value): Lvalue {
  if (array.kind === 'string' && index.kind === 'int')
    return { ...temporary(array), path: [Number(index.value)] };
  if (array.kind === 'unknown' && index.kind !== 'unknown')
    return pointee(run, array, (name) => `${name}[${run.show(index)}]`);
  const sum = binary('+', array, index, run.show);
  return sum.kind === 'pointer'
    ? sum
    : temporary(
        unknown(
          `${array.kind === 'pointer' ? (array.block.name ?? '…') : run.show(array)}[${run.show(index)}]`,
        ),
      );
}

/** The place that an expression names; for any other expression, a temporary with its value. */
export function locate(run: Run, expression: Expression): Lvalue {
  switch (expression.kind) {
    case 'name':
      return run.local(expression.name) ?? run.variable(expression.name);
    case 'reference':
      return run.host.reference?.(expression.text, run) ?? temporary(unknown(expression.text));
    case 'index':
      return elementOf(run, evaluate(run, expression.array), evaluate(run, expression.index));
    case 'member': {
      const { object, field, isArrow } = expression;
      if (!isArrow) return memberOf(locate(run, object), field);
      const pointer = evaluate(run, object);
      return pointer.kind === 'pointer'
        ? memberOf(pointer, field)
        : pointee(run, pointer, (name) => `${name}->${field}`);
    }
    default:
      if (expression.kind === 'unary' && expression.operator === '*')
        return pointee(run, evaluate(run, expression.operand), (name) => `*${name}`);
      return temporary(evaluate(run, expression));
  }
}

/** An array stands for a pointer to its first element. */
function load(run: Run, place: Lvalue): Value {
  const { block, path, type } = place;
  return type.kind === 'array'
    ? { kind: 'pointer', block, path: [...path, 0], type: type.of }
    : run.memory.read(place);
}

/** The value that a declaration or a compound literal gives to something of a type. */
export function initialValue(run: Run, expression: Expression, type: CType): Value {
  if (expression.kind !== 'list') {
    const value = evaluate(run, expression);
    const text =
      type.kind === 'string' || (type.kind === 'array' && isCharacter(type.of))
        ? run.memory.stringAt(value)
        : undefined;
    return text === undefined
      ? convert(value, type)
      : { kind: type.kind === 'string' ? 'string' : 'chars', text };
  }
  if (type.kind !== 'array' && type.kind !== 'record')
    return expression.entries.length === 1
      ? initialValue(run, expression.entries[0].value, type)
      : unknown('{…}');
  const fields = type.kind === 'record' ? [...type.fields.keys()] : [];
  const members = expression.entries.map(({ field, value }, i): [Key, Value] => {
    if (type.kind === 'array') return [i, initialValue(run, value, type.of)];
    const name = field ?? fields[i];
    return [type.isUnion ? UNION_KEY : name, initialValue(run, value, type.fields.get(name) ?? UNKNOWN)];
  });
  const codes =
    type.kind === 'array' && isCharacter(type.of)
      ? members.map(([, code]) => (numberOf(code) ?? 0) & 255)
      : undefined;
  return codes
    ? { kind: 'chars', text: codes.map((code) => String.fromCharCode(code)).join('') }
    : { kind: 'aggregate', members: new Map(members) };
}

function named(run: Run, name: string): Value {
  const { program } = run;
  const local = run.local(name);
  const value = local ? load(run, local) : (run.host.name?.(name, run) ?? program.constants.get(name));
  if (value) return value;
  return program.routines.has(name) || name.startsWith('new ')
    ? unknown(name, { likely: true })
    : load(run, run.variable(name));
}

function logical(run: Run, operator: string, left: Value, right: Expression): Value {
  const decides = operator === '||';
  if (truthOf(left) === decides) return integer(decides);
  const other =
    left.kind === 'unknown' ? run.unsurely(left.text, () => evaluate(run, right)) : evaluate(run, right);
  const truth = truthOf(other);
  if (truth === decides) return integer(decides);
  if (left.kind !== 'unknown') return truth === undefined ? other : integer(truth);
  const likely = decides ? isLikely(left) || isLikely(other) : isLikely(left) && isLikely(other);
  return truth === undefined
    ? unknown(`${operandText(left, run.show)} ${operator} ${operandText(other, run.show)}`, { likely })
    : left;
}

function combine(run: Run, operator: string, left: Value, right: Value): Value {
  const stream = operator === '<<' ? streamOf(left) : undefined;
  if (stream) {
    run.memory.print(stream, streamed(run.memory, right));
    return left;
  }
  if (left.kind !== 'string' && right.kind !== 'string') return binary(operator, left, right, run.show);
  const [a, b] = [left, right].map((value): Value => {
    const text =
      value.kind === 'int' && isCharacter(value.type)
        ? streamed(run.memory, value)
        : run.memory.stringAt(value);
    return text === undefined ? value : { kind: 'string', text };
  });
  return binary(operator, a, b, run.show);
}

function choose(run: Run, { test, yes, no }: Extract<Expression, { kind: 'choice' }>): Value {
  const condition = evaluate(run, test);
  if (condition.kind !== 'unknown') return evaluate(run, truthOf(condition) ? yes : no);
  const values = run.unsurely(condition.text, () => [evaluate(run, yes), evaluate(run, no)]);
  const { source } = run.activation;
  const { ordinal, chosen } = run.guesses.make({
    source,
    offset: -1,
    what: condition.text,
    options: ['true', 'false'],
    chosen: isLikely(condition) ? 0 : 1,
  });
  return unknown(`${condition.text} ? ${values.map(run.show).join(' : ')}`, {
    assumed: { value: values[chosen], guesses: [ordinal] },
  });
}

export function evaluate(run: Run, expression: Expression): Value {
  switch (expression.kind) {
    case 'constant':
      return expression.value;
    case 'name':
      return named(run, expression.name);
    case 'member': {
      if (expression.field !== 'length' || expression.isArrow) return load(run, locate(run, expression));
      const object = locate(run, expression.object);
      const value = run.memory.read(object);
      return value.kind === 'string' ? integer(value.text.length) : load(run, memberOf(object, 'length'));
    }
    case 'reference':
    case 'index':
      return load(run, locate(run, expression));
    case 'unary':
      if (expression.operator === '*') return load(run, locate(run, expression));
      if (expression.operator === '&') return { ...locate(run, expression.operand), kind: 'pointer' };
      return unary(expression.operator, evaluate(run, expression.operand), run.show);
    case 'binary': {
      const { operator, right } = expression;
      const left = evaluate(run, expression.left);
      if (operator === ',') return evaluate(run, right);
      return operator === '&&' || operator === '||'
        ? logical(run, operator, left, right)
        : combine(run, operator, left, evaluate(run, right));
    }
    case 'assign': {
      const { operator, yieldsOld } = expression;
      const value = evaluate(run, expression.value);
      const target = locate(run, expression.target);
      const old = operator ? run.memory.read(target) : value;
      const stored = run.store(target, operator ? combine(run, operator, old, value) : value);
      return yieldsOld ? old : stored;
    }
    case 'choice':
      return choose(run, expression);
    case 'call':
      return call(run, expression);
    case 'cast':
      return initialValue(run, expression.operand, expression.type);
    case 'sizeof':
      return integer(sizeOf(run.unsurely('sizeof', () => locate(run, expression.operand)).type), SIZE);
    case 'list':
      return initialValue(run, expression, UNKNOWN);
  }
}
