import type { OutOfReachError } from "@sojourn/bdd";
import { type ErrorKind, type Provenance, type Stats, weakest } from "@sojourn/solvers";

/** The solves on which one attempt at a row rests. */
export class SolveLog {
  kind: ErrorKind = "bound";
  /** Whether a solver missed its tolerance, so that a smaller one is of no use. */
  isFinal = false;
  /** The tolerance that was in fact met, where that is known. With 0, only rounding is left. */
  achieved: number | undefined;
  /** Whether a value came from a Laplace inversion, which can hold epsilon only in absolute terms. */
  isAbsolute = false;
  /** The size of the gains and losses of a reward that offset each other. */
  cancellation = 0;
  /** Of a solver that gave up, and whose wide errors were carried on. It is raised if they leave the row open. */
  refusal: OutOfReachError | undefined;
  /** Of the largest chain on which a part of the row was evaluated. */
  solvedStates: number | undefined;
  readonly warnings = new Set<string>();
  private readonly solves = new Set<Provenance>();

  record(solve: Provenance, kind: ErrorKind, warnings: Iterable<string> = []): void {
    this.solves.add(solve);
    this.kind = weakest(this.kind, kind);
    for (const warning of warnings) this.warnings.add(warning);
  }

  /** Takes over the solves of another log, whose result has become part of this one's. */
  include(other: SolveLog): void {
    for (const solve of other.solves) this.record(solve, other.kind, other.warnings);
    this.isFinal ||= other.isFinal;
    if (other.solvedStates !== undefined) this.recordStates(other.solvedStates);
  }

  recordStates(states: number): void {
    this.solvedStates = Math.max(this.solvedStates ?? 0, states);
  }

  get isEmpty(): boolean {
    return this.solves.size === 0;
  }

  /** The method is `graph` if no solver was needed. The statistics are those of the longest solve. */
  get provenance(): Provenance {
    const solves = [...this.solves];
    const longer = (a: Stats, b: Stats): Stats => ((a.iterations ?? 0) > (b.iterations ?? 0) ? a : b);
    const { solvedStates } = this;
    const stats = solves.map(({ stats }) => stats).reduce(longer, {});
    return {
      method: [...new Set(solves.map(({ method }) => method))].join("+") || "graph",
      stats: solvedStates === undefined ? stats : { ...stats, solvedStates },
    };
  }
}
