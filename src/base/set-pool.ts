import type { BitSet } from './bitset';

/** Gives equal bit sets one number, so that comparing them is free and each union is computed once. */
export class SetPool {
  readonly sets: BitSet[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly unions: Map<number, number>[] = [];

  intern(set: BitSet): number {
    const key = Buffer.from(set.buffer, set.byteOffset, set.byteLength).toString('latin1');
    let number = this.numbers.get(key);
    if (number === undefined) {
      this.numbers.set(key, (number = this.sets.push(set) - 1));
      this.unions.push(new Map());
    }
    return number;
  }

  union(a: number, b: number): number {
    if (a === b) return a;
    let union = this.unions[a].get(b);
    if (union === undefined) {
      const other = this.sets[b];
      this.unions[a].set(b, (union = this.intern(this.sets[a].map((word, i) => word | other[i]))));
    }
    return union;
  }
}
