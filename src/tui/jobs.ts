import type { Task } from '../base/task';

/** The longest that a task keeps the keys waiting, in milliseconds. */
const SLICE = 12;

export interface Job {
  cancel(): void;
}

export interface JobHandlers<T> {
  readonly progress: (line: string) => void;
  readonly done: (result: T) => void;
  readonly failed: (error: unknown) => void;
}

/** Runs a task a slice at a time, the first at once. Undefined if that was enough. */
export function startJob<T>(task: Task<T>, { progress, done, failed }: JobHandlers<T>): Job | undefined {
  let timer: NodeJS.Immediate | undefined;
  const work = (): void => {
    timer = undefined;
    try {
      const deadline = performance.now() + SLICE;
      let result = task.next();
      while (!result.done && performance.now() < deadline) result = task.next();
      if (result.done) return done(result.value);
      timer = setImmediate(work);
      progress(result.value);
    } catch (error) {
      failed(error);
    }
  };
  work();
  return timer && { cancel: () => clearImmediate(timer) };
}
