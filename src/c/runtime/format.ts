import { LONG, intType } from '../types';
import { convert, integer, numberOf, real, toBytes, type Value } from '../values';
import type { Memory } from './memory';

const CONVERSION = /%([-+ #0]*)(\*|\d*)(?:\.(\*|\d*))?(hh?|ll?|[Lzjt])?([diouxXcsfFeEgGp%])/g;
const WIDEST = 4096;

/** C rounds a tie to even, and JavaScript away from zero. */
function tieToEven(value: number, digits: number, write: (value: number, digits: number) => string): string {
  const longer = write(value, Math.min(100, digits + 30)).replace(/e.*/, '');
  const isEvenTie = digits <= 70 && /[02468]\.?50{29}$/.test(longer);
  return write(isEvenTie ? value * (1 - Number.EPSILON) : value, Math.min(100, digits));
}

function fixed(value: number, digits: number): string {
  if (value >= 1e21) return `${BigInt(value)}${digits > 0 ? '.'.padEnd(digits + 1, '0') : ''}`;
  return tieToEven(value, digits, (each, places) => each.toFixed(places));
}

function scientific(value: number, digits: number): string {
  return tieToEven(value, digits, (each, places) => each.toExponential(places)).replace(
    /e([-+])(\d)$/,
    'e$10$2',
  );
}

/** A number that is not negative. */
export function formatReal(value: number, letter: string, precision = 6, keepsZeros = false): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : 'inf';
  if (letter === 'f') return fixed(value, precision);
  if (letter === 'e') return scientific(value, precision);
  const digits = Math.max(1, precision);
  const exponent = Number(scientific(value, digits - 1).split('e')[1]);
  const text =
    exponent < -4 || exponent >= digits ? scientific(value, digits - 1) : fixed(value, digits - 1 - exponent);
  return keepsZeros ? text : text.replace(/(\.\d*?)0*(?=e|$)/, '$1').replace(/\.(?=e|$)/, '');
}

/** The sign or prefix, and the digits. Undefined if the value is not of the kind that the letter asks for. */
function formatNumber(
  value: Value,
  letter: string,
  flags: string,
  size: string,
  precision: number | undefined,
): [string, string] | undefined {
  const sign = (isNegative: boolean): string =>
    isNegative ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
  if ('feg'.includes(letter)) {
    if (value.kind !== 'real') return undefined;
    return [
      sign(value.value < 0 || Object.is(value.value, -0)),
      formatReal(Math.abs(value.value), letter, precision, flags.includes('#')),
    ];
  }
  const isSigned = 'di'.includes(letter);
  const cast = convert(value, intType(size === 'hh' ? 8 : size === 'h' ? 16 : size ? 64 : 32, isSigned));
  if (value.kind !== 'int' || cast.kind !== 'int') return undefined;
  const digits = (cast.value < 0n ? -cast.value : cast.value).toString(
    letter === 'x' ? 16 : letter === 'o' ? 8 : 10,
  );
  const prefix =
    flags.includes('#') && cast.value !== 0n ? (letter === 'x' ? '0x' : letter === 'o' ? '0' : '') : '';
  return [isSigned ? sign(cast.value < 0n) : prefix, digits.padStart(precision ?? 0, '0')];
}

/** What printf prints. A value that is not known is printed symbolically, in ‹marks›. */
export function format(
  memory: Memory,
  template: string,
  values: readonly Value[],
): { bytes: string; isKnown: boolean } {
  let [used, isKnown] = [0, true];
  const amount = (text: string | undefined): number | undefined =>
    text === undefined
      ? undefined
      : Math.min(WIDEST, text === '*' ? (numberOf(values[used++]) ?? 0) : Number(text));
  const bytes = template.replace(
    CONVERSION,
    (whole, flags: string, wide: string, fine: string | undefined, size = '', letter: string) => {
      if (letter === '%') return '%';
      const [width = 0, given] = [amount(wide), amount(fine)];
      const precision = given !== undefined && given >= 0 ? given : undefined;
      const value = values.at(used++);
      const text =
        letter === 's'
          ? memory.stringAt(value)?.slice(0, precision)
          : letter === 'c' && value?.kind === 'int'
            ? String.fromCharCode(Number(value.value & 255n))
            : undefined;
      const parts = 'scp'.includes(letter)
        ? text !== undefined && ['', text]
        : value && formatNumber(value, letter.toLowerCase(), flags, size as string, precision);
      if (!parts) {
        isKnown = false;
        return toBytes(`‹${value ? memory.show(value) : whole}›`);
      }
      const [lead, body] = parts.map((part) => (letter < 'a' ? part.toUpperCase() : part));
      if (flags.includes('-') || width < 0) return (lead + body).padEnd(Math.min(WIDEST, Math.abs(width)));
      return flags.includes('0') && text === undefined
        ? lead + body.padStart(width - lead.length, '0')
        : (lead + body).padStart(width);
    },
  );
  return { bytes, isKnown };
}

/** The number at the start of a text, as strtol reads it, and how many characters it took. */
export function leadingInteger(text: string, base: number): { value: Value; length: number } {
  const [start, sign, prefix = ''] = /^\s*([-+]?)(0[xX](?=[\da-fA-F]))?/.exec(
    base === 0 || base === 16 ? text : text.replace(/x/i, ' '),
  ) ?? [''];
  const radix = prefix ? 16 : base || (text[start.length] === '0' ? 8 : 10);
  let [value, length] = [0n, start.length];
  for (let digit; !Number.isNaN((digit = parseInt(text[length] ?? '', radix))); length++) {
    if (value < 1n << 64n) value = value * BigInt(radix) + BigInt(digit);
  }
  const limited = value < 1n << 63n ? value : (1n << 63n) - (sign === '-' ? 0n : 1n);
  return {
    value: integer(sign === '-' ? -limited : limited, LONG),
    length: length > start.length ? length : 0,
  };
}

export function leadingReal(text: string): { value: Value; length: number } {
  const [found = ''] = /^\s*[-+]?(?:0[xX][\da-fA-F]+|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)/.exec(text) ?? [];
  return { value: real(/x/i.test(found) ? parseInt(found, 16) : Number(found)), length: found.length };
}

/** sscanf. It returns the number of conversions that were stored. */
export function scan(memory: Memory, text: string, template: string, targets: readonly Value[]): number {
  let [at, stored] = [0, 0];
  for (const [whole, skips, width, letter] of template.matchAll(
    /%(\*?)(\d*)[hlLzj]*([diouxXfegcs])|\s+|[^]/g,
  )) {
    if (letter !== 'c' && (letter || !whole.trim())) at += /^\s*/.exec(text.slice(at))?.[0].length ?? 0;
    if (!letter && whole.trim() && text[at++] !== whole) break;
    if (!letter) continue;
    const field = text.slice(at, width ? at + Number(width) : undefined);
    const word = letter === 's' ? field.replace(/\s[^]*/, '') : field.slice(0, Number(width) || 1);
    const base = letter === 'i' ? 0 : letter === 'o' ? 8 : letter.toLowerCase() === 'x' ? 16 : 10;
    const { value, length } = 'sc'.includes(letter)
      ? { value: integer(word.charCodeAt(0) || 0), length: word.length }
      : 'feg'.includes(letter)
        ? leadingReal(field)
        : leadingInteger(field, base);
    if (length === 0) break;
    at += length;
    const target = skips ? undefined : targets.at(stored++);
    if (target && letter === 's') memory.putBytes(target, `${word}\0`);
    else if (target?.kind === 'pointer') memory.write(target, convert(value, target.type));
  }
  return stored;
}
