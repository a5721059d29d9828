import { Refusal } from '../base/diagnostic';
import { count } from '../base/english';
import { Source } from '../base/source';
import { changeGrammar, changeMethod } from '../debugger/changes';
import { lexerSource, type Feed } from '../debugger/feed';
import type { Loaded } from '../debugger/loading';
import { TYPED_INPUT, openSession, type Session } from '../debugger/session';
import { chooseParse } from '../machines/logged';
import { declaredMethod } from '../tables/method';
import { readBundled } from './bundled';
import { readSource, readStandardInput } from './files';
import { findLexer, type FoundLexer } from './find-lexer';
import { withProgress } from './output';
import { choicesOf, exampleOf, grammarSource, isReplay, loadRequested, type Request } from './request';
import { workspace } from './workspace';

/** A session, and what the user should be told about how it was put together. */
export interface Opened {
  readonly session: Session;
  readonly remarks: readonly string[];
}

const readNamed = (path: string): Source | Promise<Source> =>
  path === '-' ? readStandardInput() : readSource(path);

/** From `-e`, a file, or standard input where that is named or is a pipe. */
async function requestedText({ input, text }: Request): Promise<Source | undefined> {
  if (text !== undefined) return new Source(TYPED_INPUT, text);
  if (input !== undefined) return readNamed(input);
  const piped = process.stdin.isTTY ? undefined : await readStandardInput();
  return piped?.text ? piped : undefined;
}

export function requestedLexer(request: Request, { grammar }: Loaded): FoundLexer {
  const example = exampleOf(request);
  if (request.lexer !== undefined)
    return { lexer: request.lexer === 'none' ? undefined : readSource(request.lexer), remarks: [] };
  return example
    ? { lexer: example.lexer ? readBundled(example.lexer) : undefined, remarks: [] }
    : findLexer(grammar);
}

/** With a grammar named too, the replay is run against that, to see whether a fix worked. */
async function openSaved(request: Request, path: string): Promise<Opened> {
  const [{ parseReplay }, { openReplay }] = await Promise.all([
    import('../debugger/replay-format'),
    import('../debugger/replay'),
  ]);
  let session = withProgress(openReplay(parseReplay(path, readSource(path).text)));
  const { method, convention } = choicesOf(request);
  if (path === request.grammar && request.lexer === undefined) {
    return { session: method ? withProgress(changeMethod(session, method)) : session, remarks: [] };
  }
  const { forks, answers } = session.setup;
  const source = path === request.grammar ? session.loaded.grammar.source : grammarSource(request);
  const lexer =
    request.lexer === undefined || request.lexer === 'none' ? session.feed.lexer : readSource(request.lexer);
  // A fix may be a new lr.type, so the saved method holds only if it was chosen against the grammar's own.
  const { method: saved, grammar } = session.loaded;
  const choices = {
    method: method ?? (saved === declaredMethod(grammar) ? undefined : saved),
    convention,
  };
  session = withProgress(
    changeGrammar({ ...session, loaded: { ...session.loaded, choices } }, source, { ...session.feed, lexer }),
  );
  const dropped = forks.size + answers.size;
  const remarks = [
    `Replaying ${path} against ${source.name}${dropped > 0 ? `, without its ${count(dropped, 'fork')}` : ''}.`,
  ];
  return {
    session: {
      ...session,
      file: path === request.grammar || exampleOf(request) ? undefined : workspace.grammarFile(source.name),
    },
    remarks,
  };
}

/** `sample` makes an input where none is given. */
export async function openRequested(
  request: Request,
  sample?: (loaded: Loaded, lexer: Source | undefined) => Feed,
): Promise<Opened> {
  if ([request.input, request.text, request.log].filter((each) => each !== undefined).length > 1) {
    throw new Refusal('give the input in one way only: as a file, with -e, or with --log');
  }
  const saved = [request.grammar, request.input].find(isReplay);
  if (saved) return openSaved(request, saved);

  const loaded = loadRequested(request);
  const { grammar } = loaded;
  const file = exampleOf(request) ? undefined : workspace.grammarFile(grammar.source.name);
  const opened = (feed: Feed, ...remarks: string[]): Opened => ({
    session: { ...openSession(loaded, feed, request.recovery), file },
    remarks,
  });
  if (request.log !== undefined) {
    const text = await readNamed(request.log);
    const { number, total } = chooseParse(grammar, text, request.parse);
    const remarks =
      total > 1 ? [`This is parse ${number} of the ${total} in the log; --parse N picks another.`] : [];
    return opened({ text, reading: 'log', parse: number }, ...remarks);
  }
  const [text, { lexer, remarks }] = [await requestedText(request), requestedLexer(request, loaded)];
  if (text)
    return opened(
      {
        text,
        lexer,
        reading: request.lexer !== 'none' && lexerSource(grammar, { lexer }) ? 'lexer' : 'words',
      },
      ...remarks,
    );
  if (!sample)
    throw new Refusal('there is no input: name a file, or - for standard input, or give it with -e TEXT');
  return opened(sample(loaded, lexer), ...remarks, 'This input is a sample; e edits it.');
}
