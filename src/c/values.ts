import { BOOL, CHAR, INT, UNKNOWN, isCharacter, type CType, type IntType } from './types';

export type Key = string | number;

/** A piece of memory. It holds `initial` until it is written to, so allocating leaves no trace in the world. */
export interface Block {
  /** Variables are numbered from 0 and allocations from -1 down. A local has no number, and is written in place. */
  readonly id?: number;
  readonly name?: string;
  initial: Value;
}

/** A place in memory, and what is stored there. */
export interface Lvalue {
  readonly block: Block;
  readonly path: readonly Key[];
  readonly type: CType;
}

/** What cannot be known stays symbolic: `mknode('+', 1, 2)`. */
export interface Unknown {
  readonly kind: 'unknown';
  readonly text: string;
  /** It names one thing all along, so what is stored through it can be remembered. */
  readonly isStable?: boolean;
  /** Whether it would be true if every unknown name and call were zero. */
  readonly likely?: boolean;
  /** What a function returned along its ordinary path, and the guesses that it took. */
  readonly assumed?: { readonly value: Value; readonly guesses: readonly number[] };
}

export type Value =
  | { readonly kind: 'int'; readonly value: bigint; readonly type: IntType }
  | { readonly kind: 'real'; readonly value: number; readonly bits: 32 | 64 }
  | ({ readonly kind: 'pointer' } & Lvalue)
  /** An array of char, a byte to a character. It is zero beyond its end. */
  | { readonly kind: 'chars'; readonly text: string }
  /** A C++ or JavaScript string. */
  | { readonly kind: 'string'; readonly text: string }
  /** An array or a record. A member that is absent is zero, or with `rest` a part of that. */
  | { readonly kind: 'aggregate'; readonly members: ReadonlyMap<Key, Value>; readonly rest?: Unknown }
  | Unknown;

/** All the members of a union are stored under this one key. */
export const UNION_KEY = '|';

const LONGEST_SYMBOLIC = 120;

export function unknown(text: string, traits: Omit<Unknown, 'kind' | 'text'> = {}): Unknown {
  return {
    kind: 'unknown',
    text: text.length > LONGEST_SYMBOLIC ? `${text.slice(0, LONGEST_SYMBOLIC - 1)}…` : text,
    ...traits,
  };
}

export function integer(value: number | bigint | boolean, type: IntType = INT): Value {
  const whole = BigInt(value);
  if (type === BOOL) return { kind: 'int', value: whole === 0n ? 0n : 1n, type };
  return {
    kind: 'int',
    value: type.signed ? BigInt.asIntN(type.bits, whole) : BigInt.asUintN(type.bits, whole),
    type,
  };
}

export function real(value: number, bits: 32 | 64 = 64): Value {
  return { kind: 'real', value: bits === 32 ? Math.fround(value) : value, bits };
}

export const ZERO = integer(0);
export const BLANK: Value = { kind: 'aggregate', members: new Map() };

/** A pointer to the first character of a block. */
export function charPointer(text: string, id?: number): Value {
  return { kind: 'pointer', block: { id, initial: { kind: 'chars', text } }, path: [0], type: CHAR };
}

export function zeroOf(type: CType): Value {
  if (type.kind === 'array' && isCharacter(type.of)) return { kind: 'chars', text: '' };
  if (type.kind === 'array' || type.kind === 'record') return BLANK;
  return type.kind === 'string' ? { kind: 'string', text: '' } : convert(ZERO, type);
}

export function numberOf(value: Value | undefined): number | undefined {
  return value?.kind === 'int' || value?.kind === 'real' ? Number(value.value) : undefined;
}

/** Undefined where it cannot be known. */
export function truthOf(value: Value): boolean | undefined {
  if (value.kind === 'unknown') return undefined;
  if (value.kind === 'string') return value.text !== '';
  return numberOf(value) !== 0;
}

/** As an assignment or a cast does. */
export function convert(value: Value, type: CType): Value {
  if (value.kind === 'pointer' && type.kind === 'pointer')
    return type.to === UNKNOWN && value.type !== UNKNOWN ? value : { ...value, type: type.to };
  if (value.kind === 'pointer' && type === BOOL) return integer(1, BOOL);
  if (value.kind === 'int' && type.kind === 'int')
    return value.type === type ? value : integer(value.value, type);
  if (value.kind === 'real' && type.kind === 'int') {
    if (type === BOOL) return integer(value.value !== 0, BOOL);
    return Number.isFinite(value.value)
      ? integer(Math.trunc(value.value), type)
      : unknown(`(int)${value.value}`);
  }
  const number = numberOf(value);
  return number !== undefined && type.kind === 'real' ? real(number, type.bits) : value;
}

const isAscii = (text: string): boolean => !/[^\0-\x7f]/.test(text);

/** C sees the bytes of UTF-8. These turn a text into a string of them, and back. */
export const toBytes = (text: string): string =>
  isAscii(text) ? text : Buffer.from(text).toString('latin1');
export const fromBytes = (bytes: string): string =>
  isAscii(bytes) ? bytes : Buffer.from(bytes, 'latin1').toString();
