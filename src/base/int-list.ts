/** A growing list of 32-bit integers, for the tens of millions that a canonical automaton needs. */
export class IntList {
  /** Valid below `length`. Replaced when the list grows. */
  data = new Int32Array(64);
  length = 0;

  push(value: number): void {
    if (this.length === this.data.length) {
      const larger = new Int32Array(this.length * 2);
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.length++] = value;
  }

  view(): Int32Array {
    return this.data.subarray(0, this.length);
  }
}
