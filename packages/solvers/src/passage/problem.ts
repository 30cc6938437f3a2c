// The passage-time problem, and the forms of its answer.
import type { Diagram, StateIndex } from "@sojourn/bdd";
import type { Approximation, Provenance } from "../core/index.js";
import type { Jump } from "../laplace/index.js";
import type { Delay } from "./delays/distributions.js";

/** The transitions that take one delay. */
export interface Branch {
  readonly delay: Delay;
  readonly probabilities: Diagram;
}

/** The states in which a passage is under way. Each can reach the target, and none belongs to it. */
export interface Region {
  readonly index: StateIndex;
  readonly target: Diagram;
  /** The rates of a Markov chain, or the sum of the branches. */
  readonly rates: Diagram;
  /** Absent for a Markov chain. */
  readonly branches?: readonly Branch[];
}

/** Where a passage begins, by state number. Weight that is missing from 1 never arrives. */
export interface Start {
  readonly states: readonly number[];
  readonly weights: readonly number[];
}

export type Solved = Approximation & Provenance;

/** The distribution at one time. Jumps add nothing to the density, which is left out at time 0. */
export interface Reading {
  readonly cdf: Approximation;
  readonly density?: Approximation;
}

/** A `search` reads the distribution function at one time after another; the others are read once. */
export type CurveUse = "search" | "cdf" | "cdf and density";

/** The distribution of a passage time, computed on demand. */
export interface Curve {
  /** In the order of the times. The distribution function is held to `epsilon`, or for now to what is `enough`. */
  read(times: readonly number[], epsilon: number, enough?: number): Reading[];
  /** In ascending order, and the mass of those that were not followed. */
  jumpsUpTo(time: number): { readonly jumps: readonly Jump[]; readonly missingMass: number };
  /** Whether it is smooth, and many times cost little more than the latest. */
  readonly isBatched: boolean;
  /** Of all that has been read so far. */
  readonly provenance: Provenance;
}
