import { type PagedValues, pageOf } from "@sojourn/bdd";
import type { Arena, Vector, Words } from "../runtime/index.js";

/** A fixed function of the state, such as a reward. Equal pages are stored once, so it is mostly small and in cache. */
export class PagedVector {
  /** By page, the address of its values: what a kernel is given. */
  readonly table: Words;
  readonly minimum: number = Number.POSITIVE_INFINITY;
  readonly maximum: number = Number.NEGATIVE_INFINITY;
  private readonly offsets: Int32Array;
  private readonly pool: Vector;

  /** Takes shared pages, or one value for each state. The values are copied. */
  constructor(
    arena: Arena,
    private readonly pageStarts: Int32Array,
    values: PagedValues | ArrayLike<number>,
  ) {
    const { offsets, pool } = "pool" in values ? values : { offsets: pageStarts.subarray(0, -1), pool: values };
    this.offsets = offsets;
    this.pool = arena.copyOf(pool);
    this.table = arena.words(offsets.length);
    for (let page = 0; page < offsets.length; page++) this.table[page] = this.pool.byteOffset + 8 * offsets[page];
    for (let index = 0; index < pool.length; index++) {
      this.minimum = Math.min(this.minimum, pool[index]);
      this.maximum = Math.max(this.maximum, pool[index]);
    }
  }

  /** The values of one page, not copied. */
  page(page: number): Vector {
    const offset = this.offsets[page];
    return this.pool.subarray(offset, offset + this.pageStarts[page + 1] - this.pageStarts[page]);
  }

  at(state: number): number {
    const page = pageOf(this.pageStarts, state);
    return this.pool[this.offsets[page] + state - this.pageStarts[page]];
  }

  /** One state may get a value of its own. */
  map(arena: Arena, transform: (value: number) => number, exception?: { state: number; value: number }): PagedVector {
    const { pageStarts } = this;
    if (!exception)
      return new PagedVector(arena, pageStarts, { offsets: this.offsets, pool: this.pool.map(transform) });
    const page = pageOf(pageStarts, exception.state);
    const { length } = this.pool;
    const both = new Float64Array(length + this.page(page).length);
    both.set(this.pool);
    both.set(this.page(page), length);
    const pool = both.map(transform);
    pool[length + exception.state - pageStarts[page]] = exception.value;
    return new PagedVector(arena, pageStarts, { offsets: this.offsets.slice().fill(length, page, page + 1), pool });
  }

  /** One value for each state. */
  expand(): Float64Array;
  expand<Into extends Float64Array>(into: Into): Into;
  expand(into: Float64Array = new Float64Array(this.pageStarts[this.offsets.length])): Float64Array {
    for (let page = 0; page < this.offsets.length; page++) into.set(this.page(page), this.pageStarts[page]);
    return into;
  }
}
