// The one channel through which a solve reports its progress and its choices.

export interface Progress {
  readonly phase: string;
  /** The share of this phase that is done, where it can be told. */
  readonly fraction?: number;
  /** The present error, in the terms of epsilon. */
  readonly error?: number;
  /** Where the value of the row that is being answered has been proved to lie. An end may be infinite. */
  readonly interval?: readonly [low: number, high: number];
}

/** One choice or finding. The events are stable; the subjects, the wording and the figures may change in any release. */
export interface Explanation {
  /** `chose` and `left` are about a method; `proved` and `estimated` about an error; `refined` about a tolerance. */
  readonly event: "chose" | "left" | "proved" | "estimated" | "refined";
  /** A method's name, or what was solved for. */
  readonly subject: string;
  /** A clause in lower case. Its numbers are in `figures`. */
  readonly reason: string;
  /** Work is in multiplications. */
  readonly figures?: Readonly<Record<string, number>>;
}

export interface Monitor {
  /** Called often, so it must be cheap. Throwing from it abandons the solve. */
  progress(progress: Progress): void;
  explain(explanation: Explanation): void;
}
