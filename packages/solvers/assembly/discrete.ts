// What a step in discrete time needs besides the product with R, which has no diagonal.
import { Doubles, Words } from "./arrays";
import { bytesOf, loadLanes, pageValues, storeLanes } from "./lanes";

/** y += loops * x, over a range of pages. */
export function addLoops(
  first: i32,
  end: i32,
  _scratch: usize,
  _result: usize,
  pageStarts: Words,
  loops: Words,
  x: Doubles,
  y: Doubles,
): void {
  for (let page = first; page < end; page++) {
    const start = bytesOf(load<i32>(pageStarts + 4 * <usize>page));
    const length = bytesOf(load<i32>(pageStarts + 4 * <usize>page, 4)) - start;
    const loop = pageValues(loops, page);
    for (let at: usize = 0; at < length; at += 16) {
      const left = length - at;
      const stay = f64x2.mul(inline.always(loadLanes(loop + at, left)), inline.always(loadLanes(x + start + at, left)));
      inline.always(storeLanes(y + start + at, f64x2.add(inline.always(loadLanes(y + start + at, left)), stay), left));
    }
  }
}
