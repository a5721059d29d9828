import { existsSync } from 'node:fs';
import { Refusal } from '../base/diagnostic';
import { Source } from '../base/source';
import { didYouMean } from '../base/suggest';
import { load, type Loaded } from '../debugger/loading';
import { TYPED_INPUT, openSession, type Session } from '../debugger/session';
import type { Example } from '../debugger/workspace';
import type { Convention } from '../grammar/grammar';
import type { Recovery } from '../machines/lr';
import type { LrMethod } from '../tables/method';
import { EXAMPLES, exampleNamed, readBundled } from './bundled';
import { isFile, readSource, readStandardInput } from './files';
import { withProgress } from './output';

/** The command line, parsed. */
export interface Request {
  readonly grammar?: string;
  readonly input?: string;
  readonly text?: string;
  readonly method?: LrMethod | 'lr1';
  readonly convention?: Convention;
  readonly recovery?: Recovery;
  readonly maxStates?: number;
  readonly format?: string;
  readonly state?: string;
  readonly effort?: number;
}

/** 0: all is well. 1: the input has errors, or the conflicts are not those expected. 2: the job could not be done. */
export type Status = 0 | 1 | 2;

export const COMMAND_NAMES = ['trace', 'check', 'table', 'states', 'conflicts', 'tokens'];

/** A file of that name wins over a bundled grammar. */
export function exampleOf({ grammar = '' }: Request): Example | undefined {
  return isFile(grammar) ? undefined : exampleNamed(grammar);
}

function grammarSource(request: Request): Source {
  const { grammar: path = '' } = request;
  const example = exampleOf(request);
  if (example) return readBundled(example.file);
  if (existsSync(path) || /[/\\.]/.test(path)) return readSource(path);
  const hints = didYouMean(path, [...COMMAND_NAMES, ...EXAMPLES.map(({ name }) => name)]);
  throw new Refusal([`${path} is not a file, a command or a bundled grammar`, ...hints].join('; '));
}

export function loadRequested(request: Request): Loaded {
  const { method, convention, maxStates } = request;
  return withProgress(
    load(grammarSource(request), { method: method === 'lr1' ? 'clr' : method, convention, maxStates }),
  );
}

/** From `-e`, a file, or standard input where that is named or is a pipe. */
export async function requestedInput({ input, text }: Request): Promise<Source | undefined> {
  if (text !== undefined && input !== undefined)
    throw new Refusal('give the input either as a file or with -e, not both');
  if (text !== undefined) return new Source(TYPED_INPUT, text);
  if (input !== undefined) return input === '-' ? readStandardInput() : readSource(input);
  const piped = process.stdin.isTTY ? undefined : await readStandardInput();
  return piped?.text ? piped : undefined;
}

/** For the commands that cannot do without an input. */
export async function requestedSession(request: Request): Promise<Session> {
  const loaded = loadRequested(request);
  const input = await requestedInput(request);
  if (!input)
    throw new Refusal('there is no input: name a file, or - for standard input, or give it with -e TEXT');
  return openSession(loaded, input, request.recovery);
}
