/** Where a scanner stands in its input. */
export interface Position {
  readonly offset: number;
  /** What actions have put back, where that differs from the text. */
  readonly pushed: string;
  readonly atLineStart: boolean;
  /** After `yymore`: what the next match is added to, and where that began. */
  readonly kept: string;
  readonly keptFrom: number;
}

export const BEGINNING: Position = { offset: 0, pushed: '', atLineStart: true, kept: '', keptFrom: 0 };

/** The input during one call of the scanner, with the text of the latest match. */
export class InputBuffer {
  offset: number;
  pushed: string;
  atLineStart: boolean;
  /** `yytext`, and its offset. */
  text: string;
  start: number;
  keepsText: boolean;

  constructor(
    private readonly input: string,
    position: Position,
  ) {
    ({
      offset: this.offset,
      pushed: this.pushed,
      atLineStart: this.atLineStart,
      kept: this.text,
      keptFrom: this.start,
    } = position);
    this.keepsText = position.kept !== '';
  }

  get position(): Position {
    const { offset, pushed, atLineStart, keepsText, text, start } = this;
    return { offset, pushed, atLineStart, kept: keepsText ? text : '', keptFrom: start };
  }

  get isAtEnd(): boolean {
    return this.pushed === '' && this.offset >= this.input.length;
  }

  readonly peek = (ahead: number): number => {
    const { pushed } = this;
    return ahead < pushed.length
      ? pushed.charCodeAt(ahead)
      : this.input.charCodeAt(this.offset + ahead - pushed.length);
  };

  take(length: number): string {
    const first = this.pushed.slice(0, length);
    this.pushed = this.pushed.slice(length);
    const rest = this.input.slice(this.offset, this.offset + length - first.length);
    this.offset += rest.length;
    return first + rest;
  }

  /** Makes the next characters the text of a match. Returns them. */
  match(length: number): string {
    if (!this.keepsText) [this.text, this.start] = ['', this.offset];
    const matched = this.take(length);
    [this.text, this.keepsText] = [this.text + matched, false];
    if (this.text) this.atLineStart = this.text.endsWith('\n');
    return matched;
  }

  putBack(text: string): void {
    if (this.pushed === '' && this.input.endsWith(text, this.offset)) this.offset -= text.length;
    else this.pushed = text + this.pushed;
  }

  /** Keeps only the start of the match. Returns what was put back. */
  shorten(length: number): string {
    const rest = this.text.slice(length);
    this.text = this.text.slice(0, length);
    this.putBack(rest);
    return rest;
  }
}
