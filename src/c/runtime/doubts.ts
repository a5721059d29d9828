import type { Source } from '../../base/source';

/** A place where the outcome of an action hangs on something that cannot be known. */
export interface Doubt {
  /** Counts the guesses of one step, from 0. */
  readonly ordinal: number;
  readonly source: Source;
  readonly offset: number;
  /** What is not known, as a sentence's subject. */
  readonly what: string;
  /** The paths that could be taken, and the one that was. Empty where there is nothing to choose. */
  readonly options: readonly string[];
  readonly chosen: number;
}

/** By ordinal: the user's choices, in place of the ordinary paths. */
export type Answers = ReadonlyMap<number, number>;

/** The guesses of one step. Most only make values symbolic; those that steer the parse are `flagged`. */
export class Guesses {
  readonly all: Doubt[] = [];
  private readonly marked = new Set<number>();

  constructor(private readonly answers: Answers | undefined) {}

  make(doubt: Omit<Doubt, 'ordinal'>): Doubt {
    const ordinal = this.all.length;
    const answer = this.answers?.get(ordinal);
    const made = {
      ...doubt,
      ordinal,
      chosen: answer !== undefined && answer < doubt.options.length ? answer : doubt.chosen,
    };
    this.all.push(made);
    return made;
  }

  flag(ordinals: readonly number[]): void {
    for (const ordinal of ordinals) this.marked.add(ordinal);
  }

  /** For a guess that overrules those before it. */
  flagOnly(ordinal: number): void {
    this.marked.clear();
    this.marked.add(ordinal);
  }

  /** Says that something could not be followed, where there is no other path to offer. */
  admit(source: Source, offset: number, what: string): void {
    this.flag([this.make({ source, offset, what, options: [], chosen: 0 }).ordinal]);
  }

  get flagged(): readonly Doubt[] | undefined {
    return this.marked.size > 0 ? this.all.filter(({ ordinal }) => this.marked.has(ordinal)) : undefined;
  }
}
