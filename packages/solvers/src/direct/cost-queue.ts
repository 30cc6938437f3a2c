/** Costs that agree in this many bits after the leading one share a bucket. */
const COST_BITS = 3;
const BUCKETS = 32 << COST_BITS;
const MOST_COST = 2 ** 31 - 1;

/** States in buckets of about equal cost. Within a bucket, the one that came last goes first. */
export class CostQueue {
  /** Circular lists, each through a head that is numbered `size + bucket`. */
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private readonly heads: Int32Array;
  private cheapest: number;

  constructor(private readonly size: number) {
    this.next = new Int32Array(size + BUCKETS);
    for (let node = 0; node < this.next.length; node++) this.next[node] = node;
    this.previous = this.next.slice();
    this.heads = new Int32Array(size);
    this.cheapest = size;
  }

  set(state: number, cost: number): void {
    const { next, previous } = this;
    const capped = Math.min(cost, MOST_COST);
    const shift = Math.max(0, 31 - Math.clz32(capped) - COST_BITS);
    const head = this.size + (shift << COST_BITS) + (capped >> shift);
    if (this.heads[state] === head) return;
    this.delete(state);
    this.heads[state] = head;
    next[state] = next[head];
    previous[state] = head;
    previous[next[head]] = state;
    next[head] = state;
    this.cheapest = Math.min(this.cheapest, head);
  }

  delete(state: number): void {
    const { next, previous } = this;
    next[previous[state]] = next[state];
    previous[next[state]] = previous[state];
    next[state] = previous[state] = state;
  }

  /** The queue must not be empty. */
  takeCheapest(): number {
    while (this.next[this.cheapest] === this.cheapest) this.cheapest++;
    const state = this.next[this.cheapest];
    this.delete(state);
    return state;
  }
}
