import type { Condition, Declarator, Statement, Traits } from '../syntax/tree';
import { truthOf, unknown, zeroOf, type Value } from '../values';
import { evaluate, initialValue, locate } from './evaluate';
import { binary, isLikely } from './operators';
import type { Run } from './run';

/** Control on its way out of the statements around it. */
export interface Jump {
  readonly to: 'break' | 'continue' | 'return' | 'goto';
  readonly label?: string;
  readonly value?: Value;
}

type Of<Kind> = Extract<Statement, { kind: Kind }>;

const MOST_GUESSES_IN_A_LOOP = 200;

const isDecisive = ({ steers, jumps, returns }: Traits): boolean => steers || jumps || returns;

/** Chooses a path where control hangs on an unknown. It is flagged if it can change the token or the recovery. */
function guess(
  run: Run,
  { text, start }: Condition,
  traits: readonly Traits[],
  options: readonly string[],
  ordinary: number,
): number {
  const { activation, guesses } = run;
  const { ordinal, chosen } = guesses.make({
    source: activation.source,
    offset: start,
    what: text,
    options,
    chosen: ordinary,
  });
  activation.guesses.push(ordinal);
  const matters = traits.some(({ steers, returns }) => steers || (returns && activation.depth === 0));
  if (matters && run.unsure === undefined) guesses.flag([ordinal]);
  return chosen;
}

/** The ordinary path is the one that does not handle an error; failing that, the one for unknowns that are zero. */
function executeIf(run: Run, { condition, branches, traits }: Of<'if'>): Jump | undefined {
  const value = evaluate(run, condition.test);
  if (value.kind !== 'unknown') return execute(run, branches[truthOf(value) ? 0 : 1]);
  if (!traits.some(isDecisive)) {
    for (const branch of branches) run.unsurely(condition.text, () => execute(run, branch));
    return undefined;
  }
  const ordinary = traits[0].fails === traits[1].fails ? isLikely(value) : traits[1].fails;
  return execute(run, branches[guess(run, condition, traits, ['true', 'false'], ordinary ? 0 : 1)]);
}

function executeLoop(run: Run, { test, update, body, testsFirst }: Of<'loop'>): Jump | undefined {
  const guessed = run.activation.guesses.length;
  for (let turn = 0; ; turn++) {
    const value = test && (turn > 0 || testsFirst) ? evaluate(run, test) : undefined;
    if (value?.kind === 'unknown') {
      run.unsurely(value.text, () => [execute(run, body), update && evaluate(run, update)]);
      return undefined;
    }
    if (value && !truthOf(value)) return undefined;
    // A loop that goes on by guesswork alone would never end.
    if (run.activation.guesses.length - guessed > MOST_GUESSES_IN_A_LOOP) return undefined;
    const jump = execute(run, body);
    if (jump && jump.to !== 'continue') return jump.to === 'break' ? undefined : jump;
    if (update) evaluate(run, update);
  }
}

function executeSwitch(run: Run, { condition, body, traits }: Of<'switch'>): Jump | undefined {
  const value = evaluate(run, condition.test);
  const cases = body.flatMap((label, index) =>
    label.kind === 'label' && !label.name ? [{ ...label, index }] : [],
  );
  const otherwise = cases.find((label) => !label.value)?.index ?? body.length;
  const tests = cases.map((label) =>
    label.value
      ? truthOf(
          binary(
            '==',
            value.kind === 'unknown' ? (value.assumed?.value ?? value) : value,
            evaluate(run, label.value),
            run.show,
          ),
        )
      : false,
  );
  let start = cases[tests.indexOf(true)]?.index ?? otherwise;
  if (value.kind === 'unknown' || (!tests.includes(true) && tests.includes(undefined))) {
    if (!traits.steers && !traits.returns) {
      for (const statement of body) run.unsurely(condition.text, () => execute(run, statement));
      return undefined;
    }
    const paths = [...cases, ...(otherwise === body.length ? [{ text: 'no case', index: otherwise }] : [])];
    start =
      paths[
        guess(
          run,
          condition,
          [traits],
          paths.map(({ text }) => text),
          paths.findIndex(({ index }) => index === start),
        )
      ].index;
  }
  const jump = executeAll(run, body, start);
  return jump?.to === 'break' ? undefined : jump;
}

function declare(run: Run, declarator: Declarator): void {
  const { name, type, storage, value } = declarator;
  if (type.kind === 'function') return;
  if (storage)
    return void run.activation.scopes
      .at(-1)
      ?.set(name, run.variable(storage === 'static' ? declarator : name));
  const isBlank = ['array', 'string'].includes(type.kind);
  run.declare(name, type, value ? initialValue(run, value, type) : isBlank ? zeroOf(type) : unknown(name));
}

/** Of code that is not understood, only this much is known: `$$` may have changed, and so may the course of the parse. */
function passOver(run: Run, { text, start, traits }: Of<'opaque'>): void {
  const assigned = /^\$(?:<\w+>)?\$\s*=\s*(.*?);?$/.exec(text);
  if (text.includes('$$'))
    run.store(locate(run, { kind: 'reference', text: '$$' }), unknown(assigned?.[1] ?? '…'));
  if (traits.steers || (traits.returns && run.activation.depth === 0)) {
    run.guesses.admit(
      run.activation.source,
      start,
      'Code that may steer the parse is not understood, or is nested beyond --max-nesting, and was passed over',
    );
  }
}

function execute(run: Run, statement: Statement): Jump | undefined {
  run.spend();
  switch (statement.kind) {
    case 'expression':
      return void evaluate(run, statement.expression);
    case 'declaration':
      return void statement.declarators.forEach((declarator) => declare(run, declarator));
    case 'block': {
      const { scopes } = run.activation;
      scopes.push(new Map());
      const jump = executeAll(run, statement.body);
      scopes.pop();
      return jump;
    }
    case 'if':
      return executeIf(run, statement);
    case 'loop':
      return executeLoop(run, statement);
    case 'switch':
      return executeSwitch(run, statement);
    case 'jump':
      return {
        to: statement.to,
        label: statement.label,
        value: statement.value && evaluate(run, statement.value),
      };
    case 'opaque':
      return void passOver(run, statement);
    case 'label':
      return undefined;
  }
}

export function executeAll(run: Run, body: readonly Statement[], start = 0): Jump | undefined {
  for (let index = start; index < body.length; index++) {
    const jump = execute(run, body[index]);
    if (!jump) continue;
    index =
      jump.to === 'goto' ? body.findIndex((each) => each.kind === 'label' && each.name === jump.label) : -1;
    if (index < 0) return jump;
  }
  return undefined;
}
