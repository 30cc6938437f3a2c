// The passage-time problem, and what a method for it looks like.
import type { Diagram, StateIndex } from "@sojourn/bdd";
import type { Approximation, Monitor, Provenance } from "../core/index.js";
import type { Complex, Jump, Sample } from "../laplace/index.js";
import type { Delay } from "./delays.js";
import type { StepMatrix } from "./step-matrix.js";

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

/** One evaluation of the passage transform, as a method sees it. */
export interface Request {
  /** By delay, 1 minus its transform. Near s = 0 this keeps the digits that the transform itself would lose. */
  readonly complements: readonly Complex[];
  readonly tolerance: number;
}

export interface Evaluation extends Sample {
  /** Complex ones. */
  readonly multiplications: number;
  /** The terms of the series; 0 for an elimination. */
  readonly steps: number;
}

/** The result of a request depends on nothing else: not on the batch, the threads or the machine. */
export interface Evaluator extends Disposable {
  evaluate(start: Start, requests: readonly Request[], monitor?: Monitor): Evaluation[];
}

export type PassageMethod = (matrix: StepMatrix) => Evaluator;

/** The distribution at one time. Jumps add nothing to the density, which is left out at time 0. */
export interface Reading {
  readonly cdf: Approximation;
  readonly density?: Approximation;
}

/** The distribution of a passage time, computed on demand. */
export interface Curve {
  /** The readings at the times, in their order. The distribution function is to have an error of at most `epsilon`. */
  read(times: readonly number[], epsilon: number, wanted: "cdf" | "both"): Reading[];
  /** In ascending order. */
  jumpsUpTo(time: number): { readonly jumps: readonly Jump[]; readonly missingMass: number };
  /** Whether it is smooth, and many times cost little more than the latest. */
  readonly readsInOnePass?: boolean;
  /** Of all that has been read so far. */
  readonly provenance: Provenance;
}
