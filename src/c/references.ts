import { codeSearch } from './skip';

const nextReference = codeSearch(/\$(?:<(?:[^<>\n]|<[^<>\n]*>|->)*>)?(\$|-?\d+|[A-Za-z_]\w*|\[[\w.-]+\])/);

/** What the `$` references of an action name: `$`, a position such as `2`, or a label. */
export function valueReferences(code: string): string[] {
  const names: string[] = [];
  for (
    let found = nextReference(code, 0);
    found;
    found = nextReference(code, found.index + found[0].length)
  ) {
    names.push(found[1].replace(/^\[|\]$/g, ''));
  }
  return names;
}
