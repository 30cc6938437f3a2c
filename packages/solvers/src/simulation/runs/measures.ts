// What is measured on a run. Conditions and rewards are given by their numbers in the program.
import type { Process } from "./process.js";

/** A measure that is decided by a state that the run enters, or by its end. */
export type PathMeasure =
  /** 1 if `goal` holds at a time from `from` to `to`, `hold` before that, and no more than `limit` is earned. */
  | (Passage & Span & { readonly kind: "until"; readonly hold?: number; readonly limit?: Limit })
  /** 1 if the first event is in the span and leads to `goal`. A deadlock in `goal` counts as `ifStuck`. */
  | (Span & { readonly kind: "next"; readonly goal: number; readonly ifStuck: number })
  /** What is earned until `goal`; infinite if that never comes. */
  | (Passage & { readonly kind: "reach"; readonly reward: number })
  | { readonly kind: "total"; readonly reward: number };

/** A measure that is read at fixed times. */
export type TimedMeasure =
  | { readonly kind: "instant"; readonly reward: number; readonly to: number }
  /** What is earned in the span, times the weight. With `from` 0 that includes what is earned at time 0. */
  | (Span & { readonly kind: "earned"; readonly reward: number; readonly weight?: number });

export type Measure = (PathMeasure | TimedMeasure) & {
  /** In place of the value, 1 if it is at most this, and `within` holds at the end. */
  readonly atMost?: number;
  readonly within?: number;
  /** In place of the value, the square of its distance from this. */
  readonly centre?: number;
  /** The position of a measure whose value is subtracted. It must come earlier. */
  readonly minus?: number;
};

interface Span {
  readonly from: number;
  readonly to: number;
}

interface Passage {
  readonly goal: number;
  /** Whether the first state does not count. */
  readonly afterStart?: boolean;
}

interface Limit {
  readonly reward: number;
  readonly most: number;
}

export const isTimed = (measure: Measure): measure is TimedMeasure =>
  measure.kind === "instant" || measure.kind === "earned";

/** The time by which it is decided. */
export const endOf = (measure: Measure): number => ("to" in measure ? measure.to : Infinity);

export const needsFirstEvent = (measure: Measure): boolean =>
  measure.kind === "next" || ("afterStart" in measure && measure.afterStart === true);

/** The value, or NaN while it is open. No further event is due up to the time `quiet`, which is -1 if that is not known. */
export function valueOn(process: Process, measure: PathMeasure, quiet: number): number {
  const { watched, earned, earnings } = process.compiled;
  switch (measure.kind) {
    case "until": {
      const { goal, hold, limit, afterStart } = measure;
      if (process.time > measure.to || (limit && earned[limit.reward] > limit.most)) return 0;
      if (!afterStart || process.events > 0) {
        if (watched[goal] === 1 && process.time >= measure.from) return 1;
        if (hold !== undefined && watched[hold] === 0) return 0;
      }
      return quiet >= measure.to ? 0 : Number.NaN;
    }
    case "next":
      if (process.events > 0)
        return process.time >= measure.from && process.time <= measure.to ? watched[measure.goal] : 0;
      return process.isStuck ? measure.ifStuck * watched[measure.goal] : quiet >= measure.to ? 0 : Number.NaN;
    case "reach":
      if (watched[measure.goal] === 1 && (!measure.afterStart || process.events > 0)) return earned[measure.reward];
      return quiet === Infinity ? Infinity : Number.NaN;
    case "total":
      if (quiet < Infinity) return Number.NaN;
      return earnings[measure.reward] === 0 ? earned[measure.reward] : earnings[measure.reward] * Infinity;
  }
}
