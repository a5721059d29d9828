import { fileURLToPath } from 'node:url';
import catalog from '../../grammars/catalog.json';
import type { Source } from '../base/source';
import type { Example } from '../debugger/workspace';
import { isFile, readSource } from './files';

export const EXAMPLES: readonly Example[] = catalog;

export function exampleNamed(name: string): Example | undefined {
  return EXAMPLES.find((example) => example.name === name || example.file === name);
}

export function readBundled(file: string): Source {
  // The folder is one level up from the built program, and two from this file.
  const [built, unbuilt] = ['..', '../..'].map((up) =>
    fileURLToPath(new URL(`${up}/grammars/${file}`, import.meta.url)),
  );
  return readSource(isFile(built) ? built : unbuilt, file);
}
