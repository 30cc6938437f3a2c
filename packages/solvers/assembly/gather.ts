// The one traversal of the tiles, which every product and sweep is built on.
import { applyBlock } from "./blocks";
import { plusProduct } from "./lanes";
import {
  MOST_SCALAR_TILES,
  PAGE_END_SCALAR_TILE,
  PAGE_END_TILE,
  PAGE_FIRST_TILE,
  PAGE_LENGTH,
  PAGE_RECORD_SIZE,
  TILE_BLOCK,
  TILE_FACTOR,
  TILE_SIZE,
  TILE_SOURCE,
  TILE_SOURCE_PAGE,
  TILE_TARGET,
} from "./layout";

// The scratch begins with a list of terms, each the address of a page's worth of values and a factor. The sums follow.
const TERM_FACTOR = 8;
const TERM_SIZE = 16;
const TERMS_BYTES = (MOST_SCALAR_TILES + 2) * TERM_SIZE;

export function pageRecord(pages: usize, page: i32): usize {
  return pages + <usize>page * PAGE_RECORD_SIZE;
}

/**
 * Sums, in the scratch, what the other pages of `x` contribute to one page, and `factor * extra`. Returns the address of
 * the sums. `extra` may be absent. With `holds`, a word for each page, the pages where that is 0 are skipped.
 */
export function gatherOuter(record: usize, x: usize, holds: usize, extra: usize, factor: f64, scratch: usize): usize {
  const sums = scratch + TERMS_BYTES;
  let terms = extra ? addTerm(scratch, extra, factor) : scratch;
  let tile = load<usize>(record, PAGE_FIRST_TILE);
  for (const end = load<usize>(record, PAGE_END_SCALAR_TILE); tile < end; tile += TILE_SIZE) {
    if (inline.always(isIdle(tile, holds))) continue;
    terms = addTerm(terms, x + load<usize>(tile, TILE_SOURCE), load<f64>(tile, TILE_FACTOR));
  }
  sumTerms(scratch, terms, sums, load<usize>(record, PAGE_LENGTH));
  for (const end = load<usize>(record, PAGE_END_TILE); tile < end; tile += TILE_SIZE) {
    if (inline.always(isIdle(tile, holds))) continue;
    applyBlock(
      load<usize>(tile, TILE_BLOCK),
      x + load<usize>(tile, TILE_SOURCE),
      sums + load<usize>(tile, TILE_TARGET),
    );
  }
  return sums;
}

function isIdle(tile: usize, holds: usize): bool {
  return holds !== 0 && load<i32>(holds + 4 * load<usize>(tile, TILE_SOURCE_PAGE)) === 0;
}

function addTerm(term: usize, values: usize, factor: f64): usize {
  store<usize>(term, values);
  store<f64>(term, factor, TERM_FACTOR);
  return term + TERM_SIZE;
}

/** Sixteen sums at a time stay in registers while all the terms stream by. Those past `length` mean nothing. */
function sumTerms(first: usize, end: usize, sums: usize, length: usize): void {
  for (let at: usize = 0; at < length; at += 128) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let e = a;
    let f = a;
    let g = a;
    let h = a;
    for (let term = first; term < end; term += TERM_SIZE) {
      const from = load<usize>(term) + at;
      const factor = v128.load64_splat(term, TERM_FACTOR);
      a = plusProduct(a, factor, from);
      b = plusProduct(b, factor, from + 16);
      c = plusProduct(c, factor, from + 32);
      d = plusProduct(d, factor, from + 48);
      e = plusProduct(e, factor, from + 64);
      f = plusProduct(f, factor, from + 80);
      g = plusProduct(g, factor, from + 96);
      h = plusProduct(h, factor, from + 112);
    }
    const to = sums + at;
    v128.store(to, a);
    v128.store(to, b, 16);
    v128.store(to, c, 32);
    v128.store(to, d, 48);
    v128.store(to, e, 64);
    v128.store(to, f, 80);
    v128.store(to, g, 96);
    v128.store(to, h, 112);
  }
}
