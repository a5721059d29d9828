import type { Host, Run } from '../../c/runtime/run';
import { INT } from '../../c/types';
import { ZERO, integer, numberOf, type Lvalue, type Value } from '../../c/values';
import type { Specification } from './specification';

/** Start conditions. They live in the world, and not in the cursor, because the parser's actions can change them too. */
export class Modes implements Host {
  constructor(private readonly specification: Specification) {}

  /** The stack of start conditions, a character for each, with the present one last. The space keeps it from any C name. */
  private stack(run: Run): Lvalue {
    return run.variable('start conditions', { name: 'start conditions', type: { kind: 'string' } });
  }

  private read(run: Run): string {
    return run.memory.stringAt(run.memory.read(this.stack(run))) || '\0';
  }

  current(run: Run): number {
    const stack = this.read(run);
    return stack.charCodeAt(stack.length - 1);
  }

  private change(run: Run, pops: number, target?: Value): Value {
    const { modes } = this.specification;
    const mode =
      target?.kind === 'string' ? modes.findIndex(({ name }) => name === target.text) : numberOf(target);
    if (run.unsure !== undefined || (target && (mode === undefined || !modes[mode]))) {
      run.guesses.admit(
        run.activation.source,
        -1,
        'A change of start condition hangs on an unknown, and was left out',
      );
      return ZERO;
    }
    run.guesses.flag(run.activation.guesses);
    const stack = this.read(run);
    run.memory.write(this.stack(run), {
      kind: 'string',
      text: stack.slice(0, stack.length - pops) + (mode === undefined ? '' : String.fromCharCode(mode)),
    });
    return ZERO;
  }

  private value(run: Run, below: number): Value {
    const stack = this.read(run);
    const mode = stack.charCodeAt(stack.length - 1 - below) || 0;
    return this.specification.isJison
      ? { kind: 'string', text: this.specification.modes[mode].name }
      : integer(mode, INT);
  }

  name(name: string, run: Run): Value | undefined {
    return name === 'YY_START' || name === 'YYSTATE' ? this.value(run, 0) : undefined;
  }

  call(name: string, [first]: readonly Value[], run: Run): Value | undefined {
    switch (name) {
      case 'BEGIN':
        return this.change(run, 1, first);
      case 'yy_push_state':
      case 'this.begin':
      case 'this.pushState':
        return this.change(run, 0, first);
      case 'yy_pop_state':
      case 'this.popState':
        return this.change(run, 1);
      case 'yy_top_state':
        return this.value(run, 1);
      case 'this.topState':
        return this.value(run, numberOf(first) ?? 0);
      default:
        return undefined;
    }
  }
}
