// The one cost model: work is counted in multiplications of a sparse product, of which a core makes about 3e9 a second.

export interface Effort {
  /** The work since the last report. */
  readonly spent: number;
  /** The work that is expected until the end; infinite if no end is in sight. */
  readonly remaining: number;
}

/** A solve that can be paused between its steps, at each of which it reports its effort. */
export type Resumable<Result> = Generator<Effort, Result>;

export function finish<Result>(solving: Resumable<Result>): Result {
  for (;;) {
    const next = solving.next();
    if (next.done) return next.value;
  }
}

/** Ends a solve early, which frees what it holds. */
export function abandon(solving: Resumable<unknown>): void {
  solving.return(undefined);
}
