import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Refusal } from '../../base/diagnostic';
import { lexerSource } from '../../debugger/feed';
import { openSession } from '../../debugger/session';
import { Suite, type Result } from '../../debugger/suite';
import { suiteJson } from '../../export/json/run';
import { resultLines, suiteSummary } from '../../views/reports/suite';
import { isFile, isFolder, readSource } from '../files';
import { answer, printRemarks, withProgress } from '../output';
import { loadRequested, type Request, type Status } from '../request';
import { requestedLexer } from '../session';

/** A folder stands for the files in it, at any depth, but for hidden ones. */
function filesOf(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    if (!isFolder(path)) return path;
    const names = readdirSync(path, { recursive: true, encoding: 'utf8' }).filter(
      (name) => !/(?:^|[/\\])\./.test(name),
    );
    return names
      .sort()
      .map((name) => join(path, name))
      .filter(isFile);
  });
}

const quoted = (word: string): string =>
  /^[\w./=:@+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

function commandFor({ grammar = '', lexer, method, convention, recovery }: Request, path: string): string {
  const flags = Object.entries({ lexer, method, convention, recovery }).flatMap(([name, value]) =>
    value ? [`--${name}`, value] : [],
  );
  return ['lrstep', grammar, path, ...flags].map(quoted).join(' ');
}

export async function test(request: Request): Promise<Status> {
  const loaded = loadRequested(request);
  const { lexer, remarks } = requestedLexer(request, loaded);
  printRemarks(remarks);
  const reading = request.lexer !== 'none' && lexerSource(loaded.grammar, { lexer }) ? 'lexer' : 'words';
  const failing = filesOf(request.fail ?? []);
  const mustFail = new Set(failing.map((path) => resolve(path)));
  const paths = [...filesOf(request.inputs ?? []).filter((path) => !mustFail.has(resolve(path))), ...failing];
  if (paths.length === 0) throw new Refusal('there are no inputs to run');
  // A misspelt name should not cost a long run.
  for (const path of paths) if (!isFile(path)) readSource(path);

  const suite = new Suite(loaded.grammar);
  for (const [index, path] of paths.entries()) {
    const session = openSession(loaded, { text: readSource(path), lexer, reading }, request.recovery);
    const result: Result = withProgress(
      suite.run(session, mustFail.has(resolve(path)), commandFor(request, path)),
    );
    if (request.format !== 'json')
      await answer(request, { text: () => resultLines(result, index + 1, paths.length) });
  }
  await answer(request, { text: () => suiteSummary(suite), json: () => suiteJson(suite) });
  return suite.results.every(({ passed }) => passed) ? 0 : 1;
}
