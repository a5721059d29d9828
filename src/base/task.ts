/**
 * Long work, written as a generator that yields a line of progress every few milliseconds.
 * Whoever runs it can show that line, attend to keys in between, or drop it.
 */
export type Task<T> = Generator<string, T, void>;

export function finish<T>(task: Task<T>): T {
  for (;;) {
    const result = task.next();
    if (result.done) return result.value;
  }
}
