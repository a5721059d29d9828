import type { Source } from '../base/source';

/** One of the grammars that come with lrstep. */
export interface Example {
  readonly name: string;
  readonly file: string;
  readonly topic: string;
  readonly teaches: string;
  readonly inputs: readonly { readonly text: string; readonly shows: string }[];
}

/** All that the debugger needs from the file system. Each method refuses, with a reason, what it cannot do. */
export interface Workspace {
  examples(): readonly Example[];
  readExample(example: Example): Source;
}
