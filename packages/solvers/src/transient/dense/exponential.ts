import { CompressedChain } from "../../matrix/index.js";
import { Workspace } from "../../runtime/index.js";
import { type Approximant, longestStep, Propagator } from "./propagator.js";

/** A row whose sum is within this share of its diagonal sums to 0 but for rounding. */
const ROW_SUM_TOLERANCE = 1e-13;

export interface ExponentialOptions {
  /**
   * `uniformization`, the default, gives every entry to nearly full relative accuracy, at any time. The error of `pade`
   * is absolute: about 1e-16 times the product of the time and the greatest rate.
   */
  readonly approximant?: Approximant;
}

/**
 * The transition probabilities exp(Q t) of a generator Q, which is given by rows. A row may sum to less than 0, as in a
 * phase-type distribution. Throws a `RangeError` if the matrix is no generator.
 */
export function exponential(
  generator: readonly ArrayLike<number>[],
  time = 1,
  { approximant = "uniformization" }: ExponentialOptions = {},
): number[][] {
  if (!(time >= 0 && Number.isFinite(time))) throw new RangeError(`The time must be finite and not negative: ${time}.`);
  if (approximant !== "uniformization" && approximant !== "pade") {
    throw new RangeError(`The approximant must be "uniformization" or "pade", not "${approximant}".`);
  }
  const size = generator.length;
  const absorptionRates = generator.map((row, index) => absorptionRateOf(row, index, size));
  if (size === 0 || time === 0) return generator.map((_, row) => generator.map((_, column) => Number(row === column)));
  using workspace = new Workspace();
  using chain = new CompressedChain(workspace, size, (visit) => {
    generator.forEach((row, source) => {
      for (let target = 0; target < size; target++) visit(source, target, row[target]);
      visit(source, -1, absorptionRates[source]);
    });
  });
  using arena = workspace.arena();
  let [step, squarings] = [time, 0];
  for (; step > longestStep(chain.exitRates.maximum); step /= 2) squarings++;
  const propagator = new Propagator(arena, chain, step, approximant);
  for (; squarings > 0; squarings--) propagator.square();
  return generator.map((_, row) => [...propagator.matrix.row(row).subarray(0, size)]);
}

/** Checks a row, and returns the rate that its sum lacks. */
function absorptionRateOf(row: ArrayLike<number>, index: number, size: number): number {
  if (row.length !== size) throw new RangeError(`Row ${index} has ${row.length} entries, and there are ${size} rows.`);
  let missing = 0;
  for (let column = 0; column < size; column++) {
    if (!Number.isFinite(row[column]) || (column !== index && row[column] < 0)) {
      throw new RangeError(`The entry in row ${index} and column ${column} is ${row[column]}, which is no rate.`);
    }
    missing -= row[column];
  }
  if (Math.abs(missing) <= ROW_SUM_TOLERANCE * Math.abs(row[index])) return 0;
  if (missing < 0) throw new RangeError(`Row ${index} sums to ${-missing}; a generator's rows sum to at most 0.`);
  return missing;
}
