import { Precision } from "./precision.js";

/** However few digits a file shows, rounding is not taken to explain more than this share of a sum. */
export const MOST_ROUNDING = 1e-4;
/** A file that shows fewer digits than this has dropped trailing zeros, and is taken to have the six of C's `%g`. */
const LEAST_DIGITS = 5;
/** A rounded rate ends in more zeros than this only once in a thousand. */
const TRAILING_ZEROS = 2;
/** Numbers with up to so many digits may have been single precision. */
const SINGLE_DIGITS = 9;
const SINGLE_EPSILON = 2 ** -23;

/** How far the numbers of a file can be from the true ones, whether it has fixed digits or fixed decimal places. */
export class Rounding {
  /** The relative error of an addition, if the numbers may have been single precision; else 0. */
  readonly single: number;
  private readonly digits: number;
  private readonly decimals: number;

  constructor({ digits, decimals }: Precision, rates: Float64Array) {
    this.digits = digits < LEAST_DIGITS ? LEAST_DIGITS + 1 : digits;
    this.decimals = decimals > 0 ? decimals : Infinity;
    this.single = digits <= SINGLE_DIGITS || rates.every((rate) => Math.fround(rate) === rate) ? SINGLE_EPSILON : 0;
  }

  halfUnit(value: number): number {
    return Math.max(10 ** (Math.floor(Math.log10(value)) + 1 - this.digits), 10 ** -this.decimals) / 2;
  }

  /** Whether a number uses about all the digits of the file. */
  shows(value: number): boolean {
    const { digits, decimals } = Precision.of(value);
    const full = Math.min(this.digits, SINGLE_DIGITS) - TRAILING_ZEROS;
    return digits >= Math.max(full, LEAST_DIGITS - 1) || decimals >= this.decimals;
  }
}
