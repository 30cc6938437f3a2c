// A slot is three key words and the value plus one, so that a fresh table is all empty slots.
const SLOT_SIZE = 4;
const VALUE = 3;

/** An exact map from three 32-bit integers to a non-negative one, several times as fast as a `Map`. */
export class TripleTable {
  private slots = new Int32Array(256 * SLOT_SIZE);
  private used = 0;

  get(a: number, b: number, c: number): number | undefined {
    const stored = this.slots[this.find(a, b, c) + VALUE];
    return stored === 0 ? undefined : stored - 1;
  }

  /** Adds a key that is not in the table, and returns the value. */
  set(a: number, b: number, c: number, value: number): number {
    if (2 * SLOT_SIZE * ++this.used > this.slots.length) this.grow();
    this.store(a, b, c, value + 1);
    return value;
  }

  private find(a: number, b: number, c: number): number {
    const { slots } = this;
    const mask = slots.length - SLOT_SIZE;
    const hash = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
    let at = ((hash ^ (hash >>> 15)) * SLOT_SIZE) & mask;
    while (slots[at + VALUE] !== 0 && (slots[at] !== a || slots[at + 1] !== b || slots[at + 2] !== c)) {
      at = (at + SLOT_SIZE) & mask;
    }
    return at;
  }

  private store(a: number, b: number, c: number, stored: number): void {
    const { slots } = this;
    const at = this.find(a, b, c);
    slots[at] = a;
    slots[at + 1] = b;
    slots[at + 2] = c;
    slots[at + VALUE] = stored;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(4 * old.length);
    for (let at = 0; at < old.length; at += SLOT_SIZE) {
      if (old[at + VALUE] !== 0) this.store(old[at], old[at + 1], old[at + 2], old[at + VALUE]);
    }
  }
}
