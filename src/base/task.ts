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

/** Like `cached`, for a task. One that is dropped half way leaves nothing behind. */
export function cachedTask<K extends object, V>(compute: (key: K) => Task<V>): (key: K) => Task<V> {
  const known = new WeakMap<K, V>();
  return function* (key) {
    if (!known.has(key)) known.set(key, yield* compute(key));
    return known.get(key) as V;
  };
}
