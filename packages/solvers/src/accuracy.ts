/** `bound` is proved, rounding aside; `unknown` belongs to a named method that has no measure of its error. */
export type ErrorKind = "bound" | "estimate" | "unknown";

/** A number with its absolute error. */
export interface Approximation {
  readonly value: number;
  readonly error: { readonly kind: ErrorKind; readonly size: number };
}

export interface Accuracy {
  readonly epsilon: number;
  /** Whether epsilon limits the absolute error instead of the relative one. */
  readonly absolute: boolean;
}

/** The absolute error that an answer of this size may have. */
export function tolerance({ epsilon, absolute }: Accuracy, value: number): number {
  return absolute ? epsilon : epsilon * Math.abs(value);
}

/** The kind of a result that rests on all the given ones. */
export function weakest(...kinds: readonly ErrorKind[]): ErrorKind {
  return kinds.includes("unknown") ? "unknown" : kinds.includes("estimate") ? "estimate" : "bound";
}
