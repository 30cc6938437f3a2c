/** Why an answer is out of reach. Later releases may add codes. */
export type RefusalReason =
  /** It needs more memory than the limit that was set. */
  | "memory-limit"
  /** It needs more memory than any limit can grant. */
  | "memory"
  /** It exceeds a fixed capacity, such as the values of one variable. */
  | "size"
  /** The state space does not stop growing. */
  | "unbounded"
  /** The method would take hours. */
  | "work"
  /** An elimination creates too many entries. */
  | "fill-in"
  /** An iteration diverges, stagnates, or stands still at a wrong vector. */
  | "convergence"
  /** An iteration cycles on a periodic chain. */
  | "oscillation"
  /** The method amplifies its own errors on this problem. */
  | "instability"
  /** The error leaves no digit of the value sure. */
  | "accuracy"
  /** A number lies beyond the range of doubles. */
  | "range"
  /** The error leaves a comparison open. */
  | "undecided"
  /** The method does not apply to this kind of problem. */
  | "inapplicable"
  /** A cluster cannot be reached, or has no worker. */
  | "cluster"
  /** The time that was allowed is over. */
  | "time-limit"
  /** The user has asked for an end. */
  | "interrupted"
  | "other";

/** A refusal as plain data, from which a front end words its advice. */
export interface Refusal {
  readonly reason: RefusalReason;
  /** The method that refused. */
  readonly method?: string;
  /** The setting whose value is at fault, such as `step`. */
  readonly setting?: string;
  /** Methods that do not have this limit. */
  readonly alternatives?: readonly string[];
  /** Where the value was proved to lie by then. An end may be infinite. */
  readonly interval?: readonly [low: number, high: number];
}

/** The input is fine, but the answer cannot be had. The message gives the cause and its figures, and names no flag. */
export class OutOfReachError extends Error {
  override readonly name: string = "OutOfReachError";
  readonly refusal: Refusal;

  constructor(message?: string, options: Partial<Refusal> & { readonly cause?: unknown } = {}) {
    super(message, options);
    const { cause: _, ...refusal } = options;
    this.refusal = { reason: "other", ...refusal };
  }
}

/** Ends the work on a question from outside. It is no `OutOfReachError`, as no other method should then be tried. */
export class Interruption extends Error {
  override readonly name: string = "Interruption";
  readonly refusal: Refusal;

  constructor(message: string, reason: "time-limit" | "interrupted") {
    super(message);
    this.refusal = { reason };
  }
}
