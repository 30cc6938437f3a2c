import type { Method, OptionTable, SettingsOf } from "../core/index.js";
import { simulationOptions } from "../simulation/index.js";
import { linearMethods } from "./linear.js";
import { passageMethods } from "./passage.js";
import { performabilityMethods } from "./performability.js";
import { transientMethods } from "./transient.js";

export type Family = "steady" | "transient" | "performability" | "passage" | "simulation";

/** It needs no chain, and so stands in for the methods of all other families. */
const simulationMethods = {
  simulation: {
    summary: "random runs, with a confidence interval; for any size, and for rare events",
    options: simulationOptions,
  },
} as const;

/** The values of the setting `method`, by the kind of problem that they solve. Reachability belongs to `steady`. */
export const methodFamilies: Readonly<Record<Family, Readonly<Record<string, Omit<Method<unknown>, "solve">>>>> = {
  steady: linearMethods,
  transient: transientMethods,
  performability: performabilityMethods,
  passage: passageMethods,
  simulation: simulationMethods,
};

/** The settings that any method declares. */
export type MethodSettings = SettingsOf<typeof linearMethods> &
  SettingsOf<typeof transientMethods> &
  SettingsOf<typeof performabilityMethods> &
  SettingsOf<typeof passageMethods> &
  SettingsOf<typeof simulationMethods>;

/** The options that the methods of some families declare. */
export function optionsOf(families: readonly Family[]): OptionTable {
  const rows = families.flatMap((family) => Object.values(methodFamilies[family]));
  return Object.fromEntries(rows.flatMap(({ options = {} }) => Object.entries(options)));
}
