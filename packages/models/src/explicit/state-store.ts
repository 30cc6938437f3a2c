/** Numbers states in the order in which they are first seen. */
export class StateStore {
  size = 0;
  private values: Float64Array;
  /** Open addressing. A slot holds a state's number plus one, and at least half of them are empty. */
  private slots = new Int32Array(1024);

  constructor(private readonly width: number) {
    this.values = new Float64Array((width * this.slots.length) / 2);
  }

  get bytes(): number {
    return this.values.byteLength + this.slots.byteLength;
  }

  read(state: number, into: Float64Array): void {
    for (let at = 0; at < this.width; at++) into[at] = this.values[state * this.width + at];
  }

  numberOf(state: Float64Array): number {
    if (2 * this.size === this.slots.length) this.grow();
    const slot = this.find(state);
    if (this.slots[slot] === 0) {
      this.values.set(state, this.size * this.width);
      this.slots[slot] = ++this.size;
    }
    return this.slots[slot] - 1;
  }

  private find(state: Float64Array): number {
    const { slots, values, width } = this;
    let hash = 0;
    for (let at = 0; at < width; at++) hash = Math.imul(hash ^ (hash >>> 15) ^ state[at], 0x9e3779b1);
    for (let slot = (hash ^ (hash >>> 15)) & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] === 0) return slot;
      let equal = 0;
      while (equal < width && values[(slots[slot] - 1) * width + equal] === state[equal]) equal++;
      if (equal === width) return slot;
    }
  }

  private grow(): void {
    const values = new Float64Array(2 * this.values.length);
    values.set(this.values);
    this.values = values;
    this.slots = new Int32Array(2 * this.slots.length);
    const state = new Float64Array(this.width);
    for (let number = 0; number < this.size; number++) {
      this.read(number, state);
      this.slots[this.find(state)] = number + 1;
    }
  }
}
