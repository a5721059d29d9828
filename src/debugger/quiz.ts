import { Refusal } from '../base/diagnostic';
import { list } from '../base/english';
import { ruleText } from '../grammar/spelling';
import type { Step, StepKind } from '../machines/configuration';
import { stateName } from '../tables/merges';
import { isLr, type Method } from '../tables/method';
import type { Session } from './session';

/** The first that an abbreviation fits is meant, so `s`, `r` and `a` are the usual ones. */
export function answerKinds(method: Method): StepKind[] {
  if (isLr(method)) return ['shift', 'reduce', 'accept', 'error', 'pop', 'discard', 'abort'];
  if (method === 'operator') return ['shift', 'reduce', 'accept', 'error', 'evaluate', 'abort'];
  const own: StepKind[] =
    method === 'll1' ? ['pop', 'discard'] : method === 'descent' ? ['call', 'return'] : ['backtrack'];
  return ['expand', 'match', 'accept', 'error', ...own, 'abort'];
}

/** `s5`, `shift`, `r2`, `reduce E -> T`, `acc`. A rule must be named; a state may be left out. */
export function isRightAnswer({ setup: { method, table } }: Session, step: Step, typed: string): boolean {
  const [, word, operand] = /^\s*([a-z]*)\s*(.*?)\s*$/i.exec(typed) ?? [];
  const kinds = answerKinds(method);
  const kind = word ? kinds.find((each) => each.startsWith(word.toLowerCase())) : undefined;
  if (!kind) throw new Refusal(`Answer with ${list(kinds, 'or')}.`);
  if ((kind === 'reduce' || kind === 'expand') && !operand)
    throw new Refusal(`By which rule? Give its number, as in ${kind[0]}2, or write it out.`);
  if (kind !== step.kind) return false;
  const bare = (text: string): string => text.replace(/->|→|::=|:|\s|ε|%empty/g, '');
  if (step.rule !== undefined)
    return operand === `${step.rule}` || bare(operand) === bare(ruleText(table.grammar, step.rule));
  return (
    !isLr(method) ||
    kind !== 'shift' ||
    !/^\d/.test(operand) ||
    operand === stateName(table, step.after.stack.state)
  );
}
