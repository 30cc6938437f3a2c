// Applies T = s (s I - Q)^-1 - I where the fast transitions only join small blocks of states, as a switch beside queues
// does. Write s I - Q = M - N, where N has the slow rates. M is eliminated without fill-in between the blocks, and
//
//     T x = the sum of the terms  t_0 = M^-1 (s x + N x) - x,  t_(k + 1) = M^-1 N t_k,
//
// which fall by (the slow exit rate) / s each, however fast the rest is. Those after t_k sum to (s I - Q)^-1 N t_k, whose
// norm is at most |N t_k| / s. No fast flows are subtracted from each other, so their rounding does not enter.
import { type SolverOptions, tuning } from "../../core/index.js";
import { Factors, refuseElimination } from "../../direct/index.js";
import {
  CompressedChain,
  type CompressedRows,
  compressRows,
  type PagedVector,
  vectorNorm,
} from "../../matrix/index.js";
import type { Arena, Vector, Words } from "../../runtime/index.js";
import type { Evolution } from "../problem.js";
import type { TimeScales } from "./time-scales.js";

const ABSORBED = -1;
/** The allowance for the rounding of T x, relative to x. The blocks are small, and solved without subtraction. */
const ROUNDING = 8 * Number.EPSILON;

export class Splitting {
  work = 0;
  products = 0;
  private factors: Factors | undefined;
  /** N, with all that a product takes. */
  private readonly slow: CompressedRows & { readonly pageStarts: Words; readonly exitRates: PagedVector["table"] };
  private readonly term: Vector;
  private readonly next: Vector;

  constructor(
    private readonly arena: Arena,
    private readonly evolution: Evolution,
    readonly scales: TimeScales,
  ) {
    const { chain, side } = evolution;
    const rows = compressRows(arena, chain.size, (visit) =>
      chain.forEachTransition((source, target, rate) => {
        if (rate < scales.leastFast) side === "left" ? visit(target, source, rate) : visit(source, target, rate);
      }),
    );
    const exitRates = chain.exitRates.map(arena, () => 0).table;
    this.slow = { ...rows, pageStarts: arena.wordsOf(chain.pageStarts), exitRates };
    [this.term, this.next] = [0, 1].map(() => arena.vector(chain.size));
  }

  /** s; infinite before it is set. */
  get shift(): number {
    return this.factors?.shift ?? Infinity;
  }

  setShift(shift: number, { monitor }: SolverOptions): void {
    const { chain } = this.evolution;
    const leaving = chain.absorptionRates.expand();
    chain.forEachTransition((source, _, rate) => {
      if (rate < this.scales.leastFast) leaving[source] += rate;
    });
    using fast = new CompressedChain(chain.workspace, chain.size, (visit) => {
      chain.forEachTransition((source, target, rate) => {
        if (rate >= this.scales.leastFast) visit(source, target, rate);
      });
      leaving.forEach((rate, state) => void visit(state, ABSORBED, rate));
    });
    this.factors?.free();
    this.factors = Factors.of(this.arena, fast, shift, Infinity, { monitor }) ?? refuseElimination(fast);
    this.work += this.factors.work;
  }

  /** image = T x, with an error of about `share` times the norm of x, or of its rounding. Returns a bound on the error. */
  apply(x: Vector, image: Vector, share: number): number {
    const { chain, side } = this.evolution;
    const { workspace } = chain;
    const factors = this.factors as Factors;
    const norm = vectorNorm(workspace, side, x);
    let { term, next } = this;
    this.multiplySlow(x, term);
    workspace.axpby(term, 1, term, factors.shift, x);
    factors.solve(side, term);
    workspace.axpby(term, 1, term, -1, x);
    image.set(term);
    for (;;) {
      this.multiplySlow(term, next);
      const rest = vectorNorm(workspace, side, next) / factors.shift;
      if (!(rest > Math.max(share, ROUNDING) * norm)) return rest + ROUNDING * norm;
      factors.solve(side, next);
      workspace.axpby(image, 1, image, 1, next);
      [term, next] = [next, term];
    }
  }

  /** It counts the solve that goes with it. */
  private multiplySlow(x: Vector, y: Vector): void {
    const { workspace, pass, size } = this.evolution.chain;
    workspace.kernels.multiplyRows(pass, { ...this.slow, x, y, scale: 1, shift: 0 });
    this.products++;
    this.work += this.slow.values.length + 2 * size + (this.factors?.cost ?? 0) + tuning.work.stepOverhead;
  }
}
