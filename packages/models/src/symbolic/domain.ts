// The values that a variable may take, as far as they are known. A declared range can be far wider than what is
// reached, so a wide one starts as a small guess and is widened whenever a reachable state steps outside.
import type { Variable } from "../ir/model.js";

/** Ascending values, each coded by its position. */
export class Domain {
  readonly bits: number;

  private constructor(
    readonly first: number,
    /** All values differ by multiples of this. */
    readonly step: number,
    readonly count: number,
    /** The values, unless they are evenly spaced. */
    private readonly list?: readonly number[],
  ) {
    this.bits = (count - 1).toString(2).length;
  }

  static between(first: number, last: number, step = 1): Domain {
    return new Domain(first, step, Math.floor((last - first) / step) + 1);
  }

  static of(values: Iterable<number>): Domain {
    const list = [...Float64Array.from(new Set(values)).sort()];
    const step = list.reduce((divisor, value) => gcd(divisor, value - list[0]), 0) || 1;
    const even = Domain.between(list[0], list[list.length - 1], step);
    return even.count === list.length ? even : new Domain(list[0], step, list.length, list);
  }

  /** Whether a value is a linear function of its code. */
  get isEven(): boolean {
    return this.list === undefined;
  }

  get last(): number {
    return this.value(this.count - 1);
  }

  /** The codes beyond the last stand for no state. */
  value(code: number): number {
    return this.list ? this.list[Math.min(code, this.count - 1)] : this.first + code * this.step;
  }

  /** -1 for a value that is not in the domain. */
  code(value: number): number {
    const code = this.countBelow(value);
    return code < this.count && this.value(code) === value ? code : -1;
  }

  /** The number of values that are less than this one. */
  countBelow(value: number): number {
    if (!this.list) return Math.min(this.count, Math.max(0, Math.ceil((value - this.first) / this.step)));
    let count = 0;
    for (let stride = 2 ** this.bits; stride >= 1; stride /= 2) {
      if (count + stride <= this.count && this.list[count + stride - 1] < value) count += stride;
    }
    return count;
  }
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

/** The most values of one variable. A declared range with more says nothing about where the variable stops. */
export const MAX_VALUES = 2 ** 24;
/** Each widening multiplies the number of values by this. */
const GROWTH = 4;
/** Values that fill less of their span than one in this many are listed, and learnt one exploration at a time. */
const SPARSENESS = 16;
/** The most values that are listed, which limits those explorations. */
export const LONGEST_LIST = 256;

/** The declared range, cut to the integers that are exact. */
export function exactRange({ low, high }: Variable): { low: number; high: number } {
  return { low: Math.max(low, Number.MIN_SAFE_INTEGER), high: Math.min(high, Number.MAX_SAFE_INTEGER) };
}

/** A domain for the values that were reached and those that were missed, with room to go on in their direction. */
export function widen(variable: Variable, reached: Domain, missed: readonly number[]): Domain {
  const few = reached.count <= LONGEST_LIST;
  const outline = few
    ? Array.from({ length: reached.count }, (_, code) => reached.value(code))
    : [reached.first, reached.first + reached.step, reached.last];
  const known = Domain.of([...outline, ...missed]);
  const { first, last, step } = known;
  if (few && (last - first) / step > SPARSENESS * known.count) return known;
  const { low, high } = exactRange(variable);
  const room = (GROWTH - 1) * (last - first + step);
  const below = first < reached.first ? Math.min(room, first - low) : 0;
  const above = last > reached.last ? Math.min(room, high - last) : 0;
  return Domain.between(first - (below - (below % step)), last + above, step);
}
