// What a method for the transform looks like: L(s) = alpha (I - K(s))^-1 u(s), for the kernel K within the region and u into the target.
import type { Monitor } from "../../core/index.js";
import type { Complex, Sample } from "../../laplace/index.js";
import type { SemiMarkovKernel } from "../kernel.js";
import type { Start } from "../problem.js";

/** The work of a complex multiplication, in real ones. */
export const COMPLEX_WORK = 4;

/** The values that the delays take at one Laplace point, and the absolute error that L may have there. */
export interface KernelValues {
  /** By delay, 1 minus its transform. Near s = 0 this keeps the digits that the transform itself would lose. */
  readonly complements: readonly Complex[];
  readonly tolerance: number;
}

/** It is plain data. */
export interface Evaluation extends Sample {
  /** Complex ones. */
  readonly multiplications: number;
  /** The terms of the series; 0 for an elimination. */
  readonly steps: number;
}

/** The result of a request depends on nothing else: not on the batch, the threads or the machine. */
export interface TransformSolver extends Disposable {
  /** For display. A value without steps is from an elimination, whatever this says. */
  readonly method: string;
  /** A series that is heading for more than `mostSteps` is given up, and keeps its true error. */
  evaluate(start: Start, requests: readonly KernelValues[], mostSteps?: number): Evaluation[];
  /**
   * At least the greatest element of |(I - K)^-1| b, where b is the mean of `slopes` over a state's delays. Infinite unless
   * there are factors to tell.
   */
  sensitivity(complements: readonly Complex[], slopes: readonly number[]): number;
}

export type PassageMethod = (kernel: SemiMarkovKernel, monitor?: Monitor) => TransformSolver;
