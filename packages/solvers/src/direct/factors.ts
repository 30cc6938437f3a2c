// The factors of shift I - Q. No entry is a difference, so a solve has a small error however stiff the chain and however
// small the shift.
import { type SolverOptions, tuning } from "../core/index.js";
import type { Chain, Side } from "../matrix/index.js";
import type { Arena, Vector } from "../runtime/index.js";
import { planChain, Triangles } from "./triangles.js";

/** Leaving out a rate below this share of the shift changes a solution by less than twice that share of its norm. */
const NEGLIGIBLE_RATE = 1e-30;

export class Factors {
  /** Of a solve. */
  readonly cost: number;

  /** Undefined if that exceeds the budget or the memory. The factors live in the arena. */
  static of(
    arena: Arena,
    chain: Chain,
    shift: number,
    budget: number,
    { monitor }: Pick<SolverOptions, "monitor">,
  ): Factors | undefined {
    using scratch = chain.workspace.arena();
    const planned = planChain(scratch, chain, Math.min(budget, tuning.direct.limit), monitor);
    if (!planned) return undefined;
    const { matrix, plan } = planned;
    for (let state = 0; state < chain.size; state++) matrix.absorptionRates[state] += shift;
    // Every pivot is at least the shift, so whatever underflows is negligible too.
    const triangles = new Triangles(chain.workspace, arena, plan, "real");
    triangles.factor(matrix, { negligible: NEGLIGIBLE_RATE * shift, monitor });
    return new Factors(triangles, chain.size, shift, plan.symbolicWork + plan.work);
  }

  /** `work` is what the factors took. */
  private constructor(
    private readonly triangles: Triangles,
    size: number,
    readonly shift: number,
    readonly work: number,
  ) {
    const { entry, state } = tuning.direct.solveCost;
    this.cost = entry * triangles.compact() + state * size;
  }

  /** Multiplies x from one side by the inverse of shift I - Q. */
  solve(side: Side, x: Vector): void {
    this.triangles.solve(side, x);
  }

  /** Frees the factors ahead of their arena. */
  free(): void {
    this.triangles[Symbol.dispose]();
  }
}
