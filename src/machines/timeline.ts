import { formatNumber } from '../base/english';
import { enforce } from '../base/limits';
import type { Task } from '../base/task';

/** A parser as a value: stepping returns what happened and the next configuration, and changes nothing. */
export interface Machine<Configuration, Step extends { readonly after: Configuration }> {
  readonly start: Configuration;
  /** Undefined once the parse is over. */
  step(configuration: Configuration): Step | undefined;
}

const BLOCK = 256;
const CACHED_BLOCKS = 32;
const BLOCKS_BETWEEN_YIELDS = 16;

/**
 * The steps of one run, numbered from 0. It keeps a checkpoint for every block of steps and replays
 * from there, so that memory stays small and any step is near.
 */
export class Timeline<Configuration, Step extends { readonly after: Configuration }> {
  /** The number of steps, once the end has been seen. */
  length?: number;
  private readonly blocks = new Map<number, Step[]>();

  constructor(
    readonly machine: Machine<Configuration, Step>,
    private readonly checkpoints: Configuration[] = [machine.start],
  ) {}

  /** The run of a changed machine whose first `shared` steps are known to be those of this one. */
  branch(machine: Machine<Configuration, Step>, shared: number): Timeline<Configuration, Step> {
    return new Timeline(machine, this.checkpoints.slice(0, Math.floor(shared / BLOCK) + 1));
  }

  private replay(number: number): Step[] {
    const steps: Step[] = [];
    let configuration = this.checkpoints[number];
    for (
      let step;
      steps.length < BLOCK && (step = this.machine.step(configuration));
      configuration = step.after
    ) {
      steps.push(step);
    }
    enforce('steps', number * BLOCK + steps.length);
    if (steps.length < BLOCK) this.length = number * BLOCK + steps.length;
    else if (number + 1 === this.checkpoints.length) this.checkpoints.push(configuration);
    return steps;
  }

  private block(number: number): Step[] {
    while (number >= this.checkpoints.length && this.length === undefined)
      this.replay(this.checkpoints.length - 1);
    if (number >= this.checkpoints.length) return [];
    let steps = this.blocks.get(number);
    if (!steps) {
      if (this.blocks.size === CACHED_BLOCKS) this.blocks.clear();
      this.blocks.set(number, (steps = this.replay(number)));
    }
    return steps;
  }

  step(index: number): Step | undefined {
    return index < 0 ? undefined : this.block(Math.floor(index / BLOCK))[index % BLOCK];
  }

  /** The parser after so many steps, which must not be more than there are. */
  configuration(index: number): Configuration {
    return this.step(index - 1)?.after ?? this.machine.start;
  }

  /** Runs until `index` steps are known, or to the end. Returns the nearest position that exists. */
  *reach(index = Infinity): Task<number> {
    while (this.length === undefined && (this.checkpoints.length - 1) * BLOCK <= index) {
      this.replay(this.checkpoints.length - 1);
      const blocks = this.checkpoints.length;
      if (blocks % BLOCKS_BETWEEN_YIELDS === 0) yield `step ${formatNumber(blocks * BLOCK)}`;
    }
    return Math.max(0, Math.min(index, this.length ?? index));
  }

  /** The nearest step that passes a test, from `from` on or back. */
  *find(from: number, direction: 1 | -1, passes: (step: Step) => boolean): Task<number | undefined> {
    for (let index = from, step; (step = this.step(index)); index += direction) {
      if (passes(step)) return index;
      if ((index + 1) % (BLOCK * BLOCKS_BETWEEN_YIELDS) === 0) yield `step ${formatNumber(index)}`;
    }
    return undefined;
  }

  *[Symbol.iterator](): Generator<Step> {
    for (let index = 0, step; (step = this.step(index)); index++) yield step;
  }
}
