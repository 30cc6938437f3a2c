// A step of Gauss-Jordan elimination on a dense matrix (see src/matrix/dense.ts).
import { Doubles } from "./arrays";
import { bytesOf, storeLanes } from "./lanes";

/** Adds to each row its entry in column `pivot`, times the first `pivot` entries of `shares`. */
export function eliminateColumn(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  matrix: Doubles,
  width: i32,
  pivot: i32,
  shares: Doubles,
): void {
  const length = bytesOf(pivot);
  for (let index = first; index < end; index++) {
    const row = matrix + bytesOf(width) * <usize>index;
    if (load<f64>(row + length) === 0) continue;
    const rate = v128.load64_splat(row + length);
    for (let at: usize = 0; at < length; at += 16) {
      inline.always(
        storeLanes(row + at, f64x2.add(v128.load(row + at), f64x2.mul(rate, v128.load(shares + at))), length - at),
      );
    }
  }
}
