import { OutOfReachError } from "@sojourn/bdd";

/** A result whose numerical work is put off, so that it can be done together with that of other properties. */
export type Deferred<Result> = () => Result;

export function once<Result>(compute: () => Result): Deferred<Result> {
  let known: { readonly result: Result } | undefined;
  return () => {
    known ??= { result: compute() };
    return known.result;
  };
}

export function failing(error: unknown): Deferred<never> {
  return () => {
    throw error;
  };
}

/** For a computation that the answer can do without. */
export function unlessRefused<Result>(compute: Deferred<Result>): Result | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof OutOfReachError) return undefined;
    throw error;
  }
}
