import { tuning } from "../../../core/index.js";
import type { Iterate } from "../interfaces.js";
import { type ExploredChain, grownTo } from "./chain.js";

/** The exponents that a double can have. */
const EXPONENTS = 2048;

/** The states that hold mass, in ascending order, and how much. */
export interface SparseVector {
  readonly states: Int32Array;
  readonly masses: Float64Array;
}

/** Fast adaptive uniformization: the chain is explored as the mass spreads, and only where some mass is kept. */
export class ExploredIterate implements Iterate<SparseVector> {
  readonly greatestRate = Number.POSITIVE_INFINITY;
  term: SparseVector;
  rate = 0;
  norm = 0;
  dropped = 0;
  cost = 0;
  /** By state: what arrives in this step; and 1 if the state moves, -1 if it is frozen, 0 if that is not known yet. */
  private arrivals = new Float64Array(1);
  private motion = new Int32Array(1);
  /** The iterate is a view of these. */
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

  step(rate: number, _rateFloor: number, tolerance: number): void {
    const { size, firsts, ends, exitRates, targets, rates } = this.chain;
    this.arrivals = grownTo(this.arrivals, size);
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
    this.adopt(this.collect(lowest, highest, tolerance));
  }

  /** Takes the arrivals in a range of states, less the smallest ones that `tolerance` covers. */
  private collect(lowest: number, highest: number, tolerance: number): SparseVector {
    this.states = grownTo(this.states, highest - lowest);
    this.masses = grownTo(this.masses, highest - lowest);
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
      if (mass > tolerance) continue;
      const exponent = halves[2 * count - 1] >>> 20;
      massByExponent[exponent] += mass;
      if (exponent < least) least = exponent;
    }
    let threshold = 0;
    for (let exponent = least, sum = 0; exponent < EXPONENTS && 2 ** (exponent - 1023) <= tolerance; exponent++) {
      sum += massByExponent[exponent];
      massByExponent[exponent] = 0;
      if (sum <= tolerance) threshold = Math.min(tolerance, 2 ** (exponent - 1022));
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
    this.motion = grownTo(this.motion, chain.size);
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
    [this.rate, this.norm, this.cost] = [rate, norm, tuning.transient.exploration.entryCost * entries];
  }
}
