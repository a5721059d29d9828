import type { Workspace } from '../debugger/workspace';
import { EXAMPLES, readBundled } from './bundled';

export const workspace: Workspace = {
  examples: () => EXAMPLES,
  readExample: ({ file }) => readBundled(file),
};
