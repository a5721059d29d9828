import * as v from 'valibot';
import { Refusal } from '../base/diagnostic';
import { CONVENTIONS } from '../grammar/grammar';
import { RECOVERIES } from '../machines/setup';
import { METHODS } from '../tables/method';
import { BREAKPOINT_KINDS } from './breakpoints';
import { READINGS } from './feed';

export const REPLAY_VERSION = 1;

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
/** A name is only a label: no file is ever opened by it. */
const text = v.object({ name: v.string(), text: v.string() });
const answers = v.array(v.tuple([count, count]));

/** docs/replay-format.md describes it. A field, once released, keeps its meaning. */
const SCHEMA = v.object({
  format: v.literal('lrstep'),
  version: v.literal(REPLAY_VERSION),
  grammar: text,
  lexer: v.optional(text),
  input: text,
  reading: v.picklist(READINGS),
  parse: v.optional(count),
  method: v.picklist(METHODS),
  convention: v.picklist(CONVENTIONS),
  recovery: v.picklist(RECOVERIES),
  edits: v.array(
    v.object({
      token: count,
      start: count,
      end: count,
      inserted: v.array(v.object({ name: v.string(), text: v.string() })),
      deleted: v.boolean(),
      answers: v.optional(answers),
    }),
  ),
  forks: v.array(v.object({ step: count, state: count, token: v.string(), action: v.string() })),
  answers: v.array(v.object({ step: count, answers })),
  breakpoints: v.array(v.object({ kind: v.picklist(BREAKPOINT_KINDS), name: v.string() })),
  step: count,
});

export type Replay = v.InferOutput<typeof SCHEMA>;

export function parseReplay(name: string, content: string): Replay {
  let data: unknown;
  try {
    data = JSON.parse(content);
  } catch (error) {
    throw new Refusal(`${name} is damaged: it is not JSON (${(error as Error).message.slice(0, 120)})`);
  }
  const header = v.safeParse(v.object({ format: v.literal('lrstep'), version: count }), data);
  if (!header.success) throw new Refusal(`${name} is not a replay file`);
  if (header.output.version > REPLAY_VERSION) {
    throw new Refusal(
      `${name} has format version ${header.output.version}, and this lrstep reads up to ${REPLAY_VERSION}; a newer lrstep opens it`,
    );
  }
  const result = v.safeParse(SCHEMA, data);
  if (!result.success)
    throw new Refusal(
      `${name} is damaged at ${v.getDotPath(result.issues[0])}: ${result.issues[0].message.slice(0, 160)}`,
    );
  return result.output;
}
