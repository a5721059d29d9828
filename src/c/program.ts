import { getOrCreate } from '../base/collections';
import type { Source, Span } from '../base/source';
import { readDeclaration, readDeclarator, readFields, readTypeName } from './syntax/declarations';
import { constantOf, readExpression } from './syntax/expressions';
import { Preprocessor } from './syntax/preprocess';
import { Reader, type Scope } from './syntax/reader';
import { readStatements, skipStatement } from './syntax/statements';
import { tokenize, type CToken, type Dialect } from './syntax/tokens';
import type { Declarator, Statement } from './syntax/tree';
import { UNKNOWN, standardTypes, type CType, type Parameter } from './types';
import { ZERO, integer, real, truthOf, type Lvalue, type Value } from './values';

/** Statements, and the file that they came from. */
export interface Code {
  readonly source: Source;
  readonly body: readonly Statement[];
}

export interface Routine {
  readonly parameters: readonly Parameter[];
  readonly returns: CType;
  /** Read when first called. */
  readonly code: () => Code;
}

const INTEGERS = {
  NULL: 0,
  nullptr: 0,
  null: 0,
  false: 0,
  true: 1,
  FALSE: 0,
  TRUE: 1,
  EOF: -1,
  EXIT_SUCCESS: 0,
  EXIT_FAILURE: 1,
  INT_MAX: 2 ** 31 - 1,
  INT_MIN: -(2 ** 31),
};

/** The C code of a grammar and its lexer, taken as one program: what each defines, the other can use. */
export class Program implements Scope {
  readonly types = standardTypes();
  readonly constants = new Map<string, Value>([
    ...Object.entries(INTEGERS).map(([name, value]): [string, Value] => [name, integer(value)]),
    ['M_PI', real(Math.PI)],
    ['M_E', real(Math.E)],
  ]);
  readonly routines = new Map<string, Routine>();
  readonly declared = new Map<string, Declarator>();
  /** The variables that have been used, which gives them their numbers. Static locals are here by their declarators. */
  readonly variables = new Map<string | Declarator, Lvalue>();
  private readonly preprocessors = new Map<Source, Preprocessor>();
  private readonly compiled = new Map<Span, Code>();
  private readonly typesByText = new Map<string, CType>();

  constructor(readonly dialect: Dialect) {}

  /** Each file has its own macros. The lexer starts with the grammar's, which its header would bring. */
  preprocessorOf(source: Source): Preprocessor {
    return getOrCreate(this.preprocessors, source, () => {
      const preprocessor = new Preprocessor((tokens) => {
        const reader = new Reader(tokens, this);
        const condition = reader.attempt(() => readExpression(reader));
        return condition !== undefined && truthOf(constantOf(condition, this, ZERO)) === true;
      });
      for (const { macros } of this.preprocessors.values())
        macros.forEach((macro, name) => preprocessor.macros.set(name, macro));
      return preprocessor;
    });
  }

  private reader(source: Source, text: string, offset = 0): Reader {
    return new Reader(this.preprocessorOf(source).run(tokenize(text, offset, this.dialect)), this);
  }

  private routine(
    source: Source,
    tokens: readonly CToken[],
    parameters: readonly Parameter[],
    returns: CType,
  ): Routine {
    let code: Code | undefined;
    return {
      parameters,
      returns,
      code: () => (code ??= { source, body: readStatements(new Reader(tokens, this)) }),
    };
  }

  private readDefinition(reader: Reader, source: Source): true {
    const declarators: Declarator[] = reader.accept('function')
      ? [readDeclarator(reader, UNKNOWN)]
      : readDeclaration(reader);
    for (const declarator of declarators) {
      const { name, type, storage } = declarator;
      if (type.kind !== 'function' && (storage !== 'extern' || !this.declared.has(name)))
        this.declared.set(name, declarator);
    }
    const { name, type } = declarators.at(-1) ?? { name: '', type: UNKNOWN };
    // The oldest style declares the parameters after the brackets.
    const late: Declarator[] = [];
    while (
      type.kind === 'function' &&
      reader.peek().kind === 'name' &&
      !reader.peek().text.startsWith('__')
    ) {
      late.push(...readDeclaration(reader));
      reader.expect(';');
    }
    if (type.kind === 'function' && reader.sees('{')) {
      const from = reader.at + 1;
      reader.skipGroup();
      const parameters = type.parameters.map(
        (parameter) => late.find((each) => each.name === parameter.name) ?? parameter,
      );
      this.routines.set(
        name,
        this.routine(source, reader.tokens.slice(from, reader.at), parameters, type.returns),
      );
    } else if (reader.peek().gap !== '\n') reader.expect(';');
    return true;
  }

  /** Takes in code from outside any action: macros, types, variables and functions. */
  declare(source: Source, span: Span): void {
    const reader = this.reader(source, source.slice(span), span.start);
    while (!reader.isDone) {
      if (reader.accept(';', '}')) continue;
      if (reader.sees('namespace') || (reader.sees('extern') && reader.peek(1).kind === 'string')) {
        while (!reader.isDone && reader.take().kind !== 'string' && !reader.sees('{', ';'));
        reader.accept('{');
      } else if (!reader.attempt(() => this.readDefinition(reader, source))) skipStatement(reader);
    }
  }

  /** An action. The span is the key, so it must be the same object each time. */
  compile(source: Source, span: Span, text = source.slice(span)): Code {
    return getOrCreate(this.compiled, span, () => {
      const reader = this.reader(source, text, span.start);
      const body = readStatements(reader);
      while (!reader.isDone) body.push(...readStatements(reader));
      return { source, body };
    });
  }

  typeNamed(source: Source, text: string): CType {
    return getOrCreate(this.typesByText, text, () => {
      const reader = this.reader(source, text);
      return reader.attempt(() => readTypeName(reader)) ?? UNKNOWN;
    });
  }

  unionOf(source: Source, members: string): CType {
    const fields = new Map<string, CType>();
    readFields(this.reader(source, members), fields);
    return { kind: 'record', isUnion: true, fields };
  }
}
