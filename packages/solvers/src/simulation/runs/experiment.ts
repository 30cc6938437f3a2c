import type { Measure } from "./measures.js";
import type { Start } from "./process.js";

/** A watched value that grows towards a rare event: a whole number from 0, and `top` in the event itself. */
export interface Levels {
  readonly level: number;
  readonly top: number;
}

export type Technique =
  /** With `cuts`, the measure is followed by one for each: whether its value is at most that. */
  | { readonly name: "plain"; readonly cuts?: readonly number[] }
  | (Levels & { readonly name: "failure biasing" })
  | (Levels & {
      readonly name: "splitting";
      /** By level, the trials that stand for one run there. They start at 1 and do not fall. */
      readonly factors: readonly number[];
      /** Whether the measure is followed by one for each level: how often a run rises to it. */
      readonly countsRises?: boolean;
    });

/** What decides the values of each numbered run of a program. It is plain data. */
export interface Experiment {
  readonly seed: number;
  /** Experiments with different streams are independent. */
  readonly stream: number;
  readonly starts: readonly Start[];
  /** Only plain runs without cuts take more than one. */
  readonly measures: readonly Measure[];
  readonly technique: Technique;
  /** What is still open after so many events of one run is undecided. */
  readonly mostEvents: number;
}

/** Makes one run from the present state, and writes its values. NaN is undecided. */
export type Runner = (values: Float64Array) => void;

export function widthOf({ measures, technique }: Pick<Experiment, "measures" | "technique">): number {
  if (technique.name === "plain") return measures.length + (technique.cuts?.length ?? 0);
  return measures.length + (technique.name === "splitting" && technique.countsRises ? technique.top + 1 : 0);
}
