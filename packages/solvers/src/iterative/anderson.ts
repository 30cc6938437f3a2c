// Walker and Ni, "Anderson acceleration for fixed-point iterations": a step starts from sum a_i G(x_i) over the last
// steps, where the a_i sum to 1 and minimise the 2-norm of sum a_i (G(x_i) - x_i).
import { elementwise, type Vector } from "../runtime/index.js";
import type { Iteration } from "./iteration.js";
import type { IterationScheme, Step } from "./scheme.js";
import type { WorkVectors } from "./work-vectors.js";

/** Added to the diagonal of the normalised Gram matrix, whose entries carry rounding errors of about this size. */
const REGULARISATION = 1e-14;

interface PastStep {
  readonly result: Vector;
  readonly change: Vector;
  /** The 1-norm of the change. Dot products are divided by it, so that they neither underflow nor overflow. */
  readonly norm: number;
  /** Its row of the Gram matrix of the changes. */
  readonly products: WeakMap<PastStep, number>;
}

/** Keeps up to `depth` steps of another scheme, as far as there is room: two vectors for each but the last. */
export class Anderson implements IterationScheme {
  readonly name: string;
  readonly variant: string;
  readonly iteration: Iteration;
  /** The last one holds the solver's own `current` and `change`. */
  private history: PastStep[] = [];

  constructor(
    private readonly inner: IterationScheme,
    private readonly depth: number,
  ) {
    this.name = inner.name;
    this.variant = inner.variant ? `${inner.variant}, Anderson` : "Anderson";
    this.iteration = inner.iteration;
  }

  step(vectors: WorkVectors): Step {
    if (this.history.length > 0) this.extrapolate(vectors);
    const step = this.inner.step(vectors);
    const hasRoom = this.history.length > 0 || vectors.room >= 2;
    if (hasRoom && step.changeNorm > 0 && Number.isFinite(step.changeNorm)) this.record(vectors, step.changeNorm);
    else this.reset(vectors);
    return step;
  }

  reset(vectors: WorkVectors): void {
    for (const { result, change } of this.history.splice(0)) {
      if (change === vectors.change) continue;
      vectors.release(result);
      vectors.release(change);
    }
  }

  /** Gives the solver new vectors, or those of the oldest step, with the start of the next step in `current`. */
  private extrapolate(vectors: WorkVectors): void {
    const { history, depth } = this;
    const { workspace } = vectors.chain;
    const count = history.length;
    using arena = workspace.arena();
    const [addresses, weights] = [arena.words(depth), arena.vector(depth)];
    addresses.set(history.map(({ result }) => result.byteOffset));
    weights.set(leastSquares(history));
    const oldest = count < depth && vectors.room >= 2 ? undefined : history.shift();
    vectors.current = oldest?.result ?? vectors.borrow();
    vectors.change = oldest?.change ?? vectors.borrow();
    const { units, cost } = elementwise(vectors.current);
    workspace.kernels.linearCombination(
      { units, cost: count * cost },
      { x: vectors.current, count, addresses, weights },
    );
  }

  private record({ chain, current, change }: WorkVectors, norm: number): void {
    const latest: PastStep = { result: current, change, norm, products: new WeakMap() };
    this.history.push(latest);
    const { units, cost } = elementwise(change);
    for (let first = 0; first < this.history.length; first += 4) {
      const others = this.history.slice(first, first + 4);
      const [a, b, c, d] = [0, 1, 2, 3].map((index) => (others[index] ?? latest).change);
      const dots = chain.workspace.kernels.fourDots(
        { units, cost: 2 * cost },
        { scale: 1 / norm, x: change, a, b, c, d },
      );
      others.forEach((other, index) => {
        const product = dots.sum(index) / other.norm;
        latest.products.set(other, product);
        other.products.set(latest, product);
      });
    }
  }
}

/** The a_i, which are proportional to the solution of Gram a = 1. If that fails, the last step is taken alone. */
function leastSquares(steps: readonly PastStep[]): number[] {
  const scales = steps.map(({ norm }) => steps[steps.length - 1].norm / norm);
  const rows = steps.map((step, row) => [
    ...steps.map((other) => (step.products.get(other) ?? 0) * (other === step ? 1 + REGULARISATION : 1)),
    scales[row],
  ]);
  // Gauss-Jordan needs no pivoting on a positive definite matrix.
  rows.forEach((pivotRow, pivot) => {
    for (const row of rows) {
      const factor = row === pivotRow ? 0 : row[pivot] / pivotRow[pivot];
      for (let column = pivot; column <= steps.length; column++) row[column] -= factor * pivotRow[column];
    }
  });
  const weights = rows.map((row, index) => (scales[index] * row[steps.length]) / row[index]);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const usable = Number.isFinite(total) && total !== 0;
  return weights.map((weight, index) => (usable ? weight / total : Number(index === steps.length - 1)));
}
