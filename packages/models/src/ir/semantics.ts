// What the commands of each type of model mean. Code asks this table, never for a type by name.

export interface Semantics {
  /** The type's name with its article, for messages. */
  readonly title: string;
  /** What the number before an update is. */
  readonly branchValue: "rate" | "weight" | "probability";
  /**
   * Whether one branch is chosen by priority and weight, and then takes its delay. The matrix is then the embedded
   * chain. Otherwise each branch adds its number to the matrix.
   */
  readonly hasDelays: boolean;
  /** Whether time is counted in steps. The matrix then holds probabilities, and a self-loop is a step like any other. */
  readonly isDiscrete: boolean;
}

export const semantics = {
  ctmc: { title: "a ctmc", branchValue: "rate", hasDelays: false, isDiscrete: false },
  dtmc: { title: "a dtmc", branchValue: "probability", hasDelays: false, isDiscrete: true },
  smp: { title: "an smp", branchValue: "weight", hasDelays: true, isDiscrete: false },
} as const satisfies Record<string, Semantics>;

export type ModelType = keyof typeof semantics;
