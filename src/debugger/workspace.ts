import type { Source } from '../base/source';

/** One of the grammars that come with lrstep. */
export interface Example {
  readonly name: string;
  readonly file: string;
  readonly lexer?: string;
  /** What the picker opens it with. */
  readonly method?: string;
  readonly topic: string;
  readonly teaches: string;
  readonly inputs: readonly { readonly text: string; readonly shows: string }[];
}

/** The file that the grammar came from. */
export interface GrammarFile {
  readonly path: string;
  read(): Source;
  /** Atomic, in the file's own encoding, and only if it still holds `expected`. */
  replace(expected: string, text: string): void;
  /** Returns the function that stops watching. */
  watch(onChange: () => void): () => void;
}

/** All that the debugger needs from the file system. Each method refuses, with a reason, what it cannot do. */
export interface Workspace {
  examples(): readonly Example[];
  /** In the order of the course. */
  lessons(): readonly Source[];
  /** By the name of an example, or of a file. */
  readBundled(file: string): Source;
  /** Atomic. */
  save(path: string, text: string): void;
  exists(path: string): boolean;
  grammarFile(path: string): GrammarFile;
}
