import type { Routine } from '../program';
import type { Expression } from '../syntax/tree';
import { UNKNOWN } from '../types';
import { ZERO, convert, numberOf, unknown, type Lvalue, type Value } from '../values';
import { evaluate, locate } from './evaluate';
import { executeAll } from './execute';
import { LIBRARY, stringMethod } from './library';
import { LEAVE, type Run } from './run';

export function callRoutine(
  run: Run,
  name: string,
  { parameters, returns, code }: Routine,
  values: readonly Value[],
): Value {
  const caller = run.activation;
  const { source, body } = code();
  const guesses: number[] = [];
  run.activation = { source, scopes: [new Map<string, Lvalue>()], depth: caller.depth + 1, guesses };
  run.spend();
  parameters.forEach(({ name: parameter, type }, i) => {
    const value = values.at(i) ?? unknown(parameter);
    const text = type.kind === 'string' ? run.memory.stringAt(value) : undefined;
    run.declare(parameter, type, text === undefined ? convert(value, type) : { kind: 'string', text });
  });
  const jump = executeAll(run, body);
  run.activation = caller;
  const value = jump?.value ? convert(jump.value, returns) : ZERO;
  if (guesses.length === 0) return value;
  const inner = value.kind === 'unknown' ? value.assumed : undefined;
  return unknown(`${name}(${values.map(run.show).join(', ')})`, {
    assumed: { value: inner?.value ?? value, guesses: [...guesses, ...(inner?.guesses ?? [])] },
  });
}

/** The program ends, and the parse with it. Where it only may, it is taken not to. */
function exit(run: Run, name: string, status: Value | undefined): Value {
  if (run.unsure !== undefined) return ZERO;
  run.guesses.flag(run.activation.guesses);
  const outcome = name !== 'throw' && numberOf(status) === 0 ? 'accepted' : 'aborted';
  const reason = `An action ended the program with ${name}(${status ? run.show(status) : ''}).`;
  run.memory.world = { ...run.memory.world, halt: { outcome, reason } };
  throw LEAVE;
}

function callMethod(
  run: Run,
  callee: Extract<Expression, { kind: 'member' }>,
  values: readonly Value[],
): Value {
  const { object, field, isArrow } = callee;
  const self = evaluate(run, object);
  const result =
    self.kind === 'string'
      ? stringMethod(self.text, field, values, run.memory)
      : run.host.call?.(`${run.show(self)}.${field}`, values, run);
  if (result) return result;
  // A C++ semantic value is filled in through one of these.
  if (['emplace', 'build'].includes(field) && values.length === 1)
    return run.store({ ...(self.kind === 'pointer' ? self : locate(run, object)), type: UNKNOWN }, values[0]);
  return unknown(`${run.show(self)}${isArrow ? '->' : '.'}${field}(${values.map(run.show).join(', ')})`);
}

export function call(
  run: Run,
  { callee, values: expressions }: Extract<Expression, { kind: 'call' }>,
): Value {
  const values = expressions.map((each) => evaluate(run, each));
  if (callee.kind === 'member' && !callee.isArrow) return callMethod(run, callee, values);
  const isVariable = callee.kind !== 'name' || run.local(callee.name) !== undefined;
  const name = isVariable
    ? run.show(evaluate(run, callee.kind === 'unary' ? callee.operand : callee))
    : callee.name;
  const routine = run.program.routines.get(name);
  if (routine) return callRoutine(run, name, routine, values);
  if (callee.kind === 'member' && !LIBRARY.has(name)) return callMethod(run, callee, values);
  if (['exit', '_exit', 'abort', 'throw'].includes(name)) return exit(run, name, values.at(0));

  const before = run.memory.world;
  const result = run.host.call?.(name, values, run) ?? LIBRARY.get(name)?.(values, run.memory);
  if (
    result &&
    run.unsure !== undefined &&
    (run.memory.world.variables !== before.variables || run.memory.world.heap !== before.heap) &&
    values[0]?.kind === 'pointer'
  ) {
    run.memory.putBytes(values[0], undefined);
  }
  if (result) return result;
  const symbolic = unknown(`${name}(${values.map(run.show).join(', ')})`, {
    likely: name.startsWith('new '),
  });
  // A function that is given the address of a number or a pointer is likely to store through it.
  expressions.forEach((each, i) => {
    const value = values[i];
    if (
      each.kind === 'unary' &&
      each.operator === '&' &&
      value.kind === 'pointer' &&
      ['int', 'real', 'pointer'].includes(value.type.kind)
    )
      run.store(value, symbolic);
  });
  return symbolic;
}
