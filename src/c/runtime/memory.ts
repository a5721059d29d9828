import { EMPTY_ARRAY, elementAt, withElement, type PersistentArray } from '../../base/persistent-array';
import { quote } from '../escapes';
import { CHAR, isCharacter, type CType } from '../types';
import {
  UNION_KEY,
  charPointer,
  convert,
  fromBytes,
  integer,
  numberOf,
  unknown,
  zeroOf,
  type Block,
  type Key,
  type Lvalue,
  type Value,
} from '../values';

/** What has been printed, the latest first. */
export interface Output {
  readonly bytes: string;
  readonly stream: 'stdout' | 'stderr';
  readonly earlier: Output | undefined;
}

/** Why the program stopped before its parser did. */
export interface Halt {
  readonly outcome: 'accepted' | 'aborted' | 'loops';
  readonly reason: string;
}

/** All that actions can change. It is a value, so it rewinds with the parser. */
export interface World {
  readonly variables: PersistentArray<Value>;
  readonly heap: PersistentArray<Value>;
  readonly allocations: number;
  readonly output: Output | undefined;
  readonly halt: Halt | undefined;
}

export const NEW_WORLD: World = {
  variables: EMPTY_ARRAY,
  heap: EMPTY_ARRAY,
  allocations: 0,
  output: undefined,
  halt: undefined,
};

const LONGEST_STRING = 1 << 24;

const keyText = (key: Key): string =>
  key === UNION_KEY ? '' : typeof key === 'number' ? `[${key}]` : `.${key}`;

function withMember(whole: Value | undefined, key: Key, value: Value, type: CType): Value {
  const isFresh = whole === undefined || (whole.kind === 'aggregate' && whole.members.size === 0);
  const text = whole?.kind === 'chars' ? whole.text : isFresh && isCharacter(type) ? '' : undefined;
  if (text !== undefined && typeof key === 'number') {
    if (value.kind !== 'int' || key < 0 || key > LONGEST_STRING) return unknown('…');
    return {
      kind: 'chars',
      text:
        text.slice(0, key).padEnd(key, '\0') +
        String.fromCharCode(Number(value.value & 255n)) +
        text.slice(key + 1),
    };
  }
  if (whole?.kind === 'aggregate') return { ...whole, members: new Map(whole.members).set(key, value) };
  return {
    kind: 'aggregate',
    members: new Map([[key, value]]),
    rest: whole?.kind === 'unknown' ? whole : undefined,
  };
}

function withPart(whole: Value | undefined, path: readonly Key[], value: Value, type: CType): Value {
  if (path.length === 0) return value;
  const [key, ...deeper] = path;
  const inner =
    whole?.kind === 'aggregate'
      ? (whole.members.get(key) ?? whole.rest)
      : whole?.kind === 'unknown'
        ? whole
        : undefined;
  return withMember(
    whole,
    key,
    withPart(inner, deeper, value, type),
    deeper.length === 0 ? type : { kind: 'unknown' },
  );
}

/** A part of a value. Undefined stands for zero, of whatever type. */
function partOf(whole: Value | undefined, path: readonly Key[]): Value | undefined {
  let value = whole;
  for (const key of path) {
    if (value?.kind === 'chars' || value?.kind === 'string')
      value = integer(value.text.charCodeAt(Number(key)) || 0, CHAR);
    else if (value?.kind === 'aggregate' && (value.members.has(key) || !value.rest))
      value = value.members.get(key);
    else if (value?.kind === 'aggregate' || value?.kind === 'unknown') {
      const { text, isStable } = value.kind === 'unknown' ? value : (value.rest ?? unknown('?'));
      value = unknown(text + keyText(key), { isStable });
    } else if (value && numberOf(value) !== 0) value = unknown(`?${keyText(key)}`);
  }
  return value;
}

/** Reads and changes a world, by replacing it. */
export class Memory {
  constructor(public world: World) {}

  private change(variables: World['variables'], heap: World['heap'], allocated: number): void {
    const { allocations, output, halt } = this.world;
    this.world = { variables, heap, allocations: allocations + allocated, output, halt };
  }

  private content(block: Block): Value {
    const { id } = block;
    if (id === undefined) return block.initial;
    return (id >= 0 ? elementAt(this.world.variables, id) : elementAt(this.world.heap, -id)) ?? block.initial;
  }

  read({ block, path, type }: Lvalue): Value {
    const value = partOf(this.content(block), path) ?? zeroOf(type);
    const isPunned =
      path.at(-1) === UNION_KEY &&
      ['int', 'real'].includes(type.kind) &&
      value.kind !== type.kind &&
      value.kind !== 'unknown';
    return isPunned ? unknown('another member of the union') : path.length > 0 ? convert(value, type) : value;
  }

  write({ block, path, type }: Lvalue, value: Value): void {
    const { id } = block;
    const { world } = this;
    const content = withPart(path.length > 0 ? this.content(block) : undefined, path, value, type);
    if (id === undefined) block.initial = content;
    else if (id >= 0) this.change(withElement(world.variables, id, content), world.heap, 0);
    else this.change(world.variables, withElement(world.heap, -id, content), 0);
  }

  newId(): number {
    this.change(this.world.variables, this.world.heap, 1);
    return -this.world.allocations;
  }

  newString(text: string): Value {
    return charPointer(text, this.newId());
  }

  /** The bytes that a value stands for as a string, if they are known. */
  stringAt(value: Value | undefined): string | undefined {
    if (value?.kind === 'string') return value.text;
    const start = value?.kind === 'pointer' ? value.path.at(-1) : 0;
    const array =
      value?.kind === 'pointer'
        ? (partOf(this.content(value.block), value.path.slice(0, -1)) ??
          zeroOf({ kind: 'array', of: value.type }))
        : value;
    if (
      array?.kind === 'aggregate' &&
      array.members.size === 0 &&
      !array.rest &&
      value?.kind === 'pointer' &&
      isCharacter(value.type)
    )
      return '';
    if (array?.kind !== 'chars' || typeof start !== 'number') return undefined;
    const end = array.text.indexOf('\0', start);
    return array.text.slice(start, end < 0 ? undefined : end);
  }

  /** Copies bytes to where a pointer points. Undefined makes the whole array unknown. */
  putBytes(target: Value, bytes: string | undefined): void {
    if (target.kind !== 'pointer') return;
    const start = target.path.at(-1);
    const array = { block: target.block, path: target.path.slice(0, -1), type: target.type };
    const old = partOf(this.content(array.block), array.path);
    const text = old?.kind === 'chars' ? old.text : '';
    const isKnown =
      bytes !== undefined &&
      typeof start === 'number' &&
      start >= 0 &&
      start + bytes.length <= LONGEST_STRING;
    this.write(
      { ...array, type: { kind: 'unknown' } },
      isKnown
        ? {
            kind: 'chars',
            text: text.slice(0, start).padEnd(start, '\0') + bytes + text.slice(start + bytes.length),
          }
        : unknown('…'),
    );
  }

  print(stream: Output['stream'], bytes: string): void {
    if (bytes) this.world = { ...this.world, output: { bytes, stream, earlier: this.world.output } };
  }

  /** A value as a debugger would show it. */
  show(value: Value, depth = 2): string {
    const text = value.kind === 'unknown' ? undefined : this.stringAt(value);
    if (text !== undefined)
      return quote(fromBytes(text.slice(0, 200)), '"').replace(/\\([23]\d\d)/g, (_, code: string) =>
        String.fromCharCode(parseInt(code, 8)),
      );
    switch (value.kind) {
      case 'int':
        return isCharacter(value.type) && value.value >= 32n && value.value < 127n
          ? `'${String.fromCharCode(Number(value.value))}'`
          : `${value.value}`;
      case 'real':
        return `${Number(value.value.toPrecision(value.bits === 32 ? 7 : 15))}`;
      case 'pointer':
        return depth > 0 ? `&${this.show(this.read(value), depth - 1)}` : '&…';
      case 'aggregate': {
        const only = value.members.get(UNION_KEY);
        if (only) return this.show(only, depth);
        return `{${
          depth > 0
            ? [...value.members]
                .slice(0, 6)
                .map(([key, member]) => `${key}: ${this.show(member, depth - 1)}`)
                .join(', ')
            : '…'
        }}`;
      }
      default:
        return value.text;
    }
  }
}

export function printed(output: Output | undefined, stream: Output['stream']): string {
  const parts: string[] = [];
  for (let each = output; each; each = each.earlier) if (each.stream === stream) parts.push(each.bytes);
  return fromBytes(parts.reverse().join(''));
}
