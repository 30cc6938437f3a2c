import { remember } from "../ir/remember.js";
import type { MemoryAccount } from "./memory-account.js";

/** States and transitions are numbered with 32-bit integers. */
export const MAX_COUNT = 2 ** 31 - 1;
/** A source, a target and a rate, and a place in the order while they are sorted. */
const TRANSITION_BYTES = 20;
/** A list whose length is not declared grows by this factor. */
const GROWTH = 1.5;

/** The transitions of positive rate: at first in the order of the file, and after `sort` by source and target. */
export class TransitionList {
  length = 0;
  sources = new Uint32Array();
  targets = new Uint32Array();
  rates = new Float64Array();
  /** By transition, the position of its action in `actions`. Undefined while none has a name. */
  actionNumbers: Uint32Array | undefined;
  readonly actions = new Map([["", 0]]);
  /** After `sort`, the transitions of state s are those from `starts[s]` up to `starts[s + 1]`. */
  starts = new Uint32Array();

  /** Both counts grow if more is added. */
  constructor(
    readonly memory: MemoryAccount,
    public states: number,
    expected = 0,
  ) {
    memory.require(TRANSITION_BYTES * expected);
    this.resize(expected);
  }

  add(source: number, target: number, rate: number, action = ""): void {
    const at = this.length++;
    if (at === this.rates.length) this.resize(Math.ceil(GROWTH * this.length));
    this.sources[at] = source;
    this.targets[at] = target;
    this.rates[at] = rate;
    if (action === "") return;
    this.actionNumbers ??= this.memory.allocate(Uint32Array, this.rates.length);
    this.actionNumbers[at] = remember(this.actions, action, () => this.actions.size);
  }

  /** A counting sort in place. Parallel transitions keep their order, by which a `.trew` file refers to them. */
  sort(): void {
    const { memory, states, length, sources, targets } = this;
    const starts = memory.allocate(Uint32Array, states + 1);
    for (let at = 0; at < length; at++) starts[sources[at]]++;
    for (let state = 0; state < states; state++) starts[state + 1] += starts[state];
    const order = memory.allocate(Uint32Array, length);
    for (let at = length - 1; at >= 0; at--) order[--starts[sources[at]]] = at;
    for (let state = 0; state < states; state++) sortRow(order, starts[state], starts[state + 1], targets);
    this.permute(order);
    memory.release(order);
    this.starts = starts;
  }

  /** After `sort`, the first transition between two states and the end of them. */
  between(source: number, target: number): [first: number, end: number] {
    const { starts, targets } = this;
    let [first, end] = [starts[source], starts[source + 1]];
    while (first < end) {
      const middle = (first + end) >>> 1;
      if (targets[middle] < target) first = middle + 1;
      else end = middle;
    }
    while (end < starts[source + 1] && targets[end] === target) end++;
    return [first, end];
  }

  private resize(capacity: number): void {
    const { memory } = this;
    this.rates = memory.resize(this.rates, capacity);
    this.sources = memory.resize(this.sources, capacity);
    this.targets = memory.resize(this.targets, capacity);
    this.actionNumbers &&= memory.resize(this.actionNumbers, capacity);
  }

  /** Brings transition `order[at]` to `at`, cycle by cycle. */
  private permute(order: Uint32Array): void {
    const { sources, targets, rates, actionNumbers } = this;
    for (let first = 0; first < order.length; first++) {
      let at = first;
      for (let from = order[at]; from !== first; at = from, from = order[at]) {
        exchange(sources, at, from);
        exchange(targets, at, from);
        const rate = rates[at];
        rates[at] = rates[from];
        rates[from] = rate;
        if (actionNumbers) exchange(actionNumbers, at, from);
        order[at] = at;
      }
      order[at] = at;
    }
  }
}

function exchange(values: Uint32Array, a: number, b: number): void {
  const value = values[a];
  values[a] = values[b];
  values[b] = value;
}

/** The longest row for which insertion is quicker than the built-in sort. */
const SHORT_ROW = 32;

/** Sorts a stretch of `order` by `keys[item]`, and keeps the order of equal ones. */
export function sortRow(order: Uint32Array, first: number, end: number, keys: Uint32Array): void {
  if (end - first > SHORT_ROW) {
    order.subarray(first, end).sort((a, b) => keys[a] - keys[b]);
    return;
  }
  for (let next = first + 1; next < end; next++) {
    for (let at = next; at > first && keys[order[at - 1]] > keys[order[at]]; at--) exchange(order, at - 1, at);
  }
}
