import { CHAR, DOUBLE, INT, UNKNOWN, intType, pointerTo, type CType, type Parameter } from '../types';
import { integer, numberOf } from '../values';
import { constantOf, readAssignment, readChoice } from './expressions';
import { NOT_UNDERSTOOD, type Reader } from './reader';
import type { Declarator } from './tree';

const QUALIFIERS =
  'const volatile register inline static extern typedef restrict __restrict constexpr __inline'.split(' ');
const PRIMITIVES = 'void char short int long float double signed unsigned auto'.split(' ');
const SCRIPT_KEYWORDS = ['var', 'let', 'const'];
const RECORDS = ['struct', 'union', 'class', 'enum'];
const NOT_TYPES = 'return goto else case new delete throw sizeof typeof do BEGIN'.split(' ');

/** Without the headers, an unknown name is taken for a type where only a type would make sense. */
export function seesType(reader: Reader, inCast: boolean): boolean {
  const { kind, text } = reader.peek();
  if (reader.scope.dialect === 'javascript') return SCRIPT_KEYWORDS.includes(text);
  if ([QUALIFIERS, PRIMITIVES, RECORDS].some((words) => words.includes(text))) return true;
  if (kind !== 'name' || NOT_TYPES.includes(text)) return false;
  const { at } = reader;
  const name = reader.attempt(() => reader.qualifiedName()) ?? '';
  let stars = 0;
  while (reader.accept('*', '&', 'const')) stars++;
  const [next, after] = [reader.peek(), reader.peek(1)];
  reader.at = at;
  const isKnown = reader.scope.types.has(name);
  if (!inCast)
    return (
      next.kind === 'name' &&
      (isKnown || ['=', ';', ',', '[', '('].includes(after.text)) &&
      (next.gap !== '\n' || isKnown)
    );
  return (
    next.text === ')' &&
    (isKnown || stars > 0 || (!['mark', 'other'].includes(after.kind) && after.gap !== '\n'))
  );
}

function readEnumerators(reader: Reader): void {
  let next: number | undefined = 0;
  reader.separated('}', () => {
    const name = reader.name();
    if (reader.accept('=')) next = numberOf(constantOf(readChoice(reader), reader.scope));
    if (next !== undefined) reader.scope.constants.set(name, integer(next++));
  });
}

/** The members between the braces, of which the first has been read. One that is not understood is left out. */
export function readFields(reader: Reader, fields: Map<string, CType>): void {
  while (!reader.isDone && !reader.accept('}')) {
    const declarators = reader.attempt(() => readDeclaration(reader));
    for (const { name, type } of declarators ?? []) fields.set(name, type);
    while (!declarators && !reader.isDone && !reader.sees('}', ';')) reader.skipGroup();
    reader.accept(';');
  }
}

function readRecord(reader: Reader, keyword: string): CType {
  const { types } = reader.scope;
  if (keyword === 'enum') reader.accept('class');
  const tag = reader.peek().kind === 'name' ? reader.qualifiedName() : undefined;
  if (keyword === 'enum') {
    if (reader.accept('{')) readEnumerators(reader);
    return INT;
  }
  const known = types.get(`struct ${tag}`);
  const type =
    known?.kind === 'record'
      ? known
      : { kind: 'record' as const, isUnion: keyword === 'union', fields: new Map<string, CType>() };
  if (tag) types.set(`struct ${tag}`, type);
  const fields = new Map<string, CType>();
  if (reader.accept('{')) reader.nested(() => readFields(reader, fields));
  // A record that held itself would have no size.
  for (const [name, field] of fields) type.fields.set(name, field === type ? UNKNOWN : field);
  return type;
}

function primitive(words: readonly string[]): CType {
  if (words.includes('void') || words.includes('auto')) return UNKNOWN;
  if (words.includes('double')) return DOUBLE;
  if (words.includes('float')) return { kind: 'real', bits: 32 };
  const bits = words.includes('char') ? 8 : words.includes('short') ? 16 : words.includes('long') ? 64 : 32;
  return words.includes('unsigned')
    ? intType(bits, false)
    : bits === 8
      ? CHAR
      : bits === 32
        ? INT
        : intType(bits);
}

function readSpecifiers(reader: Reader): { type: CType; words: string[] } {
  const words: string[] = [];
  if (reader.scope.dialect === 'javascript') return { type: UNKNOWN, words: [reader.take().text] };
  let type: CType | undefined;
  for (;;) {
    const hasType = type !== undefined || words.some((word) => PRIMITIVES.includes(word));
    if (reader.sees(...QUALIFIERS, ...PRIMITIVES)) words.push(reader.take().text);
    else if (reader.sees(...RECORDS)) type = readRecord(reader, reader.take().text);
    else if (!hasType && reader.peek().kind === 'name' && reader.peek(1).text !== '(') {
      const name = reader.qualifiedName();
      type = reader.scope.types.get(name) ?? reader.scope.types.get(`struct ${name}`) ?? UNKNOWN;
    } else return { type: type ?? primitive(words), words };
  }
}

function readParameter(reader: Reader): Parameter {
  if (reader.accept('...')) return { name: '...', type: UNKNOWN };
  const isBare = reader.peek().kind === 'name' && [',', ')'].includes(reader.peek(1).text);
  if (isBare) return { name: reader.take().text, type: UNKNOWN };
  const { name, type } = readDeclarator(reader, readSpecifiers(reader).type);
  return { name, type: type.kind === 'array' ? pointerTo(type.of) : type };
}

/** The name is empty in a cast or a prototype. */
export function readDeclarator(reader: Reader, base: CType, mayBeFunction = true): Parameter {
  let type = base;
  for (let mark; (mark = reader.accept('*', '&', '&&', ...QUALIFIERS));)
    if (mark === '*') type = pointerTo(type);
  if (reader.sees('(') && reader.peek(1).text === '*') {
    const { text: name } = reader.peek(2);
    while (reader.sees('(', '[')) reader.skipGroup();
    return { name, type: UNKNOWN };
  }
  const name = reader.peek().kind === 'name' ? reader.qualifiedName() : '';
  if (mayBeFunction && reader.accept('(')) {
    return {
      name,
      type: {
        kind: 'function',
        returns: type,
        parameters: reader.nested(() => reader.separated(')', () => readParameter(reader))),
      },
    };
  }
  const lengths: (number | undefined)[] = [];
  while (reader.accept('[')) {
    lengths.push(reader.sees(']') ? undefined : numberOf(constantOf(readChoice(reader), reader.scope)));
    reader.expect(']');
  }
  return { name, type: lengths.reduceRight<CType>((of, length) => ({ kind: 'array', of, length }), type) };
}

export function readTypeName(reader: Reader): CType {
  return readDeclarator(reader, readSpecifiers(reader).type, false).type;
}

/** Up to the semicolon, or to the body of a function. A typedef is entered in the scope, and declares nothing. */
export function readDeclaration(reader: Reader, isLocal = false): Declarator[] {
  const { type: base, words } = readSpecifiers(reader);
  const storage = (['static', 'extern'] as const).find((word) => words.includes(word));
  const declarators: Declarator[] = [];
  while (!reader.sees(';')) {
    const { name, type } = readDeclarator(reader, base, !isLocal || storage === 'extern');
    if (!name) throw NOT_UNDERSTOOD;
    if (reader.accept(':')) readChoice(reader);
    // A C++ constructor call, with one argument, does what an assignment does.
    const value = reader.accept('=') || (isLocal && reader.sees('(')) ? readAssignment(reader) : undefined;
    const length =
      type.kind === 'array' && value?.kind === 'list' ? (type.length ?? value.entries.length) : undefined;
    if (words.includes('typedef')) reader.scope.types.set(name, type);
    else
      declarators.push({
        name,
        type: type.kind === 'array' && length ? { ...type, length } : type,
        storage,
        value,
      });
    if (!reader.accept(',')) break;
  }
  return declarators;
}
