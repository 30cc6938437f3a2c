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

/** A value that misses epsilon is still given if its relative error is below this. */
export const SOME_DIGITS = 0.01;

export function unbounded(value: number): Approximation {
  return { value, error: { kind: "unknown", size: Number.POSITIVE_INFINITY } };
}

export function hasSureDigits({ value, error }: Approximation): boolean {
  return error.size <= SOME_DIGITS * Math.abs(value);
}

/** The warning for values that miss epsilon, if any do. */
export function shortfallWarnings(values: readonly Approximation[], accuracy: Accuracy): string[] {
  const short = values.some(({ value, error }) => error.size > tolerance(accuracy, value) + UNDERFLOW);
  return short
    ? [`An error of ${accuracy.epsilon} is out of reach here; the error that is shown is the real one.`]
    : [];
}

/** The absolute error that flushing tiny numbers to 0 may leave. No relative accuracy is promised below it. */
export const UNDERFLOW = 1e-260;

/** u: the greatest relative error of one operation on doubles. */
export const UNIT_ROUNDOFF = Number.EPSILON / 2;
