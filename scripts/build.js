// Bundles the program. Start-up halves when Node has few files to resolve, and the chunks keep
// Ink out of the commands that only print.
import { build } from 'esbuild';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import ts from 'typescript';

/** Ink imports React's developer tools, which are not installed, behind a check that is never true. */
const withoutDevtools = {
  name: 'without-devtools',
  setup(builder) {
    builder.onResolve({ filter: /^react-devtools-core$/ }, ({ path }) => ({ path, namespace: 'empty' }));
    builder.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: 'export default {};' }));
  },
};

const lazyWidth = {
  name: 'lazy-width',
  setup(builder) {
    const path = resolve('scripts/lazy-width.js');
    builder.onResolve({ filter: /^string-width$/ }, ({ importer }) =>
      importer === path ? undefined : { path },
    );
  },
};

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: { lrstep: 'src/cli/main.ts', library: 'src/library/index.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  minifyWhitespace: true,
  minifySyntax: true,
  define: { 'process.env.NODE_ENV': '"production"', 'process.env.DEV': '"false"' },
  plugins: [withoutDevtools, lazyWidth],
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  logLevel: 'warning',
});

for (const [source, target] of [
  ['index', 'library'],
  ['answers', 'answers'],
]) {
  const { outputText } = ts.transpileDeclaration(readFileSync(`src/library/${source}.ts`, 'utf8'), {});
  writeFileSync(`dist/${target}.d.ts`, outputText.replace("'./answers'", "'./answers.js'"));
}
