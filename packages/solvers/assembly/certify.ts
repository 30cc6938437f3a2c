// Kernels that tell when a proof is worth checking. The checks themselves are in src/certify.
import { Doubles, Words } from "./arrays";
import { bytesOf, pageValues } from "./lanes";

/** The greatest 1 + product / b, on a range of pages: the share of b that is left in the residual product + b. */
export function greatestResidualShare(
  first: i32,
  end: i32,
  _scratch: usize,
  result: usize,
  pageStarts: Words,
  product: Doubles,
  b: Words,
): void {
  let greatest: f64 = -Infinity;
  for (let page = first; page < end; page++) {
    const start = bytesOf(load<i32>(pageStarts + 4 * <usize>page));
    const length = bytesOf(load<i32>(pageStarts + 4 * <usize>page, 4)) - start;
    const terms = pageValues(b, page);
    for (let at: usize = 0; at < length; at += 8) {
      greatest = max(greatest, load<f64>(product + start + at) / load<f64>(terms + at));
    }
  }
  store<f64>(result, 1 + greatest);
}
