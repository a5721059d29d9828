import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import catalog from '../../grammars/catalog.json';
import type { Source } from '../base/source';
import type { Example } from '../debugger/workspace';
import { isFolder, readSource } from './files';

export const EXAMPLES: readonly Example[] = catalog;

export function exampleNamed(name: string): Example | undefined {
  return EXAMPLES.find((example) => example.name === name || example.file === name);
}

/** The folder is one level up from the built program, and two from this file. */
function folder(name: string): string {
  const [built, unbuilt] = ['..', '../..'].map((up) =>
    fileURLToPath(new URL(`${up}/${name}`, import.meta.url)),
  );
  return isFolder(built) ? built : unbuilt;
}

export function readBundled(name: string): Source {
  const file = exampleNamed(name)?.file ?? name;
  return readSource(join(folder('grammars'), file), file);
}

export function bundledLessons(): Source[] {
  return readdirSync(folder('lessons'))
    .sort()
    .map((file) => readSource(join(folder('lessons'), file), file));
}
