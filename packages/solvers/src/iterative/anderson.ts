// Walker and Ni, "Anderson acceleration for fixed-point iterations": a step starts from sum a_i G(x_i) over the last
// steps, where the a_i sum to 1 and minimise the 2-norm of sum a_i (G(x_i) - x_i).
import { FLUSH_BELOW } from "../../assembly/layout.js";
import { elementwise, type Vector, type Words } from "../runtime/index.js";
import type { Iteration } from "./iteration.js";
import type { IterationScheme, Step } from "./scheme.js";
import type { WorkVectors } from "./work-vectors.js";

/** Added to the diagonal of the normalised Gram matrix, whose entries carry rounding errors of about this size. */
const REGULARISATION = 1e-14;
/** A change that is this many times the last would overflow the history, which then starts afresh. */
const MOST_GROWTH = 1e20;

/** Its two vectors are of singles, in units of `norm`, and share one of the solver's. */
interface PastStep {
  readonly storage: Vector;
  /** G(x) - x, and the difference from this G(x) to the next. */
  readonly change: Words;
  readonly advance: Words;
  /** The 1-norm of the change. */
  readonly norm: number;
  /** Its row of the Gram matrix of the changes. */
  readonly products: WeakMap<PastStep, number>;
}

/** Keeps up to `depth` steps of another scheme, as far as there is room: one vector for each. */
export class Anderson implements IterationScheme {
  readonly name: string;
  readonly variant: string;
  readonly iteration: Iteration;
  private history: PastStep[] = [];

  /** `isPositive` says that the inner scheme starts from |x|. */
  constructor(
    private readonly inner: IterationScheme,
    private readonly depth: number,
    private readonly isPositive = false,
  ) {
    this.name = inner.name;
    this.variant = inner.variant ? `${inner.variant}, Anderson` : "Anderson";
    this.iteration = inner.iteration;
  }

  step(vectors: WorkVectors): Step {
    const last = this.history.at(-1);
    if (last) this.extrapolate(vectors, last);
    const step = this.inner.step(vectors);
    const norm = step.changeNorm;
    const isUsable = norm > FLUSH_BELOW && norm < (last ? MOST_GROWTH * last.norm : Infinity);
    if (isUsable && Math.min(this.depth, this.history.length + vectors.room) >= 2) this.record(vectors, norm);
    else this.reset(vectors);
    return step;
  }

  reset(vectors: WorkVectors): void {
    for (const { storage } of this.history.splice(0)) vectors.release(storage);
  }

  /** sum a_i G(x_i) is the last G(x), less each advance times the sum of the a_i up to it. */
  private extrapolate({ chain: { workspace }, current: x }: WorkVectors, { advance, norm: unit }: PastStep): void {
    const { history, depth, isPositive } = this;
    const count = history.length - 1;
    using arena = workspace.arena();
    const [addresses, weights] = [arena.words(depth), arena.vector(depth)];
    let sum = 0;
    leastSquares(history).forEach((weight, at) => {
      sum += weight;
      addresses[at] = history[at].advance.byteOffset;
      weights[at] = -sum * (history[at].norm / unit);
    });
    const { units, cost } = elementwise(x);
    const job = { units, cost: history.length * cost };
    workspace.kernels.extrapolate(job, { x, count, addresses, weights, unit, isPositive, advance });
  }

  private record(vectors: WorkVectors, norm: number): void {
    const { history, depth } = this;
    const { kernels } = vectors.chain.workspace;
    const last = history.at(-1);
    const oldest = history.length < depth && vectors.room >= 1 ? undefined : history.shift();
    const storage = oldest?.storage ?? vectors.borrow();
    const { buffer, byteOffset, length } = storage;
    const [change, advance] = [0, 1].map((half) => new Uint32Array(buffer, byteOffset + 4 * half * length, length));
    const latest: PastStep = { storage, change, advance, norm, products: new WeakMap() };
    history.push(latest);
    const { units, cost } = elementwise(storage);
    const job = { units, cost: 2 * cost };
    const toLast = { advance: last?.advance, advanceScale: last ? 1 / last.norm : 0 };
    kernels.recordChange(job, { change: vectors.change, scale: 1 / norm, copy: change, ...toLast });
    for (let first = 0; first < history.length; first += 4) {
      const others = history.slice(first, first + 4);
      const [a, b = a, c = a, d = a] = others.map((other) => other.change);
      const dots = kernels.fourSingleDots(job, { x: change, a, b, c, d });
      others.forEach((other, index) => {
        latest.products.set(other, dots.sum(index));
        other.products.set(latest, dots.sum(index));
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
