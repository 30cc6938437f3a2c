import { InputError, type Place, type StateSpace } from "@sojourn/models";
import { type Accuracy, type ErrorKind, type Provenance, type Stats, weakest } from "@sojourn/solvers";
import type { Numerics } from "./numerics.js";
import type { Topology } from "./searches.js";

/** What one row is computed with. */
export interface Context extends Topology {
  readonly space: StateSpace;
  readonly numerics: Numerics;
  readonly accuracy: Accuracy;
  readonly trace: Trace;
}

/** For a part of a result, whose error adds to that of the other parts. */
export function sharpened(context: Context, factor: number): Context {
  return { ...context, accuracy: { ...context.accuracy, epsilon: context.accuracy.epsilon / factor } };
}

export function requireCtmc({ space }: Context, what: string, place?: Place): void {
  if (space.model.type !== "ctmc") throw new InputError(`${what} is not supported for an smp, only for a ctmc`, place);
}

/** The solves on which one row rests. */
export class Trace {
  kind: ErrorKind = "bound";
  /** Whether a solver missed its epsilon, so that asking for a smaller one is of no use. */
  atLimit = false;
  /** Whether a value came from a Laplace inversion, which can hold epsilon only in absolute terms. */
  isAbsolute = false;
  readonly warnings = new Set<string>();
  private readonly solves = new Set<Provenance>();

  record(solve: Provenance, kind: ErrorKind): void {
    this.solves.add(solve);
    this.kind = weakest(this.kind, kind);
  }

  /** The method is `graph` if no solver was needed. The statistics are those of the longest solve. */
  get provenance(): Provenance {
    const solves = [...this.solves];
    const longer = (a: Stats, b: Stats): Stats => ((a.iterations ?? 0) > (b.iterations ?? 0) ? a : b);
    return {
      method: [...new Set(solves.map(({ method }) => method))].join("+") || "graph",
      stats: solves.map(({ stats }) => stats).reduce(longer, {}),
    };
  }
}
