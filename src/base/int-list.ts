/** A growing list of 32-bit integers, for the tens of millions that a canonical automaton needs. */
export class IntList {
  /** Valid below `length`. Replaced when the list grows. */
  data = new Int32Array(64);
  length = 0;

  push(value: number): void {
    this.extend(1);
    this.data[this.length - 1] = value;
  }

  /** Appends zeros. */
  extend(amount: number): void {
    this.length += amount;
    if (this.length <= this.data.length) return;
    const larger = new Int32Array(this.length * 2);
    larger.set(this.data);
    this.data = larger;
  }

  view(): Int32Array {
    return this.data.subarray(0, this.length);
  }
}
