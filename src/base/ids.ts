/**
 * One kind of index cannot be passed for another. The brand is optional so that numbers read
 * from typed arrays need no cast.
 */
type Id<Kind extends string> = number & { readonly brand?: Kind };

export type SymbolId = Id<'symbol'>;
export type RuleId = Id<'rule'>;
/** A rule with a dot in it; see grammar/items.ts. */
export type ItemId = Id<'item'>;
export type StateId = Id<'state'>;

/** Stands for "no such index" in typed arrays. */
export const NONE = -1;
