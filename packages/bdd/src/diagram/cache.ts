import { type Diagram, mix, type NodeTable, REPORT_INTERVAL } from "./node-table.js";

/** The recursions that share the cache. */
export const Operation = {
  apply: 1,
  ite: 2,
  abstract: 3,
  product: 4,
  restrict: 5,
  rename: 6,
  close: 7,
  fire: 8,
  merge: 9,
} as const;

const OPERATION_BITS = 4;

/** The third word of a key: the operation, and a node or another number below 2^26 on which the result depends. */
export function tag(operation: number, detail: number): number {
  return (detail << OPERATION_BITS) | operation;
}

export const MISS = -1;

/** An entry is three words of key, then the result. A tag is never 0, so an empty entry matches nothing. */
const ENTRY_SIZE = 4;
const INITIAL_ENTRIES = 2 ** 12;
/** Entries that any manager may have: a few nodes can form many pairs, and forgetting those costs exponential time. */
const FREE_ENTRIES = 2 ** 18;

/** Remembers results until another takes their place. */
export class Cache {
  private entries = new Int32Array(INITIAL_ENTRIES * ENTRY_SIZE);
  private mask = INITIAL_ENTRIES - 1;
  private storesUntilReview = REPORT_INTERVAL;
  private storesSinceAllocation = 0;
  private names = new WeakMap<object, number>();
  private nameCount = 0;

  constructor(private readonly table: NodeTable) {}

  get(key: number, f: number, g: number): Diagram {
    const { entries } = this;
    const at = this.slot(key, f, g);
    return entries[at] === key && entries[at + 1] === f && entries[at + 2] === g ? entries[at + 3] : MISS;
  }

  /** Returns the result. */
  set(key: number, f: number, g: number, result: Diagram): Diagram {
    if (--this.storesUntilReview === 0) this.review();
    this.store(key, f, g, result);
    return result;
  }

  /** A number that stands for a function or another object in keys, until the cache is cleared. */
  name(object: object): number {
    let name = this.names.get(object);
    if (name === undefined) {
      name = this.nameCount++;
      this.names.set(object, name);
    }
    return name;
  }

  clear(): void {
    this.allocate(INITIAL_ENTRIES);
    this.names = new WeakMap();
    this.nameCount = 0;
  }

  /** Grows a cache that has been filled once over, if the diagrams are large enough to warrant it. */
  private review(): void {
    this.storesUntilReview = REPORT_INTERVAL;
    this.storesSinceAllocation += REPORT_INTERVAL;
    this.table.onWork?.(REPORT_INTERVAL);
    const count = this.mask + 1;
    if (this.storesSinceAllocation < count || (count >= FREE_ENTRIES && 2 * count > this.table.size)) return;
    const old = this.entries;
    this.allocate(count * (count < FREE_ENTRIES ? 4 : 2));
    for (let at = 0; at < old.length; at += ENTRY_SIZE) {
      if (old[at] !== 0) this.store(old[at], old[at + 1], old[at + 2], old[at + 3]);
    }
  }

  /** Keys that differ only in the newer node are neighbours, as a walk over a diagram meets them one after another. */
  private slot(key: number, f: number, g: number): number {
    return ((Math.max(f, g) + mix(key, Math.min(f, g))) & this.mask) * ENTRY_SIZE;
  }

  private store(key: number, f: number, g: number, result: Diagram): void {
    const { entries } = this;
    const at = this.slot(key, f, g);
    entries[at] = key;
    entries[at + 1] = f;
    entries[at + 2] = g;
    entries[at + 3] = result;
  }

  private allocate(count: number): void {
    this.entries = new Int32Array(count * ENTRY_SIZE);
    this.mask = count - 1;
    this.storesSinceAllocation = 0;
  }
}
