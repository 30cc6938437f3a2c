import { upTo } from "./sorting.js";

/** A partition of the states that begins with each on its own. */
export class DisjointSets {
  /** The size of the largest set. */
  largest = 1;
  private readonly parents: Int32Array;
  private readonly sizes: Int32Array;

  constructor(states: number) {
    this.parents = upTo(states);
    this.sizes = new Int32Array(states).fill(1);
  }

  /** Returns whether they were apart. */
  join(one: number, other: number): boolean {
    const [first, second] = [this.rootOf(one), this.rootOf(other)];
    if (first === second) return false;
    this.parents[second] = first;
    this.sizes[first] += this.sizes[second];
    this.largest = Math.max(this.largest, this.sizes[first]);
    return true;
  }

  private rootOf(state: number): number {
    const { parents } = this;
    let at = state;
    for (; parents[at] !== at; at = parents[at]) parents[at] = parents[parents[at]];
    return at;
  }
}
