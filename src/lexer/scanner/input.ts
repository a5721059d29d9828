import type { Source, Span } from '../../base/source';
import type { Answers } from '../../c/runtime/doubts';
import type { World } from '../../c/runtime/memory';
import { fromBytes, toBytes } from '../../c/values';
import { END } from '../../grammar/grammar';
import type { Cursor, Input, Read, Rival } from '../token';
import { BEGINNING, type Position } from './buffer';
import type { Lexer } from './lexer';
import { Scan } from './scan';

/** Views peek at the tokens ahead again and again. */
const MOST_REMEMBERED = 512;
/** A lexer that returns this many tokens from one place, as an `<<EOF>>` rule can, would never stop. */
const MOST_IDLE_TOKENS = 1000;

interface Shared {
  readonly lexer: Lexer;
  /** What the patterns see: for flex the bytes of UTF-8. */
  readonly input: string;
  /** By offset into that: the offset into the text, where the two differ. */
  readonly offsets?: Int32Array;
  readonly recent: Map<
    Cursor,
    { readonly world: World; readonly answers: Answers | undefined; readonly read: Read }
  >;
}

class LexerCursor implements Cursor {
  constructor(
    private readonly shared: Shared,
    readonly index: number,
    private readonly position: Position,
    private readonly idle: number,
    private readonly state: 'open' | 'finished' | 'ended',
  ) {}

  private scan(world: World, answers: Answers | undefined, barred?: ReadonlySet<Span>): Read {
    const { lexer, input, offsets } = this.shared;
    const { index, position } = this;
    const place = (offset: number): number => offsets?.[offset] ?? offset;
    if (this.state === 'ended') {
      const end = place(position.offset);
      return { token: { symbol: END, text: '', span: { start: end, end }, index }, rest: this, world };
    }
    const scan = new Scan(lexer, input, position, world, answers);
    scan.isFinished = this.state === 'finished';
    scan.barred = barred;
    const found = scan.next(index === 0);
    const { buffer, run } = scan;
    const idle = buffer.offset > position.offset ? 0 : this.idle + 1;
    const symbol = idle > MOST_IDLE_TOKENS ? scan.loops() : found;
    const { source, rules, modes, isJison } = lexer.specification;
    const token = {
      symbol,
      text: isJison ? buffer.text : fromBytes(buffer.text),
      span: {
        start: place(Math.min(buffer.start, buffer.offset)),
        end: place(Math.min(buffer.start + buffer.text.length, buffer.offset)),
      },
      index,
      value: run.memory.read(run.variable('yylval')),
      location: run.memory.read(run.variable('yylloc')),
      origin: {
        source,
        rule: scan.rule === undefined ? undefined : rules[scan.rule].span,
        mode: modes[scan.mode].name,
      },
      doubts: run.guesses.flagged,
    };
    const state = symbol === END ? 'ended' : scan.isFinished && buffer.isAtEnd ? 'finished' : 'open';
    return {
      token,
      rest: new LexerCursor(this.shared, index + 1, buffer.position, idle, state),
      world: run.memory.world,
    };
  }

  rivals(world: World): Rival[] {
    const { token } = this.read(world);
    const [barred, rivals] = [new Set<Span>(), [] as Rival[]];
    for (let rule = token.origin?.rule; rule && !barred.has(rule);) {
      const { symbol, span, origin } = this.scan(world, undefined, barred.add(rule)).token;
      rule = span.start === token.span.start && span.end === token.span.end ? origin?.rule : undefined;
      if (rule && symbol !== token.symbol) rivals.push({ symbol, rule });
    }
    return rivals;
  }

  read(world: World, answers?: Answers): Read {
    const { recent } = this.shared;
    const known = recent.get(this);
    if (known?.world === world && known.answers === answers) return known.read;
    if (recent.size === MOST_REMEMBERED) recent.clear();
    const read = this.scan(world, answers);
    recent.set(this, { world, answers, read });
    return read;
  }
}

function textOffsets(text: string, length: number): Int32Array {
  const offsets = new Int32Array(length + 1).fill(text.length);
  let [byte, offset] = [0, 0];
  for (const character of text) {
    offsets.fill(offset, byte, (byte += character < '\x80' ? 1 : Buffer.byteLength(character)));
    offset += character.length;
  }
  return offsets;
}

export function lexedInput(lexer: Lexer, source: Source): Input {
  const input = lexer.specification.isJison ? source.text : toBytes(source.text);
  const shared: Shared = {
    lexer,
    input,
    offsets: input === source.text ? undefined : textOffsets(source.text, input.length),
    recent: new Map(),
  };
  return {
    source,
    start: new LexerCursor(shared, 0, BEGINNING, 0, 'open'),
    environment: () => lexer.environment,
    host: lexer.modes,
  };
}
