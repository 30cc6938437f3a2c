// Anderson acceleration (Walker and Ni, "Anderson acceleration for fixed-point iterations"): the next step starts from
// the combination of the last results whose changes combine to the least 2-norm.
import { type Arena, elementwise, type Vector, type Words, type Workspace } from "../runtime/index.js";

/** Added to the diagonal of the normalised Gram matrix: its entries carry rounding errors of about this size. */
const REGULARISATION = 1e-14;

interface Slot {
  result: Vector;
  readonly change: Vector;
  /** The 1-norm of the change. Dot products are divided by it, so that they neither underflow nor overflow. */
  norm: number;
  readonly products: Map<Slot, number>;
}

/** Holds the vectors of an iteration. With a depth of 1 it accelerates nothing, and only measures the steps. */
export class Anderson {
  /** The latest last. */
  private history: Slot[] = [];
  private readonly addresses: Words;
  private readonly weights: Vector;
  private latest: Slot;

  /**
   * Takes two vectors, and two more for each further result while there is room. Unless `signed`, an extrapolated
   * element that is negative is reflected.
   */
  constructor(
    private readonly workspace: Workspace,
    private readonly arena: Arena,
    private readonly size: number,
    private readonly depth: number,
    private readonly signed: boolean,
  ) {
    this.addresses = arena.words(depth);
    this.weights = arena.vector(depth);
    this.latest = this.newSlot();
  }

  /** The latest result. Whoever alters it must then call `forget`. */
  get current(): Vector {
    return this.latest.result;
  }

  /** What the latest step changed. */
  get change(): Vector {
    return this.latest.change;
  }

  /** Frees the earlier results, so that whatever comes next has their memory. */
  forget(): void {
    for (const slot of this.history) {
      if (slot === this.latest) continue;
      this.arena.free(slot.result);
      this.arena.free(slot.change);
    }
    this.latest.products.clear();
    this.history = [];
  }

  /** Runs `step`, which returns the vector that holds its result. Gives the 1-norms of the result and of the change. */
  advance(step: (start: Vector) => Vector, accelerate: boolean): { size: number; distance: number } {
    const { kernels } = this.workspace;
    if (!accelerate || this.depth === 1) this.forget();
    const { history } = this;
    const terms = history.length > 0 ? history : [this.latest];
    this.addresses.set(terms.map((term) => term.result.byteOffset));
    this.weights.set(terms.length > 1 ? leastSquares(terms) : [1]);
    const count = terms.length;
    const mayGrow = history.length < this.depth && this.workspace.roomFor(this.size) >= 2;
    const slot = history.length === 0 ? this.latest : mayGrow ? this.newSlot() : (history.shift() as Slot);
    const job = elementwise(slot.result);
    kernels.mix(
      { ...job, cost: count * job.cost },
      { x: slot.result, copy: slot.change, count, vectors: this.addresses, weights: this.weights, signed: this.signed },
    );
    this.latest = slot;
    slot.result = step(slot.result);
    const results = kernels.subtractFrom(job, { x: slot.result, change: slot.change });
    const norms = { size: results.sum(0), distance: results.sum(1) };
    slot.norm = norms.distance;
    history.push(slot);
    if (!(slot.norm > 0 && slot.norm < Number.POSITIVE_INFINITY)) this.forget();
    else if (accelerate && this.depth > 1) this.updateProducts(slot);
    else this.forget();
    return norms;
  }

  private newSlot(): Slot {
    return { result: this.arena.vector(this.size), change: this.arena.vector(this.size), norm: 0, products: new Map() };
  }

  private updateProducts(slot: Slot): void {
    const job = elementwise(slot.change);
    for (let first = 0; first < this.history.length; first += 4) {
      const others = this.history.slice(first, first + 4);
      const operands = [0, 1, 2, 3].map((index) => (others[index] ?? slot).change);
      const results = this.workspace.kernels.fourDots(
        { ...job, cost: 2 * job.cost },
        { scale: 1 / slot.norm, x: slot.change, a: operands[0], b: operands[1], c: operands[2], d: operands[3] },
      );
      others.forEach((other, index) => {
        const product = results.sum(index) / other.norm;
        slot.products.set(other, product);
        other.products.set(slot, product);
      });
    }
  }
}

/** The weights, with sum 1, that minimise the combined change: those proportional to the solution of Gram * w = 1. */
function leastSquares(slots: readonly Slot[]): number[] {
  const scales = slots.map((slot) => slots[slots.length - 1].norm / slot.norm);
  const rows = slots.map((slot, row) => [
    ...slots.map((other) => (slot.products.get(other) ?? 0) * (other === slot ? 1 + REGULARISATION : 1)),
    scales[row],
  ]);
  // Gauss-Jordan needs no pivoting on a positive definite matrix.
  rows.forEach((pivotRow, pivot) => {
    for (const row of rows) {
      const factor = row === pivotRow ? 0 : row[pivot] / pivotRow[pivot];
      for (let column = pivot; column <= slots.length; column++) row[column] -= factor * pivotRow[column];
    }
  });
  const weights = rows.map((row, index) => (scales[index] * row[slots.length]) / row[index]);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const usable = Number.isFinite(total) && total !== 0;
  return weights.map((weight, index) => (usable ? weight / total : Number(index === slots.length - 1)));
}
