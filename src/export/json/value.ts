/** The fields of docs/commands.md. A list that can be very long is a generator, and is written as it is made. */
export type Json = string | number | boolean | null | undefined | Iterable<Json> | JsonObject | (() => Json);
export interface JsonObject {
  readonly [field: string]: Json;
}

export function* each<T>(values: Iterable<T>, convert: (value: T) => Json): Generator<Json> {
  for (const value of values) yield convert(value);
}
