import type { CType } from '../types';
import type { Value } from '../values';

export type Expression =
  | { readonly kind: 'constant'; readonly value: Value }
  | { readonly kind: 'name'; readonly name: string }
  /** `$$`, `$<tag>2`, `@left`. */
  | { readonly kind: 'reference'; readonly text: string }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
  | {
      readonly kind: 'binary';
      readonly operator: string;
      readonly left: Expression;
      readonly right: Expression;
    }
  /** `operator` is empty for a plain `=`. `x++` is `x += 1` that yields the old value. */
  | {
      readonly kind: 'assign';
      readonly operator: string;
      readonly target: Expression;
      readonly value: Expression;
      readonly yieldsOld?: boolean;
    }
  | { readonly kind: 'choice'; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
  | { readonly kind: 'call'; readonly callee: Expression; readonly values: readonly Expression[] }
  | {
      readonly kind: 'member';
      readonly object: Expression;
      readonly field: string;
      readonly isArrow: boolean;
    }
  | { readonly kind: 'index'; readonly array: Expression; readonly index: Expression }
  | { readonly kind: 'cast'; readonly type: CType; readonly operand: Expression }
  | { readonly kind: 'sizeof'; readonly operand: Expression }
  | {
      readonly kind: 'list';
      readonly entries: readonly { readonly field?: string; readonly value: Expression }[];
    };

export interface Declarator {
  readonly name: string;
  readonly type: CType;
  readonly storage?: 'static' | 'extern';
  readonly value?: Expression;
}

/** What a stretch of code may do, judged by its words. */
export interface Traits {
  /** It steers the parser or the lexer. */
  readonly steers: boolean;
  readonly jumps: boolean;
  readonly returns: boolean;
  /** It looks like the handling of an error. */
  readonly fails: boolean;
}

export interface Condition {
  readonly test: Expression;
  readonly text: string;
  readonly start: number;
}

export type Statement =
  | { readonly kind: 'expression'; readonly expression: Expression }
  | { readonly kind: 'declaration'; readonly declarators: readonly Declarator[] }
  | { readonly kind: 'block'; readonly body: readonly Statement[] }
  | {
      readonly kind: 'if';
      readonly condition: Condition;
      readonly branches: readonly [Statement, Statement];
      readonly traits: readonly [Traits, Traits];
    }
  | {
      readonly kind: 'loop';
      readonly test?: Expression;
      readonly update?: Expression;
      readonly body: Statement;
      readonly testsFirst: boolean;
    }
  | {
      readonly kind: 'switch';
      readonly condition: Condition;
      readonly body: readonly Statement[];
      readonly traits: Traits;
    }
  /** With neither a name nor a value, `default`. */
  | { readonly kind: 'label'; readonly name?: string; readonly value?: Expression; readonly text: string }
  | {
      readonly kind: 'jump';
      readonly to: 'break' | 'continue' | 'return' | 'goto';
      readonly label?: string;
      readonly value?: Expression;
    }
  /** Code that is not understood, such as Go or much of C++. */
  | { readonly kind: 'opaque'; readonly text: string; readonly start: number; readonly traits: Traits };

export const NOTHING: Statement = { kind: 'block', body: [] };
