import type { Chain, PagedVector } from "../matrix/index.js";

/** With a gain, an absorption problem; without, a stationary one. */
export interface Reducible {
  readonly chain: Chain;
  readonly gain?: PagedVector;
  /** Instead of a gain: every state leaks at this rate too, and the pivots are to serve any right-hand side. */
  readonly shift?: number;
}

/** A row or a column. */
export interface Links {
  readonly others: ArrayLike<number>;
  readonly rates: ArrayLike<number>;
}

/** A removed state, as the equation `exit * x[state] = gain + the sum of rates[i] * x[others[i]]`. */
export interface Pivot extends Links {
  readonly state: number;
  readonly exit: number;
  readonly gain: number;
  /** Only with a shift. The pivot itself is then the row. */
  readonly column?: Links;
}

/** A smaller exit rate may have lost terms to underflow. */
export const SMALLEST_PIVOT = 1e-250;

/** The states that a reduction has not removed yet, with the rates among them. */
export class Graph {
  readonly targets: number[][];
  readonly rates: number[][];
  readonly leaks: Float64Array;
  /** Undefined in a stationary problem. */
  readonly gains: Float64Array | undefined;
  readonly keepsColumns: boolean;
  readonly removed: Uint8Array;
  /** Rates ever stored, and steps of the inner loops so far. */
  entries: number;
  updates = 0;
  /** May still list removed states; `inDegrees` does not count those. */
  private readonly sources: number[][];
  private readonly inDegrees: Int32Array;
  /** Scratch: by target, its position plus one in the row of the pivot; and by that position, the last source to have it. */
  private readonly positions: Int32Array;
  private readonly lastSources: Int32Array;

  constructor({ chain, gain, shift = 0 }: Reducible) {
    const lists = (): number[][] => Array.from({ length: chain.size }, () => []);
    this.targets = lists();
    this.rates = lists();
    this.sources = lists();
    chain.forEachTransition((source, target, rate) => {
      this.targets[source].push(target);
      this.rates[source].push(rate);
      this.sources[target].push(source);
    });
    this.leaks = chain.absorptionRates.expand().map((leak) => leak + shift);
    this.gains = shift > 0 ? new Float64Array(chain.size) : gain?.expand();
    this.keepsColumns = shift > 0;
    this.removed = new Uint8Array(chain.size);
    this.entries = chain.transitions;
    this.inDegrees = Int32Array.from(this.sources, (sources) => sources.length);
    this.positions = new Int32Array(chain.size);
    this.lastSources = new Int32Array(chain.size);
  }

  /** The rates that removing a state would add to. */
  cost(state: number): number {
    return this.inDegrees[state] * this.targets[state].length;
  }

  exitRate(state: number): number {
    return this.rates[state].reduce((sum, rate) => sum + rate, this.leaks[state]);
  }

  /** Reroutes the ways through a state, and names the states whose cost has changed. */
  remove(state: number, changed: (neighbour: number) => void): Pivot {
    const { positions, leaks, gains } = this;
    const exit = this.exitRate(state);
    const targets = this.targets[state];
    const rates = this.rates[state];
    const shares = rates.map((rate) => rate / exit);
    const sources = this.sources[state].filter((source) => !this.removed[source]);
    targets.forEach((target, position) => {
      positions[target] = position + 1;
      this.lastSources[position] = -1;
    });
    const inflows = sources.map((source) => {
      const inflow = this.reroute(source, state, shares);
      leaks[source] += inflow * (leaks[state] / exit);
      if (gains) gains[source] += inflow * (gains[state] / exit);
      return inflow;
    });
    this.removed[state] = 1;
    this.targets[state] = this.rates[state] = this.sources[state] = [];
    for (const target of targets) {
      positions[target] = 0;
      this.inDegrees[target]--;
      changed(target);
    }
    sources.forEach(changed);
    const column = { others: sources, rates: inflows };
    if (!gains) return { state, exit, gain: 0, ...column };
    return { state, exit, gain: gains[state], others: targets, rates, column: this.keepsColumns ? column : undefined };
  }

  /** Replaces the rate from a source to the pivot, which it returns, by rates to the pivot's targets. */
  private reroute(source: number, pivot: number, shares: readonly number[]): number {
    const { positions, lastSources } = this;
    const targets = this.targets[source];
    const rates = this.rates[source];
    const at = targets.indexOf(pivot);
    const inflow = rates[at];
    targets[at] = targets[targets.length - 1];
    rates[at] = rates[rates.length - 1];
    targets.pop();
    rates.pop();
    for (let entry = 0; entry < targets.length; entry++) {
      const position = positions[targets[entry]] - 1;
      if (position < 0) continue;
      rates[entry] += inflow * shares[position];
      lastSources[position] = source;
    }
    const onward = this.targets[pivot];
    for (let position = 0; position < onward.length; position++) {
      const target = onward[position];
      // A way back to the source is a self-loop, and is dropped: this is what spares the subtraction.
      if (lastSources[position] === source || target === source) continue;
      targets.push(target);
      rates.push(inflow * shares[position]);
      this.sources[target].push(source);
      this.inDegrees[target]++;
      this.entries++;
    }
    this.updates += targets.length;
    return inflow;
  }
}
