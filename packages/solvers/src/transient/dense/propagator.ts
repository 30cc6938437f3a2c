// exp(Q t) as a dense matrix, by scaling and squaring, in the two ways that Pulungan and Hermanns compare.

import { type Chain, compressRows, Dense, type Entries } from "../../matrix/index.js";
import type { Arena } from "../../runtime/index.js";
import { PoissonSeries, type Terms } from "../uniformization/poisson-series.js";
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

/** The transition probabilities over a step that doubles again and again. One more, last state takes what is absorbed. */
export class Propagator {
  matrix: Dense;
  /** Free between squarings. */
  spare: Dense;

  /** Uniformization leaves out terms with the probability `tail`. */
  constructor(
    arena: Arena,
    chain: Chain,
    step: number,
    private readonly approximant: Approximant,
    tail?: number,
  ) {
    [this.matrix, this.spare] = [0, 1].map(() => new Dense(chain.workspace, arena, chain.size + 1));
    if (approximant === "pade") this.approximate(chain, step);
    else this.uniformize(chain, step, tail);
  }

  square(): void {
    this.spare.setProduct(this.matrix, this.matrix);
    this.swap();
    if (this.approximant === "uniformization") this.normalise();
  }

  private approximate(chain: Chain, step: number): void {
    const { matrix } = this;
    generatorOf(chain)((row, column, rate) => {
      matrix.values[row * matrix.width + column] = rate * step;
    });
    padeChange(matrix);
    matrix.addToDiagonal(1);
  }

  /** The Poisson mixture of the powers of P = I + Q / q, by Horner's rule. P is sparse, so a term is cheap. */
  private uniformize(chain: Chain, step: number, tail: number | undefined): void {
    const { workspace, size, width } = this.matrix;
    const rate = Math.max(0, chain.exitRates.maximum) || 1 / step;
    using arena = workspace.arena();
    const jump = compressRows(arena, size, (visit) =>
      generatorOf(chain)((row, column, entry) => visit(row, column, (row === column ? rate + entry : entry) / rate)),
    );
    const job = { units: size, cost: jump.values.length * width };
    const terms: Terms = {
      step: () => {
        workspace.kernels.multiplySparse(job, { ...jump, c: this.spare.values, b: this.matrix.values, width });
        this.swap();
      },
      add: (_, weight) => this.matrix.addToDiagonal(weight),
    };
    new PoissonSeries([rate * step], tail).sum(terms, undefined, "descending");
    this.normalise();
  }

  /** A rounding error in a row's sum would double with every squaring, and swamp an absorption of the same size. */
  private normalise(): void {
    const { workspace, size } = this.matrix;
    for (let index = 0; index < size; index++) {
      const row = this.matrix.row(index);
      workspace.axpby(row, 1 / workspace.norm(row), row);
    }
  }

  private swap(): void {
    [this.matrix, this.spare] = [this.spare, this.matrix];
  }
}

/** The entries of the generator, with the diagonal and the last state. */
function generatorOf(chain: Chain): Entries {
  return (visit) => {
    chain.forEachTransition(visit);
    const absorptionRates = chain.absorptionRates.expand();
    chain.exitRates.expand().forEach((exit, state) => {
      visit(state, state, -exit);
      if (absorptionRates[state] > 0) visit(state, chain.size, absorptionRates[state]);
    });
    visit(chain.size, chain.size, 0);
  };
}
