import { EventEmitter } from 'node:events';
import { openSync, writeSync } from 'node:fs';
import { ReadStream } from 'node:tty';
import { Refusal } from '../base/diagnostic';
import type { Size } from '../views/text/line';
import { inAscii } from '../views/text/paint';

/** The alternate screen, no cursor, no wrapping, and pastes in brackets; then the reverse. */
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h';
const LEAVE = '\x1b[0m\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l';

/** Standard input may be a pipe that held the text to parse; the keys then come from the terminal itself. */
function openKeys(): ReadStream {
  if (process.stdin.isTTY) return process.stdin;
  try {
    return new ReadStream(openSync(process.platform === 'win32' ? 'CONIN$' : '/dev/tty', 'r'));
  } catch {
    throw new Refusal(
      'the debugger needs a terminal to read keys from; lrstep trace prints the steps instead',
    );
  }
}

/**
 * Stands in for Ink's standard output. Ink clears the screen for a frame as tall as the terminal,
 * which flickers; this takes whole frames and writes only the rows that changed.
 */
export class Terminal extends EventEmitter {
  readonly keys = openKeys();
  private frame: string[] = [];
  private shown: string[] = [];
  private isOurs = false;

  constructor(private readonly isAscii: boolean) {
    super();
  }

  get size(): Size {
    return { width: process.stdout.columns || 80, height: process.stdout.rows || 24 };
  }

  get columns(): number {
    return this.size.width;
  }

  enter(): void {
    if (this.isOurs) return;
    this.isOurs = true;
    this.keys.setRawMode(true).resume();
    process.stdout.write(ENTER);
    this.repaint();
  }

  /** Safe to call at any time, and more than once. */
  leave(): void {
    if (!this.isOurs) return;
    this.isOurs = false;
    try {
      this.keys.setRawMode(false).pause();
      writeSync(process.stdout.fd, LEAVE);
    } catch {
      // The terminal has gone, so there is nothing to give back.
    }
  }

  /** Gives the terminal to another program for a while. */
  lend<T>(use: () => T): T {
    this.leave();
    try {
      return use();
    } finally {
      this.enter();
    }
  }

  repaint(): void {
    this.shown = [];
    if (this.isOurs) process.stdout.write('\x1b[2J');
    this.write(this.frame.join('\n'));
  }

  write(frame: string): boolean {
    this.frame = (this.isAscii ? inAscii(frame) : frame).split('\n');
    if (!this.isOurs) return true;
    let changes = '';
    for (let row = 0; row < this.size.height; row++) {
      if (this.frame[row] !== this.shown[row]) changes += `\x1b[${row + 1};1H\x1b[2K${this.frame[row] ?? ''}`;
    }
    this.shown = this.frame;
    // Terminals that know synchronised output show the frame all at once.
    if (changes) process.stdout.write(`\x1b[?2026h${changes}\x1b[?2026l`);
    return true;
  }
}
