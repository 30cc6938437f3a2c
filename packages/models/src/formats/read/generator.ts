// A matrix as a list of transitions. Its diagonal adds nothing to the chain, but it is the only evidence of whether the
// matrix is what it is taken for: a generator, with the rates out of a state in its row.
import { InputError, located, type Place } from "../../ir/source.js";
import type { ChainType } from "../listing.js";
import type { MemoryAccount } from "../memory-account.js";
import { TransitionList } from "../transition-list.js";
import { Precision } from "./precision.js";
import { MOST_ROUNDING, Rounding } from "./rounding.js";

/** A miss that rounding explains gets a warning from this share of the smallest rate on. */
const NOTABLE_SHARE = 0.1;
/** Columns that miss 0 by less than this share of what the rows miss show that the matrix is stored by columns. */
const FAR_BETTER = 0.01;

export const NEGATIVE_RATE = "a rate between two states cannot be negative";

export interface ReadOptions {
  readonly memory: MemoryAccount;
  /** Whether a column, not a row, holds the rates out of a state. */
  readonly transpose?: boolean;
  readonly type?: ChainType;
}

/** Where the entries come from, for messages. */
export interface Origin {
  /** Default: what the values themselves show. */
  readonly precision?: Precision;
  /** What the first row is called. */
  readonly firstRow: number;
  placeOf?(line: number): Place;
}

/** The line whose sum is furthest from 0: of those that rounding does not explain, if there is one. */
interface Miss {
  readonly state: number;
  readonly sum: number;
  readonly size: number;
  readonly isRounding: boolean;
}

export class GeneratorReader {
  readonly list: TransitionList;
  /** By state, its negative entry on the diagonal and the line of that. They end after the last state that has one. */
  private diagonal = new Float64Array();
  private lines = new Float64Array();

  constructor(
    private readonly options: ReadOptions,
    states: number,
    expected = 0,
  ) {
    this.list = new TransitionList(options.memory, states, expected);
  }

  /** A positive entry on the diagonal is a self-loop. The caller has refused a negative one elsewhere. */
  add(row: number, column: number, value: number, line: number, action = ""): void {
    const { memory, transpose } = this.options;
    if (value > 0) this.list.add(transpose ? column : row, transpose ? row : column, value, action);
    if (value >= 0) return;
    if (row >= this.diagonal.length) {
      this.diagonal = memory.resize(this.diagonal, Math.max(2 * row, this.list.states));
      this.lines = memory.resize(this.lines, this.diagonal.length);
    }
    this.diagonal[row] += value;
    this.lines[row] = line;
  }

  /** Checks the diagonal, and gives the warnings. */
  finish(origin: Origin): string[] {
    const { list, diagonal, lines, options } = this;
    const miss = this.worstMiss(list.sources, origin);
    const across = miss && this.worstMiss(list.targets, origin);
    options.memory.release(diagonal, lines);
    if (!miss) return [];
    const [own, other] = options.transpose ? ["column", "row"] : ["row", "column"];
    const place = origin.placeOf?.(lines[miss.state]);
    const finding =
      `${own} ${miss.state + origin.firstRow} misses 0 by ${Number(miss.size.toPrecision(3))}: ` +
      `its diagonal entry is ${diagonal[miss.state]}, and its other rates add up to ${Number(miss.sum.toPrecision(15))}`;
    if (!across || (across.isRounding && (!miss.isRounding || across.size < FAR_BETTER * miss.size))) {
      const advice = options.transpose ? "read it without `transpose`" : "read it by columns with `transpose`";
      throw new InputError(`${finding}. The ${other}s do add up to 0, so ${advice}`, place);
    }
    if (!miss.isRounding) {
      const advice =
        miss.sum < -diagonal[miss.state] ? "If the rest leaves the chain, give it a state to go to" : "Correct it";
      throw new InputError(`${finding}. ${advice}, or leave the diagonal out`, place);
    }
    const smallest = list.rates.subarray(0, list.length).reduce((least, rate) => Math.min(least, rate));
    if (miss.size < NOTABLE_SHARE * smallest) return [];
    const doubt = `${finding}. This is taken for rounding, though the smallest rate is ${smallest}`;
    return [place ? located(doubt, place) : doubt];
  }

  /** Undefined if the sums are 0 to the last digits of doubles. `owners` gives each transition's row or column. */
  private worstMiss(owners: Uint32Array, { precision }: Origin): Miss | undefined {
    const { diagonal, list } = this;
    const { memory } = this.options;
    if (diagonal.length === 0) return undefined;
    const [sums, allowed] = [0, 1].map(() => memory.allocate(Float64Array, diagonal.length));
    const forEachRate = (visit: (state: number, rate: number) => void): void => {
      for (let at = 0; at < list.length; at++) {
        if (diagonal[owners[at]] < 0 && list.sources[at] !== list.targets[at]) visit(owners[at], list.rates[at]);
      }
    };
    forEachRate((state, rate) => {
      sums[state] += rate;
      allowed[state] -= 4 * Number.EPSILON * diagonal[state];
    });
    const missOf = (state: number): number => Math.abs(sums[state] + diagonal[state]);
    let worst: Miss | undefined;
    if (sums.some((_, state) => missOf(state) > allowed[state])) {
      const rounding = new Rounding(precision ?? Precision.ofAll(list.rates, diagonal), list.rates);
      // Short rates, such as 0.5 beside -0.50001, are exact: then only the diagonal can have been rounded.
      const looksRounded = memory.allocate(Uint8Array, diagonal.length);
      forEachRate((state, rate) => {
        looksRounded[state] ||= Number(rounding.shows(rate));
      });
      forEachRate((state, rate) => {
        if (looksRounded[state]) allowed[state] += rounding.halfUnit(rate) + rounding.single * sums[state];
      });
      for (const [state, sum] of sums.entries()) {
        const size = missOf(state);
        // To miss by the whole allowance, every number would have to be rounded from a tie.
        const most = (1 - MOST_ROUNDING) * (allowed[state] + rounding.halfUnit(-diagonal[state]));
        const isRounding = size <= Math.min(most, MOST_ROUNDING * sum);
        if (!isRounding || size > (worst?.size ?? 0)) worst = { state, sum, size, isRounding };
        if (!isRounding) break;
      }
      memory.release(looksRounded);
    }
    memory.release(sums, allowed);
    return worst;
  }
}
