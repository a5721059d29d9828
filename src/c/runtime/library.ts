import { INT, LONG, SIZE, UNKNOWN, intType, type IntType } from '../types';
import { BLANK, ZERO, convert, integer, numberOf, real, toBytes, unknown, type Value } from '../values';
import { format, formatReal, leadingInteger, leadingReal, scan } from './format';
import type { Memory, Output } from './memory';
import { advanced } from './operators';

/** Undefined where the arguments are not known well enough; the call then stays symbolic. */
type Builtin = (values: readonly Value[], memory: Memory) => Value | undefined;

const library = new Map<string, Builtin>();

function define(names: string, builtin: Builtin): void {
  for (const name of names.split(' ')) library.set(name, builtin);
}

/** For a function whose first `count` arguments are strings. */
function onStrings(
  names: string,
  count: number,
  compute: (texts: string[], values: readonly Value[], memory: Memory) => Value | undefined,
): void {
  define(names, (values, memory) => {
    const texts = values.slice(0, count).flatMap((value) => memory.stringAt(value) ?? []);
    return texts.length === count ? compute(texts, values, memory) : undefined;
  });
}

const within = (pointer: Value, offset: number): Value =>
  offset < 0 ? ZERO : pointer.kind === 'pointer' ? advanced(pointer, offset) : unknown('?');
const characterOf = (value: Value | undefined): string | undefined =>
  value?.kind === 'int' ? String.fromCharCode(Number(value.value & 255n)) : undefined;

// Printing. Only the two standard streams are followed; nothing is ever written to a file.

export function streamOf(value: Value | undefined): Output['stream'] | undefined {
  const name = value?.kind === 'unknown' ? value.text : '';
  return ['stdout', 'yyout', 'cout'].includes(name)
    ? 'stdout'
    : ['stderr', 'cerr', 'clog'].includes(name)
      ? 'stderr'
      : undefined;
}

const symbolic = (memory: Memory, value: Value | undefined): string =>
  toBytes(`‹${value ? memory.show(value) : '?'}›`);

/** As C++ streams print it. */
export function streamed(memory: Memory, value: Value): string {
  if (value.kind === 'real') return (value.value < 0 ? '-' : '') + formatReal(Math.abs(value.value), 'g');
  if (value.kind === 'int') return value.type.bits === 8 ? (characterOf(value) ?? '') : `${value.value}`;
  if (value.kind === 'unknown' && ['endl', 'flush'].includes(value.text))
    return value.text === 'endl' ? '\n' : '';
  return memory.stringAt(value) ?? symbolic(memory, value);
}

function formatted(memory: Memory, [template, ...values]: readonly Value[]): ReturnType<typeof format> {
  const text = memory.stringAt(template);
  return text === undefined
    ? { bytes: symbolic(memory, template), isKnown: false }
    : format(memory, text, values);
}

function printer(
  names: string,
  make: (values: readonly Value[], memory: Memory) => [stream: Value | undefined, bytes: string],
): void {
  define(names, (values, memory) => {
    const [target, bytes] = make(values, memory);
    const stream = target ? streamOf(target) : 'stdout';
    if (stream) memory.print(stream, bytes);
    return integer(bytes.length);
  });
}

printer('printf', (values, memory) => [undefined, formatted(memory, values).bytes]);
printer('fprintf', ([stream, ...values], memory) => [stream, formatted(memory, values).bytes]);
printer('puts', ([text], memory) => [undefined, `${memory.stringAt(text) ?? symbolic(memory, text)}\n`]);
printer('fputs', ([text, stream], memory) => [stream, memory.stringAt(text) ?? symbolic(memory, text)]);
printer('putchar putc fputc', ([code, stream], memory) => [
  stream,
  characterOf(code) ?? symbolic(memory, code),
]);

function printInto(
  memory: Memory,
  target: Value | undefined,
  values: readonly Value[],
  room = Infinity,
): Value | undefined {
  const { bytes, isKnown } = formatted(memory, values);
  if (target && room > 0) memory.putBytes(target, isKnown ? `${bytes.slice(0, room - 1)}\0` : undefined);
  return isKnown ? integer(bytes.length) : undefined;
}

define('sprintf', ([target, ...values], memory) => printInto(memory, target, values));
define('snprintf', ([target, room, ...values], memory) => printInto(memory, target, values, numberOf(room)));
define('asprintf', ([target, ...values], memory) => {
  const { bytes, isKnown } = formatted(memory, values);
  if (target?.kind === 'pointer') memory.write(target, isKnown ? memory.newString(bytes) : unknown('…'));
  return integer(bytes.length);
});
onStrings('sscanf', 2, ([text, template], values, memory) =>
  integer(scan(memory, text, template, values.slice(2))),
);

// Strings.

function comparer(names: string, fold: (text: string) => string): void {
  onStrings(names, 2, (texts, values) => {
    const [a, b] = texts.map((text) => fold(text.slice(0, numberOf(values[2]))));
    return integer(a < b ? -1 : a > b ? 1 : 0);
  });
}

function copier(
  names: string,
  bytesFor: (text: string, old: string | undefined, most: number | undefined) => string | undefined,
): void {
  define(names, ([target, source, most], memory) => {
    const text = memory.stringAt(source);
    if (target)
      memory.putBytes(
        target,
        text === undefined ? undefined : bytesFor(text, memory.stringAt(target), numberOf(most)),
      );
    return target;
  });
}

comparer('strcmp strncmp memcmp', (text) => text);
comparer('strcasecmp strncasecmp stricmp _stricmp', (text) => text.toLowerCase());
copier('strcpy', (text) => `${text}\0`);
copier('strncpy memcpy memmove', (text, _, most) =>
  most === undefined ? undefined : `${text}\0`.slice(0, most),
);
copier('strcat strncat', (text, old, most) =>
  old === undefined ? undefined : `${old}${text.slice(0, most)}\0`,
);
onStrings('strlen', 1, ([text]) => integer(text.length, SIZE));
onStrings('strdup _strdup xstrdup strndup', 1, ([text], [, most], memory) =>
  memory.newString(text.slice(0, numberOf(most))),
);
onStrings('strstr', 2, ([text, part], [pointer]) => within(pointer, text.indexOf(part)));
for (const [name, find] of [
  ['strchr', 'indexOf'],
  ['strrchr', 'lastIndexOf'],
] as const) {
  onStrings(name, 1, ([text], [pointer, code]) => {
    const character = characterOf(code);
    return character === undefined ? undefined : within(pointer, `${text}\0`[find](character));
  });
}
onStrings('string', 1, ([text], [, most]) => ({ kind: 'string', text: text.slice(0, numberOf(most)) }));
define('to_string', ([value]) =>
  value?.kind === 'int' ? { kind: 'string', text: `${value.value}` } : undefined,
);
define('move', ([value]) => value);

const CLASSES = {
  isdigit: /\d/,
  isalpha: /[a-z]/i,
  isalnum: /[a-z\d]/i,
  isspace: /[\t-\r ]/,
  isupper: /[A-Z]/,
  islower: /[a-z]/,
  isxdigit: /[\da-f]/i,
  isprint: /[ -~]/,
  ispunct: /[!-/:-@[-`{-~]/,
};
for (const [name, pattern] of Object.entries(CLASSES)) {
  define(name, ([code]) =>
    code?.kind === 'int' ? integer(pattern.test(characterOf(code) ?? '')) : undefined,
  );
}
for (const [name, first, shift] of [
  ['toupper', 97n, -32n],
  ['tolower', 65n, 32n],
] as const) {
  define(name, ([code]) =>
    code?.kind === 'int'
      ? integer(code.value >= first && code.value < first + 26n ? code.value + shift : code.value)
      : undefined,
  );
}

// Numbers.

function parser(names: string, type: IntType | undefined): void {
  onStrings(names, 1, ([text], [pointer, end, base], memory) => {
    const radix = numberOf(base) ?? 10;
    const { value, length } = type
      ? leadingInteger(text, radix === 1 || radix < 0 || radix > 36 ? 10 : radix)
      : leadingReal(text);
    if (end?.kind === 'pointer') memory.write(end, within(pointer, length));
    return type ? convert(value, type) : value;
  });
}

parser('atoi stoi', INT);
parser('atol atoll strtol strtoll stol', LONG);
parser('strtoul strtoull', intType(64, false));
parser('atof strtod strtof stod stof', undefined);

const { sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh } = Math;
const { exp, log, log2, log10, sqrt, cbrt, pow, hypot, floor, ceil, trunc } = Math;
const MATHS: Readonly<Record<string, (...values: number[]) => number>> = {
  ...{ sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh },
  ...{ exp, log, log2, log10, sqrt, cbrt, pow, hypot, floor, ceil, trunc },
  fabs: Math.abs,
  fmin: Math.min,
  fmax: Math.max,
  fmod: (a, b) => a % b,
  round: (value) => Math.sign(value) * Math.round(Math.abs(value)),
};
for (const [name, compute] of Object.entries(MATHS)) {
  define(name, (values) => {
    const numbers = values.flatMap((value) => numberOf(value) ?? []);
    return numbers.length === values.length ? real(compute(...numbers)) : undefined;
  });
}
define('abs labs', ([value]) =>
  value?.kind === 'int' ? integer(value.value < 0n ? -value.value : value.value, value.type) : undefined,
);

// Memory. A block has no size, so there is nothing to free or to grow.

function allocate(memory: Memory, isZeroed: boolean): Value {
  const initial: Value = isZeroed
    ? BLANK
    : { kind: 'aggregate', members: new Map(), rest: unknown('uninitialised') };
  return { kind: 'pointer', block: { id: memory.newId(), initial }, path: [0], type: UNKNOWN };
}

define('malloc xmalloc', (_, memory) => allocate(memory, false));
define('calloc', (_, memory) => allocate(memory, true));
define('realloc', ([old], memory) => (numberOf(old) === 0 ? allocate(memory, false) : old));
define('free delete fflush assert', () => ZERO);
define('memset', ([target, code], memory) => {
  if (target?.kind !== 'pointer') return undefined;
  const isArray = typeof target.path.at(-1) === 'number';
  const isCleared = numberOf(code) === 0 && (!isArray || target.path.at(-1) === 0);
  memory.write(
    { ...target, path: isArray ? target.path.slice(0, -1) : target.path, type: UNKNOWN },
    isCleared ? BLANK : unknown('…'),
  );
  return target;
});

/** The standard functions that actions commonly call. */
export const LIBRARY: ReadonlyMap<string, Builtin> = library;

/** The methods of C++ and JavaScript strings that actions commonly call. */
export function stringMethod(
  text: string,
  name: string,
  values: readonly Value[],
  memory: Memory,
): Value | undefined {
  const [first] = values;
  const search = (['indexOf', 'lastIndexOf', 'includes', 'startsWith', 'endsWith'] as const).find(
    (each) => each === name,
  );
  if (search)
    return values.length === 1 && first.kind === 'string' ? integer(text[search](first.text)) : undefined;
  const [from, to] = values.map(numberOf);
  if (values.length > 0 && from === undefined) return undefined;
  const string = (result: string): Value => ({ kind: 'string', text: result });
  switch (name) {
    case 'c_str':
      return memory.newString(text);
    case 'size':
    case 'length':
      return integer(text.length, SIZE);
    case 'empty':
      return integer(text === '');
    case 'substr':
      return string(text.slice(from).slice(0, to));
    case 'slice':
    case 'substring':
      return string(text[name](from ?? 0, to));
    case 'charAt':
      return string(text.charAt(from ?? 0));
    case 'trim':
    case 'toLowerCase':
    case 'toUpperCase':
      return string(text[name]());
    default:
      return undefined;
  }
}
