import { cached, getOrCreate } from '../base/collections';
import type { RuleId, SymbolId } from '../base/ids';
import type { ControlMacro } from '../c/control';
import { callRoutine } from '../c/runtime/calls';
import type { Answers, Doubt } from '../c/runtime/doubts';
import { memberOf } from '../c/runtime/evaluate';
import { leadingInteger, leadingReal } from '../c/runtime/format';
import { Memory, NEW_WORLD, type World } from '../c/runtime/memory';
import { LEAVE, Run, type Host } from '../c/runtime/run';
import { isCharacter, type CType } from '../c/types';
import {
  ZERO,
  charPointer,
  convert,
  integer,
  numberOf,
  toBytes,
  unknown,
  type Lvalue,
  type Value,
} from '../c/values';
import { isMidRule, nameOf, type Grammar, type Mention } from '../grammar/grammar';
import type { Environment } from '../lexer/environment';
import type { Input, Token } from '../lexer/token';
import type { Configuration, Frame } from './configuration';

/** What running some code did. */
export interface Effect {
  readonly world: World;
  readonly macros: readonly ControlMacro[];
  readonly doubts?: readonly Doubt[];
  readonly value?: Value;
  readonly location?: Value;
}

const MACROS = new Map<string, ControlMacro>([
  ...(['yyerrok', 'yyclearin', 'YYERROR', 'YYABORT', 'YYACCEPT'] as const).map(
    (name): [string, ControlMacro] => [name, name],
  ),
  ['YYNOMEM', 'YYABORT'],
]);

export const hasActions = cached(({ rules }: Grammar): boolean => rules.some(({ action }) => action));
const mentioned = (sign: string): ((grammar: Grammar) => boolean) =>
  cached(({ rules, source }: Grammar) =>
    rules.some(({ action }) => action && source.slice(action).includes(sign)),
  );
export const usesValues = mentioned('$');
const usesLocations = mentioned('@');

const local = (initial: Value, type: CType): Lvalue => ({ block: { initial }, path: [], type });

/** Without a lexer, a token's value is its text, as the type that it is declared with. */
export function tokenValue(environment: Environment, { symbol, text, value }: Token): Value | undefined {
  const { type: tag, name, identifier, literal } = environment.grammar.symbols[symbol];
  if (value || [name, identifier, literal].some((each) => each?.toLowerCase() === text.toLowerCase()))
    return value;
  const whole = local(ZERO, environment.valueType);
  const member = environment.tagged(whole, tag);
  const { type } = member;
  const number = /^\.?\d/.test(text)
    ? (/^[^x]*[.e]/i.test(text) ? leadingReal(text) : leadingInteger(text, /^0x/i.test(text) ? 16 : 10)).value
    : undefined;
  const asText =
    type.kind === 'string'
      ? ({ kind: 'string', text: toBytes(text) } as const)
      : type.kind === 'pointer' && isCharacter(type.to)
        ? charPointer(toBytes(text))
        : undefined;
  new Memory(NEW_WORLD).write(
    member,
    asText ??
      (number && ['int', 'real', 'unknown'].includes(type.kind) ? convert(number, type) : unknown(text)),
  );
  return whole.block.initial;
}

/** The symbols that a rule's action can refer to: for a mid-rule action, those before it in its host. */
const scopesOf = cached(
  ({ rules, symbols }: Grammar): { rhs: readonly SymbolId[]; mentions: readonly Mention[] }[] => {
    const hosts = new Map(
      rules.flatMap(({ rhs, mentions }) =>
        rhs.flatMap((symbol, i) =>
          isMidRule(symbols[symbol].name) ? [[symbol, { rhs: rhs.slice(0, i), mentions }] as const] : [],
        ),
      ),
    );
    return rules.map((rule) => hosts.get(rule.lhs) ?? rule);
  },
);

/** The macros of a parser, for an action or for `yyerror`. */
class ParserHost implements Host {
  readonly macros: ControlMacro[] = [];

  constructor(
    protected readonly input: Input,
    protected readonly parser: Configuration,
  ) {}

  name(name: string, run: Run): Value | undefined {
    const macro = MACROS.get(name);
    const { lookahead, reports } = this.parser;
    if (name === 'yynerrs') return integer(reports?.count ?? 0);
    if (name === 'YYEMPTY' || name === 'yychar')
      return integer(name === 'yychar' && lookahead ? this.input.environment().codeOf(lookahead.symbol) : -2);
    if (!macro) return this.input.host?.name?.(name, run);
    if (run.unsure !== undefined) return ZERO;
    this.macros.push(macro);
    if (macro.startsWith('YY')) throw LEAVE;
    return ZERO;
  }

  call(name: string, values: readonly Value[], run: Run): Value | undefined {
    return name === 'YYRECOVERING'
      ? integer(this.parser.resync > 0)
      : this.input.host?.call?.(name, values, run);
  }
}

class ActionHost extends ParserHost {
  /** The values and locations that have been referred to, by `$` or `@` and position. */
  readonly slots = new Map<string, Lvalue>();

  constructor(
    input: Input,
    parser: Configuration,
    private readonly rule: RuleId,
  ) {
    super(input, parser);
  }

  frame(below: number): Frame | undefined {
    let frame: Frame | undefined = this.parser.stack;
    for (let i = 0; i < below; i++) frame = frame?.below;
    return frame;
  }

  reference(text: string): Lvalue | undefined {
    const environment = this.input.environment();
    const { grammar } = environment;
    const { lhs, lhsMention } = grammar.rules[this.rule];
    const { rhs, mentions } = scopesOf(grammar)[this.rule];
    const [, sigil, tag, name] = /^([$@])(?:<(.*)>)?\[?(.*?)\]?$/.exec(text) ?? [];
    const isCalled = (symbol: SymbolId, { label }: Mention): boolean =>
      (label ?? grammar.symbols[symbol].identifier) === name;
    const named = rhs.findIndex((symbol, i) => isCalled(symbol, mentions[i])) + 1;
    const position = /^-?\d/.test(name)
      ? Number(name)
      : named > 0
        ? named
        : name === '$' || isCalled(lhs, lhsMention)
          ? '$'
          : undefined;
    if (position === undefined || (position !== '$' && position > rhs.length)) return undefined;
    const slot = getOrCreate(this.slots, sigil + position, () => {
      const frame = this.frame(rhs.length - Number(position));
      const content = sigil === '$' ? frame?.value : frame?.location;
      return local(
        content ?? unknown(frame?.token?.text ?? (frame?.below ? nameOf(grammar, frame.symbol) : text)),
        sigil === '$' ? environment.valueType : environment.locationType,
      );
    });
    const symbol = position === '$' ? lhs : rhs[position - 1];
    return sigil === '@'
      ? slot
      : environment.tagged(slot, tag ?? (symbol === undefined ? undefined : grammar.symbols[symbol].type));
  }
}

/** From the start of the first symbol to the end of the last. An empty rule is at the end of what came before. */
function defaultLocation({ locationType }: Environment, first: Frame | undefined, last: Frame): Value {
  const memory = new Memory(NEW_WORLD);
  const whole = local(ZERO, locationType);
  for (const field of ['first_line', 'first_column', 'last_line', 'last_column']) {
    const [frame, from] =
      field.startsWith('first') && first ? [first, field] : [last, field.replace('first', 'last')];
    memory.write(
      memberOf(whole, field),
      frame.below
        ? memory.read(memberOf(local(frame.location ?? unknown('@'), locationType), from))
        : integer(1),
    );
  }
  return whole.block.initial;
}

/** Runs the action of a rule, with the handle still on the stack. */
export function runAction(
  grammar: Grammar,
  input: Input,
  parser: Configuration,
  rule: RuleId,
  answers: Answers | undefined,
): Effect {
  const { action, rhs, lhs } = grammar.rules[rule];
  const { world } = parser.place;
  const host = new ActionHost(input, parser, rule);
  const first = rhs.length > 0 ? host.frame(rhs.length - 1) : undefined;
  const environment = input.environment();
  const location = usesLocations(grammar) ? defaultLocation(environment, first, parser.stack) : undefined;
  if (!action) return { world, macros: [], value: first?.value, location };

  const preset = first?.value ?? unknown(nameOf(grammar, lhs));
  const [result, place] = [
    local(preset, environment.valueType),
    local(location ?? unknown('@$'), environment.locationType),
  ];
  host.slots.set('$$', result).set('@$', place);
  const run = new Run(environment.program, world, host, grammar.source, answers);
  const returned = run.perform(environment.program.compile(grammar.source, action), action.start);
  // A return in an action is one from yyparse.
  if (returned) host.macros.push(numberOf(returned) === 0 ? 'YYACCEPT' : 'YYABORT');
  const value = result.block.initial === preset ? first?.value : result.block.initial;
  return {
    world: run.memory.world,
    macros: host.macros,
    doubts: run.guesses.flagged,
    value,
    location: location && place.block.initial,
  };
}

/** Calls the program's own `yyerror`, if it has one. */
export function reportError(input: Input, parser: Configuration, message: () => string): World {
  const { program, grammar } = input.environment();
  const routine = program.routines.get('yyerror');
  if (!routine) return parser.place.world;
  const run = new Run(program, parser.place.world, new ParserHost(input, parser), grammar.source);
  const { parameters } = routine;
  const at = Math.max(
    0,
    parameters.findLastIndex(
      ({ type }) => type.kind === 'string' || (type.kind === 'pointer' && isCharacter(type.to)),
    ),
  );
  const values = parameters.map(({ name }, i): Value =>
    i === at
      ? charPointer(toBytes(message()))
      : i === 0 && usesLocations(grammar)
        ? { ...run.variable('yylloc'), kind: 'pointer' }
        : unknown(name),
  );
  run.guarded(grammar.source, -1, () => callRoutine(run, 'yyerror', routine, values));
  return run.memory.world;
}
