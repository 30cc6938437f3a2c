// exp((Q(s) - s D) t) for complex s, by scaling and squaring. One more state takes what a row lacks to 1, and each diagonal
// entry is set to 1 less the rest of its row. So the rounding of a row's sum does not double with every squaring.
// A matrix is its real part followed by its imaginary part, each with `width` rows and columns.
import { Doubles, Words } from "./arrays";
import { multiplyDense } from "./dense";
import { addProduct, bytesOf } from "./lanes";
import {
  POINT_FACTORS,
  POINT_LENGTH,
  POINT_NEGLIGIBLE,
  POINT_S,
  POINT_STEPS,
  POINT_TERMS,
} from "./performability-layout";

/** A power that ends the squaring is below this, which leaves room for the powers at the points nearby. */
const CLEAR_NORM = 0.5;

/** Each point has three matrices, of which the first is its exponential afterwards, unless that is negligible. */
export function squareTransforms(
  first: i32,
  end: i32,
  scratch: usize,
  _result: usize,
  starts: Words,
  columns: Words,
  values: Doubles,
  kinds: Words,
  absorptionRates: Doubles,
  rewards: Doubles,
  points: Doubles,
  pointSize: usize,
  matrices: Doubles,
  size: i32,
  width: i32,
): void {
  const row = bytesOf(width);
  const part = row * <usize>width;
  for (let index = <usize>first; index < <usize>end; index++) {
    const point = points + index * pointSize;
    const power = matrices + 6 * index * part;
    const byReal = power + 2 * part;
    const byImaginary = byReal + 2 * part;
    const sink = power + row * <usize>size;
    memory.fill(power, 0, 2 * part);
    completeRows(power, size, row, part);
    // Horner's rule for the first step: X = I + (length / n) A X.
    for (let n = load<f64>(point, POINT_TERMS); n >= 1; n--) {
      const scale = load<f64>(point, POINT_LENGTH) / n;
      memory.fill(byReal, 0, 2 * part);
      for (let state: usize = 0, entry: usize = 0; state < <usize>size; state++) {
        const to = byReal + row * state;
        const reward = load<f64>(rewards + 8 * state);
        let lostRe = load<f64>(absorptionRates + 8 * state) + reward * load<f64>(point, POINT_S);
        let lostIm = reward * load<f64>(point, POINT_S + 8);
        let exitRe = lostRe;
        const exitIm = lostIm;
        for (const stop = load<usize>(starts + 4 * state, 4); entry < stop; entry++) {
          const rate = load<f64>(values + 8 * entry);
          const complement = point + 16 * load<usize>(kinds + 4 * entry);
          const re = rate * load<f64>(complement, POINT_FACTORS);
          const im = rate * load<f64>(complement, POINT_FACTORS + 8);
          addRow(to, scale * (rate - re), -scale * im, power + row * load<usize>(columns + 4 * entry), row, part);
          lostRe += re;
          lostIm += im;
          exitRe += rate;
        }
        addRow(to, -scale * exitRe, -scale * exitIm, power + row * state, row, part);
        addRow(to, scale * lostRe, scale * lostIm, sink, row, part);
      }
      memory.copy(power, byReal, 2 * part);
      completeRows(power, size, row, part);
    }
    let left = load<f64>(point, POINT_STEPS);
    const negligible = load<f64>(point, POINT_NEGLIGIBLE);
    for (; left > 0; left--) {
      // The norm of the last power is at most that of this one, squared as often as is left.
      const own = norm(power, size, row, part);
      store<f64>(point, own, POINT_NEGLIGIBLE);
      if (own < CLEAR_NORM && squared(own, left) <= negligible) break;
      multiplyDense(0, 1, scratch, 0, byReal, power, power, width, 2 * width, 2 * width);
      multiplyDense(0, 1, scratch, 0, byImaginary, power, power + part, width, 2 * width, 2 * width);
      for (let at: usize = 0; at < part; at += 16) {
        v128.store(power + at, f64x2.sub(v128.load(byReal + at), v128.load(byImaginary + part + at)));
        v128.store(power + part + at, f64x2.add(v128.load(byReal + part + at), v128.load(byImaginary + at)));
      }
      completeRows(power, size, row, part);
    }
    store<f64>(point, left, POINT_STEPS);
  }
}

/** A power by `**` would bring tables, and kernels have no static data. */
function squared(value: f64, times: f64): f64 {
  for (let left = times; left > 0; left--) value *= value;
  return value;
}

/** Adds (re + i im) times one row to another. */
function addRow(to: usize, re: f64, im: f64, from: usize, row: usize, part: usize): void {
  for (let at: usize = 0; at < row; at += 16) {
    addProduct(to + at, f64x2.splat(re), from + at);
    addProduct(to + part + at, f64x2.splat(re), from + part + at);
    if (im === 0) continue;
    addProduct(to + at, f64x2.splat(-im), from + part + at);
    addProduct(to + part + at, f64x2.splat(im), from + at);
  }
}

/** Sets the diagonal so that each row sums to 1, that of the added state too. */
function completeRows(matrix: usize, size: i32, row: usize, part: usize): void {
  for (let state: usize = 0; state <= <usize>size; state++) {
    const start = matrix + row * state;
    store<f64>(start + 8 * state, 0);
    store<f64>(start + part + 8 * state, 0);
    let re: f64 = 0;
    let im: f64 = 0;
    for (let at = start; at < start + row; at += 8) {
      re += load<f64>(at);
      im += load<f64>(at + part);
    }
    store<f64>(start + 8 * state, 1 - re);
    store<f64>(start + part + 8 * state, -im);
  }
}

/** The greatest sum of the moduli in a row, without the added state. */
function norm(matrix: usize, size: i32, row: usize, part: usize): f64 {
  let most: f64 = 0;
  for (let start = matrix; start < matrix + row * <usize>size; start += row) {
    let sum: f64 = 0;
    for (let at = start; at < start + bytesOf(size); at += 8) {
      const re = load<f64>(at);
      const im = load<f64>(at + part);
      sum += sqrt(re * re + im * im);
    }
    most = max(most, sum);
  }
  // What rounding may have taken from the sum.
  return most * (1 + <f64>size * f64.EPSILON);
}
