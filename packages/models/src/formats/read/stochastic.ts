// A matrix of probabilities. Each row must sum to 1 as nearly as the file's digits allow, or be empty.
import { choicesIn } from "../../ir/choices.js";
import { InputError, type Place } from "../../ir/source.js";
import type { TransitionList } from "../transition-list.js";
import { Precision } from "./precision.js";
import { MOST_ROUNDING, Rounding } from "./rounding.js";

export interface RowOrigin {
  /** Default: what the values themselves show. */
  readonly precision?: Precision;
  /** What messages call the row of a state. */
  nameOf(state: number): string;
  placeOf(state: number): Place | undefined;
  /** What to do if the columns sum to 1 instead. */
  readonly ifColumns?: string;
  /** Why the matrix is taken to hold probabilities, if the file does not say so. */
  readonly evidence?: string;
}

/** Scales each row to the sum 1, or throws an `InputError` for one that rounding does not explain. */
export function scaleRows(list: TransitionList, origin: RowOrigin): void {
  const { memory, states, length, sources, targets, rates } = list;
  const sums = memory.allocate(Float64Array, states);
  const state = firstMiss(list, sources, sums, origin.precision);
  if (state >= 0) {
    const finding = `the probabilities of ${origin.nameOf(state)} sum to ${Number(sums[state].toPrecision(14))}, not to 1`;
    const isTransposed = origin.ifColumns && firstMiss(list, targets, sums, origin.precision) < 0;
    const sentences = [finding, isTransposed ? origin.ifColumns : origin.evidence];
    throw new InputError(sentences.filter(Boolean).join(". "), origin.placeOf(state));
  }
  for (let at = 0; at < length; at++) rates[at] /= choicesIn(sums[sources[at]]);
  memory.release(sums);
}

/** Whether rates look like probabilities: all rows sum to 1, and some have a choice. */
export function looksStochastic(list: TransitionList, precision?: Precision): boolean {
  const { memory, states, length, sources } = list;
  const rates = list.rates.subarray(0, length);
  if (rates.some((rate) => rate > 1) || rates.every((rate) => rate === 1)) return false;
  const sums = memory.allocate(Float64Array, states);
  const miss = firstMiss(list, sources, sums, precision);
  memory.release(sums);
  return miss < 0;
}

/** Fills `sums`, and gives the first row whose sum is wrong, or -1. `owners` gives each transition's row or column. */
function firstMiss(list: TransitionList, owners: Uint32Array, sums: Float64Array, precision?: Precision): number {
  const { memory, length } = list;
  const rates = list.rates.subarray(0, length);
  sums.fill(0);
  for (let at = 0; at < length; at++) sums[owners[at]] += rates[at];
  const missOf = (sum: number): number => (sum === 0 ? 0 : Math.abs(choicesIn(sum) - 1));
  const gross = sums.findIndex((sum) => !(missOf(sum) <= MOST_ROUNDING));
  if (gross >= 0 || sums.every((sum) => missOf(sum) === 0)) return gross;
  const rounding = new Rounding(precision ?? Precision.ofAll(rates), rates);
  const allowed = memory.allocate(Float64Array, sums.length);
  for (let at = 0; at < length; at++)
    allowed[owners[at]] += rounding.halfUnit(rates[at]) + rounding.single + Number.EPSILON;
  const state = sums.findIndex((sum, state) => missOf(sum) > allowed[state]);
  memory.release(allowed);
  return state;
}
