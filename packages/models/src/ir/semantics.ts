// What the commands of each type of model mean. Code asks this table, never for a type by name.

export interface Semantics {
  /** The type's name with its article, for messages. */
  readonly title: string;
  /** What the number before an update is. */
  readonly branchValue: "rate" | "weight";
  /**
   * Whether one branch is chosen by priority and weight, and then takes its delay. The matrix is then the embedded
   * chain. Otherwise the branches race, and the matrix holds their rates.
   */
  readonly hasDelays: boolean;
}

export const semantics = {
  ctmc: { title: "a ctmc", branchValue: "rate", hasDelays: false },
  smp: { title: "an smp", branchValue: "weight", hasDelays: true },
} as const satisfies Record<string, Semantics>;

export type ModelType = keyof typeof semantics;
