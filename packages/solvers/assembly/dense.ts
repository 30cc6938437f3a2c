// Products of matrices that are stored by rows. Widths and heights are multiples of 4, and b is square.
import { Doubles, Words } from "./arrays";
import { bytesOf, flush, storeLanes } from "./lanes";
import { addScaled, dotRange } from "./vectors";

/** The rows of b that one sweep takes: four columns of them, packed, fill a quarter of the first-level cache. */
const DEPTH: usize = 256;

/** c = a b, for some bands of rows. A block of 4 by 4 sums stays in registers while a packed strip of b goes by. */
export function multiplyDense(
  first: i32,
  end: i32,
  strip: usize,
  _result: usize,
  c: Doubles,
  a: Doubles,
  b: Doubles,
  width: i32,
  height: i32,
  bandRows: i32,
): void {
  const row = bytesOf(width);
  const top = row * <usize>(first * bandRows);
  const bottom = row * <usize>min(end * bandRows, height);
  memory.fill(c + top, 0, bottom - top);
  for (let from: usize = 0; from < <usize>width; from += DEPTH) {
    const depth = min(DEPTH, <usize>width - from);
    for (let column: usize = 0; column < row; column += 32) {
      for (let k: usize = 0; k < depth; k++) {
        const source = b + row * (from + k) + column;
        v128.store(strip + 32 * k, v128.load(source));
        v128.store(strip + 32 * k, v128.load(source, 16), 16);
      }
      for (let at = top; at < bottom; at += 4 * row) addBlock(c + at + column, a + at + 8 * from, strip, row, depth);
    }
  }
  memory.fill(strip, 0, 32 * DEPTH);
}

function addBlock(c: usize, a: usize, strip: usize, row: usize, depth: usize): void {
  let left0 = f64x2.splat(0);
  let right0 = left0;
  let left1 = left0;
  let right1 = left0;
  let left2 = left0;
  let right2 = left0;
  let left3 = left0;
  let right3 = left0;
  for (const end = strip + 32 * depth; strip < end; strip += 32, a += 8) {
    const left = v128.load(strip);
    const right = v128.load(strip, 16);
    let factor = v128.load64_splat(a);
    left0 = f64x2.add(left0, f64x2.mul(factor, left));
    right0 = f64x2.add(right0, f64x2.mul(factor, right));
    factor = v128.load64_splat(a + row);
    left1 = f64x2.add(left1, f64x2.mul(factor, left));
    right1 = f64x2.add(right1, f64x2.mul(factor, right));
    factor = v128.load64_splat(a + 2 * row);
    left2 = f64x2.add(left2, f64x2.mul(factor, left));
    right2 = f64x2.add(right2, f64x2.mul(factor, right));
    factor = v128.load64_splat(a + 3 * row);
    left3 = f64x2.add(left3, f64x2.mul(factor, left));
    right3 = f64x2.add(right3, f64x2.mul(factor, right));
  }
  addFour(c, left0, right0);
  addFour(c + row, left1, right1);
  addFour(c + 2 * row, left2, right2);
  addFour(c + 3 * row, left3, right3);
}

function addFour(to: usize, left: v128, right: v128): void {
  v128.store(to, inline.always(flush(f64x2.add(v128.load(to), left))));
  v128.store(to, inline.always(flush(f64x2.add(v128.load(to, 16), right))), 16);
}

/** y = scale * (A + shift I) x, or x (A + shift I) if `isLeft`, where x and y have `size` elements. It is one unit. */
export function applyDense(
  _first: i32,
  _end: i32,
  _scratch: usize,
  _result: usize,
  matrix: Doubles,
  width: i32,
  size: i32,
  x: Doubles,
  y: Doubles,
  isLeft: bool,
  scale: f64,
  shift: f64,
): void {
  const length = bytesOf(size);
  memory.fill(y, 0, length);
  for (let at: usize = 0, row = matrix; at < length; at += 8, row += bytesOf(width)) {
    if (isLeft) addScaled(y, scale * load<f64>(x + at), row, length);
    else store<f64>(y + at, scale * dotRange(row, x, length));
  }
  addScaled(y, scale * shift, x, length);
}

/** c = a b, for some rows. The entries of a's row i are at `starts[i]` to `starts[i + 1]`. */
export function multiplySparse(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  c: Doubles,
  starts: Words,
  columns: Words,
  values: Doubles,
  b: Doubles,
  width: i32,
): void {
  const row = bytesOf(width);
  for (let index = <usize>first; index < <usize>end; index++) {
    const to = c + row * index;
    memory.fill(to, 0, row);
    for (let entry = load<usize>(starts + 4 * index); entry < load<usize>(starts + 4 * index, 4); entry++) {
      const factor = v128.load64_splat(values + 8 * entry);
      const from = b + row * load<usize>(columns + 4 * entry);
      for (let at: usize = 0; at < row; at += 32) {
        inline.always(
          addFour(to + at, f64x2.mul(factor, v128.load(from + at)), f64x2.mul(factor, v128.load(from + at, 16))),
        );
      }
    }
  }
}

/**
 * Writes a triangular L such that L L' = a a' + b b', by modified Gram-Schmidt on the first `size` rows of [a b], which
 * it overwrites. It is one unit of work.
 */
export function mergeRoots(
  _first: i32,
  _end: i32,
  _scratch: usize,
  _result: usize,
  triangle: Doubles,
  a: Doubles,
  b: Doubles,
  width: i32,
  size: i32,
): void {
  const length = bytesOf(width);
  const end = length * <usize>size;
  for (let pivot: usize = 0, column: usize = 0; pivot < end; pivot += length, column += 8) {
    const square = dotRange(a + pivot, a + pivot, length) + dotRange(b + pivot, b + pivot, length);
    if (square === 0) continue;
    const norm = sqrt(square);
    store<f64>(triangle + pivot + column, norm);
    for (let row = pivot + length; row < end; row += length) {
      const overlap = (dotRange(a + row, a + pivot, length) + dotRange(b + row, b + pivot, length)) / norm;
      store<f64>(triangle + row + column, overlap);
      addScaled(a + row, -overlap / norm, a + pivot, length);
      addScaled(b + row, -overlap / norm, b + pivot, length);
    }
  }
}

/** Gauss-Jordan: adds to each row its entry in column `pivot`, times the first `pivot` entries of `pivotRow`. */
export function eliminateColumn(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  matrix: Doubles,
  width: i32,
  pivot: i32,
  pivotRow: Doubles,
): void {
  const length = bytesOf(pivot);
  for (let index = first; index < end; index++) {
    const row = matrix + bytesOf(width) * <usize>index;
    if (load<f64>(row + length) === 0) continue;
    const factor = v128.load64_splat(row + length);
    for (let at: usize = 0; at < length; at += 16) {
      inline.always(
        storeLanes(row + at, f64x2.add(v128.load(row + at), f64x2.mul(factor, v128.load(pivotRow + at))), length - at),
      );
    }
  }
}
