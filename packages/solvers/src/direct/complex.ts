import type { Arena, Vector, Workspace } from "../runtime/index.js";
import type { EliminationPlan } from "./plan.js";
import { type Subgenerator, Triangles } from "./triangles.js";

/** A rate that underflows is below 1e-308. Over fewer visits than this, it leaves no trace in a solution. */
const MOST_VISITS = 1e250;

/**
 * Solves (diag(exit) - R) x = b for many complex R of one pattern, where `exit` is the sum of a row of R and its absorption
 * rate. Moduli are those of probabilities. Each vector holds real and imaginary parts in turn.
 */
export class ComplexElimination implements Disposable {
  /** One for each position of the pattern. */
  readonly rates: Vector;
  readonly absorptionRates: Vector;
  /** b before a solve, and x after it. */
  readonly x: Vector;
  private readonly visits: Vector;
  private readonly matrix: Subgenerator;
  private readonly triangles: Triangles;
  private readonly arena: Arena;

  constructor(workspace: Workspace, plan: EliminationPlan) {
    const { pattern, size } = plan;
    using arena = workspace.arena();
    this.rates = arena.vector(2 * pattern.columns.length);
    [this.absorptionRates, this.x, this.visits] = [0, 1, 2].map(() => arena.vector(2 * size));
    const [starts, columns] = [arena.wordsOf(pattern.starts), arena.wordsOf(pattern.columns)];
    this.matrix = { starts, columns, values: this.rates, absorptionRates: this.absorptionRates };
    this.triangles = new Triangles(workspace, arena, plan, "complex");
    this.arena = arena.move();
  }

  /** False if the returns to some state do not die out, or take too long for the range of doubles. */
  solve(): boolean {
    const { triangles, visits } = this;
    const { isInRange, singularPivots } = triangles.factor(this.matrix);
    if (singularPivots > 0) return false;
    triangles.solve("right", this.x);
    if (isInRange) return true;
    for (let at = 0; at < visits.length; at++) visits[at] = at % 2 === 0 ? 1 : 0;
    triangles.solve("right", visits);
    return visits.every((part) => Math.abs(part) < MOST_VISITS);
  }

  /** For a real b >= 0, at least the greatest modulus of a solution for any right-hand side within b. It overwrites x. */
  greatestResponse(): number {
    const { triangles, x } = this;
    if (triangles.factor(this.matrix).singularPivots > 0) return Infinity;
    triangles.takeModuli();
    triangles.solve("right", x);
    return x.reduce((most, part) => Math.max(most, part), 0);
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}
