import { existsSync, statSync } from 'node:fs';
import { Refusal } from '../base/diagnostic';
import { encodeLike } from '../base/encoding';
import type { GrammarFile, Workspace } from '../debugger/workspace';
import { EXAMPLES, bundledLessons, readBundled } from './bundled';
import { decodeText, readBytes, readSource, writeAtomically } from './files';

function grammarFile(path: string): GrammarFile {
  return {
    path,
    read: () => readSource(path),
    replace(expected, text) {
      const bytes = readBytes(path);
      if (decodeText(path, bytes).text !== expected)
        throw new Refusal(`${path} has changed since it was loaded, so nothing was written.`);
      const encoded = encodeLike(bytes, text);
      if (!encoded)
        throw new Refusal(`${path} cannot be written back in its own encoding, so it was left alone.`);
      writeAtomically(path, encoded);
    },
    watch(onChange) {
      // Editors save in several writes, or by renaming; the library waits for the last and follows the name.
      const options = { ignoreInitial: true, awaitWriteFinish: { stabilityThreshold: 60, pollInterval: 20 } };
      const watcher = import('chokidar').then(({ watch }) =>
        watch(path, options)
          .on('change', onChange)
          .on('add', onChange)
          // The file may have been saved between loading it and now. A pipe cannot be read again.
          .on('ready', () => statSync(path, { throwIfNoEntry: false })?.isFile() && onChange())
          .on('error', () => undefined),
      );
      return () => void watcher.then((each) => each.close());
    },
  };
}

export const workspace: Workspace = {
  examples: () => EXAMPLES,
  readBundled,
  lessons: bundledLessons,
  exists: existsSync,
  save: writeAtomically,
  grammarFile,
};
