import { NONE, type StateId } from '../base/ids';
import { IntList } from '../base/int-list';
import { finish, type Task } from '../base/task';

const BUCKETS_AT_A_TIME = 1 << 16;

/**
 * The states of a canonical automaton, found by core and kernel lookaheads. There can be millions,
 * so this is an open-addressing hash table over flat integer lists.
 */
export class KernelIndex {
  readonly coreOf = new IntList();
  /** By state: where its kernel's lookahead sets begin in `lookaheads`; NONE while it is only reserved. */
  readonly firstLookahead = new IntList();
  readonly lookaheads = new IntList();
  /** Pairs: a hash, and a state plus one. */
  private buckets = new Int32Array(2048);
  private filled = 0;

  /** The first state of each of the first `reserved` cores takes its core's number. */
  constructor(private readonly reserved: number) {
    for (let core = 0; core < reserved; core++) {
      this.coreOf.push(core);
      this.firstLookahead.push(NONE);
    }
  }

  /** The state whose kernel has the lookaheads `values[slots[0]]`, `values[slots[1]]`…, new if need be. */
  stateOf(core: number, values: Int32Array, slots: readonly number[]): StateId {
    let hash = Math.imul(core + 1, 0x9e3779b1);
    for (let i = 0; i < slots.length; i++)
      hash = Math.imul(hash ^ (hash >>> 15) ^ values[slots[i]], 0x85ebca6b);
    hash ^= hash >>> 13;
    const { buckets } = this;
    const mask = buckets.length - 2;
    let at = hash & mask;
    for (; buckets[at + 1] !== 0; at = (at + 2) & mask) {
      if (buckets[at] === hash && this.matches(buckets[at + 1] - 1, core, values, slots))
        return buckets[at + 1] - 1;
    }
    const state = this.add(core);
    for (let i = 0; i < slots.length; i++) this.lookaheads.push(values[slots[i]]);
    buckets[at] = hash;
    buckets[at + 1] = state + 1;
    if (++this.filled * 4 > buckets.length) finish(this.grow(''));
    return state;
  }

  /** Grows ahead of need, in slices. */
  *reserve(states: number, progress: string): Task<void> {
    if ((this.filled + states) * 4 > this.buckets.length) yield* this.grow(progress);
    yield* this.lookaheads.reserve(states, progress);
  }

  private matches(state: StateId, core: number, values: Int32Array, slots: readonly number[]): boolean {
    if (this.coreOf.data[state] !== core) return false;
    const first = this.firstLookahead.data[state];
    for (let i = 0; i < slots.length; i++)
      if (this.lookaheads.data[first + i] !== values[slots[i]]) return false;
    return true;
  }

  private add(core: number): StateId {
    if (core < this.reserved && this.firstLookahead.data[core] === NONE) {
      this.firstLookahead.data[core] = this.lookaheads.length;
      return core;
    }
    this.firstLookahead.push(this.lookaheads.length);
    this.coreOf.push(core);
    return this.coreOf.length - 1;
  }

  private *grow(progress: string): Task<void> {
    const old = this.buckets;
    const buckets = new Int32Array(old.length * 2);
    const mask = buckets.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (from % BUCKETS_AT_A_TIME === 0) yield progress;
      if (old[from + 1] === 0) continue;
      let at = old[from] & mask;
      while (buckets[at + 1] !== 0) at = (at + 2) & mask;
      buckets[at] = old[from];
      buckets[at + 1] = old[from + 1];
    }
    this.buckets = buckets;
  }
}
