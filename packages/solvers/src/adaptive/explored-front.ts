import type { Front } from "../uniformization/front.js";
import { type ExploredChain, reaching } from "./explored-chain.js";

/** The exponents that a double can have. */
const EXPONENTS = 2048;
/** An entry here takes about as long as this many multiplications in the kernels. */
const ENTRY_COST = 5;

/** The states that hold mass, in ascending order, and how much. */
export interface SparseVector {
  readonly states: Int32Array;
  readonly masses: Float64Array;
}

/**
 * The front of a chain that is explored as the mass spreads.
 * A state is visited only once it has kept some mass.
 */
export class ExploredFront implements Front<SparseVector> {
  readonly ceiling = Number.POSITIVE_INFINITY;
  term: SparseVector;
  rate = 0;
  norm = 0;
  dropped = 0;
  cost = 0;
  /** By state: what arrives in this step; and 1 if the state moves, -1 if it is frozen, 0 if that is not known yet. */
  private arrivals = new Float64Array(1);
  private motion = new Int32Array(1);
  /** The front is a view of these. */
  private states = new Int32Array(1);
  private masses = new Float64Array(1);
  private readonly massByExponent = new Float64Array(EXPONENTS);

  /** Mass stays for ever in a state that is `frozen`. */
  constructor(
    private readonly chain: ExploredChain,
    private readonly start: SparseVector,
    private readonly frozen: (state: number) => boolean,
  ) {
    this.term = start;
  }

  restart(): void {
    this.dropped = 0;
    this.adopt(this.start);
  }

  step(rate: number, _calm: number, allowance: number): void {
    const { size, firsts, ends, exitRates, targets, rates } = this.chain;
    this.arrivals = reaching(this.arrivals, size);
    const { arrivals, motion } = this;
    const { states, masses } = this.term;
    let lowest = states.at(0) ?? 0;
    let highest = states.at(-1) ?? 0;
    for (let at = 0; at < states.length; at++) {
      const state = states[at];
      if (motion[state] < 0) {
        arrivals[state] += masses[at];
        continue;
      }
      const flow = masses[at] / rate;
      arrivals[state] += flow * (rate - exitRates[state]);
      for (let entry = firsts[state], end = ends[state]; entry < end; entry++) {
        const target = targets[entry];
        arrivals[target] += flow * rates[entry];
        if (target < lowest) lowest = target;
        if (target > highest) highest = target;
      }
    }
    this.adopt(this.collect(lowest, highest, allowance));
  }

  /** Takes the arrivals in a range of states, less the smallest ones that `allowance` covers. */
  private collect(lowest: number, highest: number, allowance: number): SparseVector {
    this.states = reaching(this.states, highest - lowest);
    this.masses = reaching(this.masses, highest - lowest);
    const { arrivals, states, masses, massByExponent } = this;
    const halves = new Uint32Array(masses.buffer);
    let least = EXPONENTS;
    let count = 0;
    for (let state = lowest; state <= highest; state++) {
      const mass = arrivals[state];
      if (mass === 0) continue;
      arrivals[state] = 0;
      states[count] = state;
      masses[count++] = mass;
      if (mass > allowance) continue;
      const exponent = halves[2 * count - 1] >>> 20;
      massByExponent[exponent] += mass;
      if (exponent < least) least = exponent;
    }
    let threshold = 0;
    for (let exponent = least, sum = 0; exponent < EXPONENTS && 2 ** (exponent - 1023) <= allowance; exponent++) {
      sum += massByExponent[exponent];
      massByExponent[exponent] = 0;
      if (sum <= allowance) threshold = Math.min(allowance, 2 ** (exponent - 1022));
    }
    let kept = 0;
    this.dropped = 0;
    for (let at = 0; at < count; at++) {
      if (masses[at] < threshold) this.dropped += masses[at];
      else {
        states[kept] = states[at];
        masses[kept++] = masses[at];
      }
    }
    return { states: states.subarray(0, kept), masses: masses.subarray(0, kept) };
  }

  private adopt(vector: SparseVector): void {
    const { chain } = this;
    const { states, masses } = vector;
    this.term = vector;
    this.motion = reaching(this.motion, chain.size);
    const { motion } = this;
    let rate = 0;
    let norm = 0;
    let entries = states.length;
    for (let at = 0; at < states.length; at++) {
      const state = states[at];
      norm += masses[at];
      motion[state] ||= this.frozen(state) ? -1 : 1;
      if (motion[state] < 0) continue;
      if (chain.ends[state] === 0) chain.visit(state);
      if (chain.exitRates[state] > rate) rate = chain.exitRates[state];
      entries += chain.ends[state] - chain.firsts[state];
    }
    [this.rate, this.norm, this.cost] = [rate, norm, ENTRY_COST * entries];
  }
}
