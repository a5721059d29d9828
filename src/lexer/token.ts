import type { SymbolId } from '../base/ids';
import type { Source, Span } from '../base/source';

/** A terminal, and the text that stood for it. */
export interface Word {
  readonly symbol: SymbolId;
  readonly text: string;
}

export interface Token extends Word {
  /** Empty for the end mark and for an injected token. */
  readonly span: Span;
  /** Its number among the tokens of the text. An injected token has the number of the one after it. */
  readonly index: number;
  /** For an injected token: its place among those injected there. */
  readonly slot?: number;
}

/** A place in the input. Reading changes nothing; at the end, `rest` is the same cursor. */
export interface Cursor {
  read(): { readonly token: Token; readonly rest: Cursor };
}

export interface Input {
  readonly source: Source;
  readonly start: Cursor;
}
