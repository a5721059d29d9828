import { INT, LONG, type IntType } from '../types';
import { integer, numberOf, real, truthOf, unknown, type Unknown, type Value } from '../values';

type Show = (value: Value) => string;
type Pointer = Extract<Value, { kind: 'pointer' }>;

function compared<T>(operator: string, a: T, b: T): boolean | undefined {
  switch (operator) {
    case '==':
      return a === b;
    case '!=':
      return a !== b;
    case '<':
      return a < b;
    case '>':
      return a > b;
    case '<=':
      return a <= b;
    case '>=':
      return a >= b;
    default:
      return undefined;
  }
}

const promoted = (type: IntType): IntType => (type.bits < 32 ? INT : type);

/** The usual arithmetic conversions. */
function commonType(a: IntType, b: IntType): IntType {
  return a.bits === b.bits ? (a.signed ? b : a) : a.bits > b.bits ? a : b;
}

const ON_INTEGERS = new Map<string, (a: bigint, b: bigint) => bigint | undefined>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => (b === 0n ? undefined : a / b)],
  ['%', (a, b) => (b === 0n ? undefined : a % b)],
  ['&', (a, b) => a & b],
  ['|', (a, b) => a | b],
  ['^', (a, b) => a ^ b],
  ['<<', (a, b) => (b < 0n || b > 63n ? undefined : a << b)],
  ['>>', (a, b) => (b < 0n || b > 63n ? undefined : a >> b)],
]);

const ON_REALS = new Map<string, (a: number, b: number) => number>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => a / b],
]);

function arithmetic(operator: string, a: Value, b: Value): Value | undefined {
  if (a.kind === 'int' && b.kind === 'int') {
    const isShift = operator === '<<' || operator === '>>';
    const type = isShift ? promoted(a.type) : commonType(promoted(a.type), promoted(b.type));
    const [x, y] = [a.value, b.value].map((value) =>
      type.signed || isShift ? value : BigInt.asUintN(type.bits, value),
    );
    const truth = compared(operator, x, y);
    const result = truth ?? ON_INTEGERS.get(operator)?.(x, y);
    return result === undefined ? undefined : integer(result, truth === undefined ? type : INT);
  }
  const [x, y] = [numberOf(a), numberOf(b)];
  if (x === undefined || y === undefined) return undefined;
  const [truth, result] = [compared(operator, x, y), ON_REALS.get(operator)?.(x, y)];
  const isDouble = [a, b].some((value) => value.kind === 'real' && value.bits === 64);
  return truth !== undefined
    ? integer(truth)
    : result === undefined
      ? undefined
      : real(result, isDouble ? 64 : 32);
}

export function advanced(pointer: Pointer, by: number): Value {
  const last = pointer.path.at(-1);
  if (by === 0) return pointer;
  return typeof last === 'number'
    ? { ...pointer, path: pointer.path.with(-1, last + by) }
    : unknown('a pointer past its object');
}

function onPointers(operator: string, a: Value, b: Value): Value | undefined {
  if (a.kind === 'pointer' && b.kind === 'pointer') {
    const isSameBlock = a.block.id === undefined ? a.block === b.block : a.block.id === b.block.id;
    const [i, j] = [a.path.at(-1), b.path.at(-1)];
    if (!isSameBlock || a.path.slice(0, -1).join() !== b.path.slice(0, -1).join())
      return ['==', '!='].includes(operator) ? integer(operator === '!=') : undefined;
    const truth = compared(operator, i, j);
    return truth !== undefined
      ? integer(truth)
      : operator === '-' && typeof i === 'number' && typeof j === 'number'
        ? integer(i - j, LONG)
        : undefined;
  }
  const [pointer, other] = a.kind === 'pointer' ? [a, b] : [b, a];
  if (pointer.kind !== 'pointer' || other.kind !== 'int') return undefined;
  if (operator === '+' || operator === '-')
    return advanced(pointer, Number(other.value) * (operator === '+' ? 1 : -1));
  return ['==', '!='].includes(operator) ? integer(operator === '!=') : undefined;
}

export function isLikely(value: Value): boolean {
  return value.kind === 'unknown'
    ? value.assumed
      ? isLikely(value.assumed.value)
      : value.likely === true
    : truthOf(value) === true;
}

/** An operand as part of a larger symbolic expression. */
export function operandText(value: Value, show: Show): string {
  const text = show(value);
  return value.kind === 'unknown' && /^[^("']* /.test(text) ? `(${text})` : text;
}

function symbolic(operator: string, a: Value, b: Value, show: Show): Unknown {
  const [known, open] = a.kind === 'unknown' ? [b, a] : [a, b];
  const isEqual = numberOf(known) === 0 && !isLikely(open);
  const likely = operator === '==' ? isEqual : operator === '!=' && !isEqual;
  const [x, y] = [a, b].map((value) => (value.kind === 'unknown' ? value.assumed : { value, guesses: [] }));
  const assumed =
    x && y && x.guesses.length + y.guesses.length > 0
      ? { value: binary(operator, x.value, y.value, show), guesses: [...x.guesses, ...y.guesses] }
      : undefined;
  return unknown(`${operandText(a, show)} ${operator} ${operandText(b, show)}`, { likely, assumed });
}

/** Whatever C leaves undefined, such as a division by zero, stays symbolic. */
export function binary(operator: string, a: Value, b: Value, show: Show): Value {
  if (a.kind === 'string' && b.kind === 'string') {
    const truth = compared(operator, a.text, b.text);
    if (truth !== undefined) return integer(truth);
    if (operator === '+' && a.text.length + b.text.length < 1 << 24)
      return { kind: 'string', text: a.text + b.text };
  }
  return arithmetic(operator, a, b) ?? onPointers(operator, a, b) ?? symbolic(operator, a, b, show);
}

export function unary(operator: string, value: Value, show: Show): Value {
  const truth = truthOf(value);
  if (operator === '!' && truth !== undefined) return integer(!truth);
  if (value.kind === 'int')
    return integer(
      operator === '-' ? -value.value : operator === '~' ? ~value.value : value.value,
      promoted(value.type),
    );
  if (value.kind === 'real' && operator !== '~')
    return real(operator === '-' ? -value.value : value.value, value.bits);
  return unknown(operator + operandText(value, show), { likely: operator === '!' && !isLikely(value) });
}
