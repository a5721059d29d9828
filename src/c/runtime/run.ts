import { getOrCreate } from '../../base/collections';
import { limitMessage, limitOn } from '../../base/limits';
import type { Source } from '../../base/source';
import type { Code, Program } from '../program';
import type { Declarator } from '../syntax/tree';
import { UNKNOWN, type CType } from '../types';
import { ZERO, convert, unknown, zeroOf, type Lvalue, type Value } from '../values';
import { Guesses, type Answers } from './doubts';
import { initialValue } from './evaluate';
import { executeAll } from './execute';
import { Memory, NEW_WORLD, type World } from './memory';

/** What the parser or the lexer adds to the language. Each method returns undefined for what is not its own. */
export interface Host {
  /** `$1`, `@$`. */
  reference?(text: string, run: Run): Lvalue | undefined;
  /** A macro without arguments, such as `YYERROR`. */
  name?(name: string, run: Run): Value | undefined;
  call?(name: string, values: readonly Value[], run: Run): Value | undefined;
}

/** Thrown to leave an action from any depth. Nothing has gone wrong, so it is made once. */
export const LEAVE = new Error('leave the action');
const EXHAUSTED = new Error('out of budget');

/** The variables of one function call. */
export interface Activation {
  source: Source;
  readonly scopes: Map<string, Lvalue>[];
  readonly depth: number;
  /** The guesses that chose its path. After one, nothing that it stores is known. */
  readonly guesses: number[];
}

/** The evaluation of the actions of one step. It touches nothing but its own memory. */
export class Run {
  readonly memory: Memory;
  readonly guesses: Guesses;
  activation: Activation;
  /** The condition that is not known, while code that hangs on it is run only to see what it may change. */
  unsure: string | undefined;
  private budget = limitOn('action-steps');

  constructor(
    readonly program: Program,
    world: World,
    readonly host: Host,
    source: Source,
    answers?: Answers,
  ) {
    this.memory = new Memory(world);
    this.guesses = new Guesses(answers);
    this.activation = { source, scopes: [new Map<string, Lvalue>()], depth: 0, guesses: [] };
  }

  readonly show = (value: Value): string => this.memory.show(value);

  spend(): void {
    if (--this.budget < 0) throw EXHAUSTED;
    if (this.activation.depth > limitOn('nesting')) throw new RangeError();
  }

  /** A variable of the program. One that it does not define starts out unknown. */
  variable(
    key: string | Declarator,
    declarator = typeof key === 'string' ? this.program.declared.get(key) : key,
  ): Lvalue {
    const { variables } = this.program;
    const known = variables.get(key);
    if (known) return known;
    const name = typeof key === 'string' ? key : key.name;
    const type = declarator?.type ?? UNKNOWN;
    const isDefined = declarator && declarator.storage !== 'extern';
    const block = {
      id: variables.size,
      name,
      initial: isDefined ? zeroOf(type) : unknown(name, { isStable: true }),
    };
    const variable = getOrCreate(variables, key, () => ({ block, path: [], type }));
    // An initialiser is constant, so it is worked out once, apart from any world.
    if (declarator?.value)
      block.initial = initialValue(
        new Run(this.program, NEW_WORLD, this.host, this.activation.source),
        declarator.value,
        type,
      );
    return variable;
  }

  local(name: string): Lvalue | undefined {
    return this.activation.scopes.findLast((scope) => scope.has(name))?.get(name);
  }

  declare(name: string, type: CType, initial: Value): void {
    this.activation.scopes.at(-1)?.set(name, { block: { name, initial }, path: [], type });
  }

  store(target: Lvalue, value: Value): Value {
    const text = target.type.kind === 'string' ? this.memory.stringAt(value) : undefined;
    const converted = text === undefined ? convert(value, target.type) : ({ kind: 'string', text } as const);
    const isGuessed =
      this.activation.depth > 0 && this.activation.guesses.length > 0 && target.block.id !== undefined;
    const isSame =
      this.unsure !== undefined &&
      converted.kind !== 'pointer' &&
      this.show(converted) === this.show(this.memory.read(target));
    if ((this.unsure !== undefined || isGuessed) && !isSame)
      this.memory.write(target, unknown(`${this.unsure ?? '…'} ? ${this.show(converted)} : …`));
    else this.memory.write(target, converted);
    return converted;
  }

  /** Runs code that may or may not happen. What it stores becomes unknown, and it prints nothing. */
  unsurely<T>(condition: string, action: () => T): T {
    const [{ unsure }, { output }] = [this, this.memory.world];
    this.unsure ??= condition;
    try {
      return action();
    } finally {
      this.unsure = unsure;
      if (this.memory.world.output !== output) this.memory.world = { ...this.memory.world, output };
    }
  }

  /** Runs an action, with a budget of its own. Returns what it returned, if it did. */
  perform({ source, body }: Code, offset: number, hasOwnScope = true): Value | undefined {
    return this.guarded(source, offset, () => {
      if (hasOwnScope) this.activation.scopes.push(new Map());
      const jump = executeAll(this, body);
      if (jump?.to !== 'return') return undefined;
      return jump.value ?? (this.program.dialect === 'c' ? unknown('nothing') : ZERO);
    });
  }

  guarded<T>(source: Source, offset: number, action: () => T): T | undefined {
    const { activation } = this;
    const scopes = activation.scopes.length;
    [activation.source, this.budget] = [source, limitOn('action-steps')];
    try {
      return action();
    } catch (error) {
      if (error === EXHAUSTED || error instanceof RangeError)
        this.guesses.admit(
          source,
          offset,
          `The action was stopped: ${limitMessage(error === EXHAUSTED ? 'action-steps' : 'nesting')}`,
        );
      else if (error !== LEAVE) throw error;
      return undefined;
    } finally {
      this.activation = activation;
      activation.scopes.length = scopes;
    }
  }
}
