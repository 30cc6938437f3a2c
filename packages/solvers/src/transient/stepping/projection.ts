// The small system y' = H y on which a Krylov step runs. The step's error is at most a known factor times
// the integral of |f|, where f is the last coordinate of y. Cauchy and Schwarz bound that, on subintervals, by integrals
// of f², and those come from Gramians that double with the exponential.
import { tuning } from "../../core/index.js";
import { Dense, padded } from "../../matrix/index.js";
import { type Arena, serial, type Vector, type Workspace } from "../../runtime/index.js";
import { padeChange } from "../dense/pade.js";

/** The norm of H times the length of the first level. On it, `TAYLOR_TERMS` of the series give y to 1e-26. */
const TAYLOR_REACH = 2;
const TAYLOR_TERMS = 32;

/** The rows that are stored for a system of this size. */
const widthOf = (size: number): number => Math.max(TAYLOR_TERMS, padded(size));
/** The work of a squaring. The first level takes that of `FIRST_LEVEL` squarings. */
const levelWork = (size: number): number => 2 * widthOf(size) ** 3;
const FIRST_LEVEL = 4;
export const typicalProjectionWork = (size: number): number => 2 * (FIRST_LEVEL + 6) * levelWork(size);
/** Two matrices for each level up to any horizon that doubles can resolve. */
export const mostProjectionBytes = (size: number): number => 2 * 64 * 8 * widthOf(size) ** 2;

export interface SmallSystem {
  /** Of H. */
  readonly columns: readonly number[][];
  /** y(0). What is left out is 0. */
  readonly start: readonly number[];
}

/** The solution on [0, length]. */
interface Subinterval<Values = Vector> {
  readonly length: number;
  /** y at the end, and its integral. */
  readonly end: Values;
  readonly integral: Values;
  /** At least the integral of |f|. */
  readonly residualIntegral: number;
  /** The last row of exp(length H). */
  readonly lastRow: Values;
}

export interface ProjectedStep extends Omit<Subinterval<Float64Array>, "lastRow"> {
  /** By coordinate, at least the integral of its magnitude. */
  readonly magnitudes: number[];
}

/** A level of scaling and squaring. */
interface Level {
  readonly length: number;
  /** exp(length H) - I. Beside the 1, a slow decay would lose a unit of rounding for every jump. */
  readonly change: Dense;
  readonly integral: Vector;
  /** Z, such that Z Z' is the integral of y y'. The square itself would lose f in its rounding. */
  readonly root: Dense;
}

export class Projection {
  work = 0;
  private readonly width: number;
  /** Row k has the coefficients of s^k in the orthonormal Legendre polynomials on [0, 1]. */
  private readonly legendre: Dense;
  private readonly moved: Dense;
  private readonly spare: Dense;

  constructor(
    arena: Arena,
    private readonly workspace: Workspace,
    mostRows: number,
  ) {
    const width = widthOf(mostRows);
    this.width = width;
    [this.legendre, this.moved, this.spare] = [0, 1, 2].map(() => new Dense(workspace, arena, width));
    for (let power = 0; power < width; power++) {
      for (let degree = 0, factor = 1 / (power + 1); degree <= power; degree++) {
        this.legendre.values[power * width + degree] = factor * Math.sqrt(2 * degree + 1);
        factor *= (power - degree) / (power + degree + 2);
      }
    }
  }

  /**
   * A step up to `longest` with residualIntegral <= rate * length. The error of a step is rough, and
   * at the full rate it would keep all later steps short. So the full rate is taken only where it goes much further.
   */
  smoothStep(system: SmallSystem, longest: number, rate: number): ProjectedStep {
    const { smoothShare, leapFactor } = tuning.transient.krylov;
    const leap = this.longestSubinterval(system, longest, rate);
    if (leap.length === longest) return leap;
    const smooth = this.longestSubinterval(system, longest, smoothShare * rate);
    return leap.length > leapFactor * smooth.length ? leap : smooth;
  }

  /** About the longest one with residualIntegral <= rate * max(length, grace). */
  longestSubinterval(system: SmallSystem, longest: number, rate: number, grace = 0): ProjectedStep {
    const { columns } = system;
    const fits = ({ length, residualIntegral }: Subinterval): boolean =>
      length <= longest && Number.isFinite(residualIntegral) && residualIntegral <= rate * Math.max(length, grace);
    for (let shortest = Infinity; ; ) {
      using arena = this.workspace.arena();
      const levels = [this.firstLevel(arena, system, Math.min(longest, shortest), longest)];
      const [end, lastRow] = [this.vectorOf(arena, system.start), this.vectorOf(arena, [1], columns.length - 1)];
      const empty = { length: 0, end, integral: arena.vector(this.width), residualIntegral: 0, lastRow };
      let part = extended(arena, empty, levels[0]);
      let [best, below] = fits(part) ? [part, 0] : [undefined, 0];
      // Near a steady state f dies out, so a long subinterval may fit where a short one does not.
      while (part.length < longest && part.residualIntegral <= rate * longest) {
        const level = levels[levels.length - 1];
        part = extended(arena, part, level);
        if (fits(part)) [best, below] = [part, levels.length];
        levels.push(this.doubled(arena, level, columns.length));
      }
      shortest = levels[0].length / 16;
      if (!best) continue;
      for (const level of levels.slice(Math.max(0, below - tuning.transient.krylov.refinements), below).reverse()) {
        const longer = extended(arena, best, level);
        if (fits(longer)) best = longer;
      }
      const { length, residualIntegral } = best;
      const { root } = levels.find((level) => level.length >= length) as Level;
      const magnitudes = columns.map((_, row) => Math.sqrt(length) * Math.hypot(...root.row(row)));
      return {
        length,
        residualIntegral,
        magnitudes,
        end: new Float64Array(best.end),
        integral: new Float64Array(best.integral),
      };
    }
  }

  /** Its length is `whole` over a power of two, and at most `most`. */
  private firstLevel(arena: Arena, system: SmallSystem, most: number, whole: number): Level {
    const { columns } = system;
    const { workspace, moved: terms, spare } = this;
    const [change, root] = [0, 1].map(() => new Dense(workspace, arena, this.width));
    columns.forEach((column, at) => {
      for (let row = 0; row < Math.min(columns.length, column.length); row++)
        change.values[row * this.width + at] = column[row];
    });
    const length = whole / 2 ** Math.ceil(Math.log2(whole / Math.min(most, TAYLOR_REACH / change.norm())));
    change.add(length, change, 0);
    workspace.axpby(terms.row(0), Math.sqrt(length), this.vectorOf(arena, system.start));
    for (let power = 1; power < this.width; power++)
      change.multiply("right", terms.row(power - 1), terms.row(power), 1 / power);
    spare.setTranspose(terms);
    root.setProduct(spare, this.legendre);
    padeChange(change);
    const integral = arena.vector(this.width);
    root.multiply("right", this.vectorOf(arena, [1]), integral, Math.sqrt(length));
    this.work += FIRST_LEVEL * levelWork(this.width);
    return { length, change, root, integral };
  }

  private doubled(arena: Arena, level: Level, size: number): Level {
    const { workspace, moved, spare } = this;
    const [change, root] = [0, 1].map(() => new Dense(workspace, arena, this.width));
    change.setProduct(level.change, level.change);
    change.add(2, level.change);
    moved.setProduct(level.change, level.root);
    moved.add(1, level.root);
    spare.values.set(level.root.values);
    workspace.kernels.mergeRoots(serial(), {
      triangle: root.values,
      a: moved.values,
      b: spare.values,
      width: this.width,
      size,
    });
    this.work += levelWork(this.width);
    return { length: 2 * level.length, change, root, integral: integralAfter(arena, level, level.integral) };
  }

  private vectorOf(arena: Arena, values: readonly number[], from = 0): Vector {
    const vector = arena.vector(this.width);
    vector.set(values, from);
    return vector;
  }
}

function extended(arena: Arena, part: Subinterval, level: Level): Subinterval {
  const { length, change, root } = level;
  const [end, lastRow] = [arena.vector(change.size), arena.vector(change.size)];
  root.multiply("left", part.lastRow, end);
  const residualIntegral = part.residualIntegral + Math.sqrt(length) * Math.hypot(...end);
  change.multiply("right", part.end, end, 1, 1);
  change.multiply("left", part.lastRow, lastRow, 1, 1);
  const integral = integralAfter(arena, level, part.integral);
  return { length: part.length + length, end, integral, residualIntegral, lastRow };
}

/** The integral over a level and then over the time that has the integral `later`. */
function integralAfter(arena: Arena, { change, integral }: Level, later: Vector): Vector {
  const sum = arena.vector(change.size);
  change.multiply("right", later, sum, 1, 1);
  change.workspace.axpby(sum, 1, sum, 1, integral);
  return sum;
}
