import { OutOfReachError } from "@sojourn/bdd";
import { tuning } from "../../core/index.js";
import type { Arena, Vector } from "../../runtime/index.js";
import { least } from "./numbers.js";
import { entryCount, forEachTransition, type RewardModel, uniformizationRate } from "./reward-model.js";
import { Stencil, stencilCost } from "./stencil.js";

/** A firing of `kind` takes the sums from `from` on to those from `to` on, for `length` sums in a row. */
interface Run {
  readonly kind: number;
  readonly from: number;
  readonly to: number;
  length: number;
}

/** Sums closer than this share of the smallest impulse differ only by the order of their additions. */
const RESOLUTION = 1e-9;

/** The relative rounding error of a step. */
export const STEP_ROUNDING = 4 * Number.EPSILON;

/** Gives equal keys to sums of these impulses that are equal but for rounding. */
export function sumKeys(impulses: readonly number[]): (sum: number) => number {
  const unit = RESOLUTION * least(impulses.slice(1).map(Math.abs));
  return (sum) => Math.round(sum / unit);
}

/**
 * The sums of at most `firings` impulses, ascending. Where none is negative, those beyond `limit` are left out. A list
 * that is too long for an `ImpulseChain` is cut short.
 */
export function reachableSums(impulses: readonly number[], firings: number, limit: number): Float64Array {
  const keyOf = sumKeys(impulses);
  const lastKey = least(impulses) < 0 || limit === Infinity ? Infinity : keyOf(limit) + 1;
  const found = new Map([[0, 0]]);
  for (
    let fresh = [0], firing = 0;
    firing < firings && fresh.length > 0 && found.size <= tuning.performability.mostSums;
    firing++
  ) {
    const reached: number[] = [];
    for (const sum of fresh) {
      for (const impulse of impulses) {
        const key = keyOf(sum + impulse);
        if (key > lastKey || found.has(key)) continue;
        found.set(key, sum + impulse);
        reached.push(sum + impulse);
      }
      if (found.size > tuning.performability.mostSums) break;
    }
    fresh = reached;
  }
  return Float64Array.from(found.values()).sort();
}

/** The uniformized chain over pairs of a state and a sum of impulses. A table has `width` numbers for each pair. */
export class ImpulseChain {
  private readonly runs: Run[] = [];

  constructor(
    private readonly model: RewardModel,
    readonly sums: Float64Array,
  ) {
    const { impulses } = model;
    const keyOf = sumKeys(impulses);
    const positions = new Map(Array.from(sums, (sum, position) => [keyOf(sum), position]));
    for (let kind = 1; kind < impulses.length && sums.length <= tuning.performability.mostSums; kind++) {
      for (const [from, sum] of sums.entries()) {
        const to = positions.get(keyOf(sum + impulses[kind]));
        if (to === undefined) continue;
        const last = this.runs.at(-1);
        if (last?.kind === kind && last.from + last.length === from && last.to + last.length === to) last.length++;
        else this.runs.push({ kind, from, to, length: 1 });
      }
    }
  }

  requireComplete(): void {
    if (this.sums.length <= tuning.performability.mostSums) return;
    const message = `The transition rewards add up to more than ${tuning.performability.mostSums.toLocaleString("en-US")} different sums.`;
    throw new OutOfReachError(`${message} Round them to multiples of a larger common unit.`, { reason: "size" });
  }

  stepCost(width: number): number {
    const { model, sums, runs } = this;
    if (sums.length > tuning.performability.mostSums) return Infinity;
    const overhead = runs.length * stencilCost(0, model.size, 0);
    return stencilCost(entryCount(model), model.size, sums.length * width) + overhead;
  }

  /** Writes the table of width 1 before the first jump: the final states, with nothing earned. */
  initialize(table: Vector): void {
    const { model, sums } = this;
    const zero = sums.indexOf(0);
    for (const [state, weight] of model.final.entries()) table[state * sums.length + zero] = weight;
  }

  /** y = P x */
  stepper(arena: Arena): (width: number, x: Vector, y: Vector) => void {
    const { model, sums, runs } = this;
    const rate = uniformizationRate(model);
    const [plain, ...firings] = model.impulses.map(
      (_, wanted) =>
        new Stencil(arena, model, (visit) => {
          if (wanted === 0) for (const [state, exit] of model.exitRates.entries()) visit(state, state, 1 - exit / rate);
          forEachTransition(model, (source, target, own, kind) => kind === wanted && visit(source, target, own / rate));
        }),
    );
    return (width, x, y) => {
      const stride = sums.length * width;
      plain.apply(x, y, { stride, pitch: stride, width: stride, from: 0, to: 0 });
      for (const { kind, from, to, length } of runs) {
        const columns = { stride, pitch: stride, width: length * width, from: from * width, to: to * width };
        firings[kind - 1].apply(x, y, columns, y);
      }
    };
  }
}
