import type { Chain } from "../matrix/index.js";
import type { Arena, Vector } from "../runtime/index.js";
import type { Iterate, LinearSystem } from "./iteration.js";

/** The iterate, its change and a spare one. */
export const SOLVER_VECTORS = 3;

/** The vectors of a solver. An accelerator borrows more. */
export class WorkVectors implements Iterate, Disposable {
  current: Vector;
  /** G(x) - x of the last step, whose result G(x) is `current`. */
  change: Vector;
  spare: Vector;
  private readonly arena: Arena;
  private held = SOLVER_VECTORS;

  /** No more than `limit` vectors are held at a time. The first `current` may be one of the caller's. */
  constructor(
    readonly chain: Chain,
    private readonly limit = Number.POSITIVE_INFINITY,
    current?: Vector,
  ) {
    using arena = chain.workspace.arena();
    this.current = current ?? arena.vector(chain.size);
    this.spare = arena.vector(chain.size);
    this.change = arena.vector(chain.size);
    this.arena = arena.move();
  }

  /** How many more can be borrowed. */
  get room(): number {
    return Math.min(Math.floor(this.limit) - this.held, this.chain.workspace.spareFor(this.chain.size));
  }

  borrow(): Vector {
    this.held++;
    return this.arena.vector(this.chain.size);
  }

  release(vector: Vector): void {
    this.held--;
    this.arena.free(vector);
  }

  /** Frees `change` and `spare` until the result is disposed of. What others take meanwhile must be freed before that. */
  lend(): Disposable {
    const { arena, chain } = this;
    for (const vector of [this.change, this.spare]) arena.free(vector);
    return {
      [Symbol.dispose]: () => {
        [this.spare, this.change] = [0, 1].map(() => arena.vector(chain.size));
      },
    };
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}

/** The vectors that fit beside what sweeps from one side need. It refuses unless `least` do. */
export function roomForVectors(
  { chain, side, holdingTimes = chain.holdingTimes }: LinearSystem,
  least: number,
): number {
  const { workspace, size } = chain;
  // The plans of the two directions are made later.
  const plans = chain.prepareSweeps(side) + 2 * holdingTimes.table.byteLength;
  workspace.require(least, size);
  return Math.max(least, (workspace.spareBytes - plans) / (8 * size));
}
