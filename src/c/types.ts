/** A C type. One from a header that was not read is `unknown`, and converts nothing. */
export type CType =
  | { readonly kind: 'int'; readonly bits: number; readonly signed: boolean }
  | { readonly kind: 'real'; readonly bits: 32 | 64 }
  | { readonly kind: 'pointer'; readonly to: CType }
  | { readonly kind: 'array'; readonly of: CType; readonly length?: number }
  | { readonly kind: 'record'; readonly isUnion: boolean; readonly fields: Map<string, CType> }
  | { readonly kind: 'function'; readonly returns: CType; readonly parameters: readonly Parameter[] }
  | { readonly kind: 'string' }
  | { readonly kind: 'unknown' };

export interface Parameter {
  readonly name: string;
  readonly type: CType;
}

export type IntType = Extract<CType, { kind: 'int' }>;

export const intType = (bits: number, signed = true): IntType => ({ kind: 'int', bits, signed });
export const pointerTo = (to: CType): CType => ({ kind: 'pointer', to });

// The sizes are those of 64-bit Unix.
export const BOOL = intType(1, false);
export const CHAR = intType(8);
export const INT = intType(32);
export const LONG = intType(64);
export const SIZE = intType(64, false);
export const DOUBLE: CType = { kind: 'real', bits: 64 };
export const UNKNOWN: CType = { kind: 'unknown' };

export function standardTypes(): Map<string, CType> {
  const types = new Map<string, CType>([
    ['bool', BOOL],
    ['_Bool', BOOL],
    ['size_t', SIZE],
    ['yy_size_t', SIZE],
    ['ssize_t', LONG],
    ['ptrdiff_t', LONG],
    ['string', { kind: 'string' }],
    ['FILE', UNKNOWN],
  ]);
  for (const bits of [8, 16, 32, 64])
    types.set(`int${bits}_t`, intType(bits)).set(`uint${bits}_t`, intType(bits, false));
  return types;
}

export function isCharacter(type: CType): boolean {
  return type.kind === 'int' && type.bits === 8;
}

/** Padding is left out, which keeps the ratios that actions compute with. */
export function sizeOf(type: CType): number {
  if (type.kind === 'int' || type.kind === 'real') return Math.ceil(type.bits / 8);
  if (type.kind === 'array') return (type.length ?? 1) * sizeOf(type.of);
  if (type.kind !== 'record') return 8;
  const sizes = [...type.fields.values()].map(sizeOf);
  return sizes.reduce((total, size) => (type.isUnion ? Math.max(total, size) : total + size), 0) || 1;
}
