// exp(Q t) as a dense matrix, by scaling and squaring, in the two ways that Pulungan and Hermanns compare.

import { Poisson } from "../core/index.js";
import { type Chain, Dense } from "../matrix/index.js";
import type { Arena, Vector } from "../runtime/index.js";
import { PADE_MATRICES, PADE_REACH, padeChange } from "./pade.js";

/** How the exponential of the first short step is found. Uniformization subtracts nothing, and so keeps tiny entries. */
export type Approximant = "uniformization" | "pade";

/** The longest first step: the norm of a generator is twice its greatest exit rate. */
export function longestStep(rate: number): number {
  return PADE_REACH / (2 * rate);
}

export function matricesOf(approximant: Approximant): number {
  return approximant === "pade" ? 2 + PADE_MATRICES : 2;
}

/** The transition probabilities over a step that doubles again and again. What leaks goes to one more, last state. */
export class Propagator {
  readonly dense: Dense;
  matrix: Vector;
  /** Free between squarings. */
  spare: Vector;

  /** Uniformization leaves out the terms below `negligible`. */
  constructor(
    arena: Arena,
    chain: Chain,
    step: number,
    private readonly approximant: Approximant,
    negligible?: number,
  ) {
    this.dense = new Dense(chain.workspace, chain.size + 1);
    this.matrix = this.dense.matrix(arena);
    this.spare = this.dense.matrix(arena);
    if (approximant === "pade") {
      forEachRate(chain, (row, column, rate) => {
        this.matrix[row * this.dense.width + column] = rate * step;
      });
      padeChange(this.dense, this.matrix);
      this.dense.addToDiagonal(this.matrix, 1);
    } else {
      this.uniformize(chain, step, negligible);
    }
  }

  square(): void {
    this.dense.multiply(this.spare, this.matrix, this.matrix);
    this.swap();
    if (this.approximant === "uniformization") this.normalise();
  }

  /** The Poisson mixture of the powers of P = I + Q / q, by Horner's rule. P is sparse, so a term is cheap. */
  private uniformize(chain: Chain, step: number, negligible: number | undefined): void {
    const { workspace, size, width } = this.dense;
    const rate = Math.max(0, chain.exitRates.maximum) || 1 / step;
    const rows = Array.from({ length: size }, () => ({ columns: [] as number[], values: [] as number[] }));
    forEachRate(chain, (row, column, entry) => {
      rows[row].columns.push(column);
      rows[row].values.push((row === column ? rate + entry : entry) / rate);
    });
    using arena = workspace.arena();
    const starts = arena.words(size + 1);
    for (let row = 0; row < size; row++) starts[row + 1] = starts[row] + rows[row].values.length;
    const columns = arena.wordsOf(rows.flatMap((row) => row.columns));
    const values = arena.copyOf(rows.flatMap((row) => row.values));
    const jumps = new Poisson(rate * step, negligible);
    const job = { units: size, cost: values.length * width };
    for (let power = jumps.last; power >= 0; power--) {
      workspace.kernels.multiplySparse(job, {
        c: this.spare,
        starts,
        columns,
        values,
        b: this.matrix,
        width,
        diagonal: jumps.weight(power),
      });
      this.swap();
    }
    this.normalise();
  }

  /** A rounding error in a row's sum would double with every squaring, and swamp a leak of the same size. */
  private normalise(): void {
    const { workspace, size } = this.dense;
    for (let index = 0; index < size; index++) {
      const row = this.dense.row(this.matrix, index);
      workspace.axpby(row, 1 / workspace.norm(row), row);
    }
  }

  private swap(): void {
    [this.matrix, this.spare] = [this.spare, this.matrix];
  }
}

/** Visits the entries of the generator, with the diagonal and the last state. */
function forEachRate(chain: Chain, visit: (row: number, column: number, rate: number) => void): void {
  chain.forEachTransition(visit);
  const leaks = chain.absorptionRates.expand();
  chain.exitRates.expand().forEach((exit, state) => {
    visit(state, state, -exit);
    if (leaks[state] > 0) visit(state, chain.size, leaks[state]);
  });
  visit(chain.size, chain.size, 0);
}
