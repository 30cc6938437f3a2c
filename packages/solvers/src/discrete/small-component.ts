// The equations of one small component, by dense elimination without subtraction (GTH). The errors of the values outside
// it are a second right-hand side. A relative error of d in j rows changes the solution by at most 2 j d, as that is a
// quotient of sums of products with one factor from each row (O'Cinneide).
import { UNIT_ROUNDOFF } from "../core/index.js";
import { FLUSHED } from "./problem.js";

/** After the columns of the states: the rate out of the component, and the two right-hand sides. */
const [EXIT, VALUE, ERROR, EXTRA_COLUMNS] = [0, 1, 2, 3];

export class SmallComponent {
  /** By member, after `solve`. */
  readonly values: Float64Array;
  readonly errors: Float64Array;
  private readonly matrix: Float64Array;
  private readonly pivots: Float64Array;
  /** The columns in which the pivot's row is not 0. */
  private readonly filled: Int32Array;
  private size = 0;
  private roundings = 0;

  constructor(mostStates: number) {
    [this.values, this.errors, this.pivots] = [0, 1, 2].map(() => new Float64Array(mostStates));
    this.matrix = new Float64Array(mostStates * (mostStates + EXTRA_COLUMNS));
    this.filled = new Int32Array(mostStates + EXTRA_COLUMNS);
  }

  begin(size: number): void {
    this.size = size;
    this.roundings = 0;
    this.matrix.fill(0, 0, size * (size + EXTRA_COLUMNS));
  }

  setRate(row: number, column: number, rate: number): void {
    this.matrix[row * (this.size + EXTRA_COLUMNS) + column] = rate;
  }

  /** Each is a sum of so many terms. */
  setOutflow(row: number, exit: number, value: number, error: number, terms: number): void {
    const at = row * (this.size + EXTRA_COLUMNS) + this.size;
    this.matrix[at + EXIT] = exit;
    this.matrix[at + VALUE] = value;
    this.matrix[at + ERROR] = error;
    this.roundings += 2 * (terms + 1);
  }

  /** False if a rate underflows. */
  solve(): boolean {
    const { matrix, pivots, size, values, errors } = this;
    const width = size + EXTRA_COLUMNS;
    for (let row = 0; row < size; row++) if (!this.eliminate(row)) return false;
    for (let row = size - 1; row >= 0; row--) {
      const at = row * width;
      let value = matrix[at + size + VALUE];
      let error = matrix[at + size + ERROR];
      for (let column = row + 1; column < size; column++) {
        value += matrix[at + column] * values[column];
        error += matrix[at + column] * errors[column];
      }
      values[row] = value / pivots[row];
      errors[row] = error / pivots[row];
    }
    const relative = Math.expm1((this.roundings + 4) * UNIT_ROUNDOFF);
    for (let row = 0; row < size; row++) errors[row] += relative * (values[row] + errors[row]);
    return true;
  }

  private eliminate(pivotRow: number): boolean {
    const { matrix, filled, size } = this;
    const width = size + EXTRA_COLUMNS;
    const top = pivotRow * width;
    let pivot = 0;
    let least = Infinity;
    let count = 0;
    for (let column = pivotRow + 1; column < width; column++) {
      const entry = matrix[top + column];
      if (entry === 0) continue;
      filled[count++] = column;
      if (column > size + EXIT) continue;
      pivot += entry;
      least = Math.min(least, entry);
    }
    this.pivots[pivotRow] = pivot;
    // Once for the substitution, and once for each row that changes.
    this.roundings += 2 * (count + 2);
    for (let at = top + width; at < size * width; at += width) {
      if (matrix[at + pivotRow] === 0) continue;
      const factor = matrix[at + pivotRow] / pivot;
      if (!(factor * Math.min(least, 1) >= FLUSHED)) return false;
      for (let next = 0; next < count; next++) matrix[at + filled[next]] += factor * matrix[top + filled[next]];
      this.roundings += 2 * (count + 2);
    }
    return true;
  }
}
