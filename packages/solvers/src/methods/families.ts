import type { Method, OptionTable, SettingsOf } from "../core/index.js";
import { linearMethods } from "./linear.js";
import { passageMethods } from "./passage.js";
import { performabilityMethods } from "./performability.js";
import { transientMethods } from "./transient.js";

export type Family = "steady" | "transient" | "performability" | "passage";

/** The values of the setting `method`, by the kind of problem that they solve. Reachability belongs to `steady`. */
export const methodFamilies: Readonly<Record<Family, Readonly<Record<string, Omit<Method<unknown>, "solve">>>>> = {
  steady: linearMethods,
  transient: transientMethods,
  performability: performabilityMethods,
  passage: passageMethods,
};

/** The settings that any method declares. */
export type MethodSettings = SettingsOf<typeof linearMethods> &
  SettingsOf<typeof transientMethods> &
  SettingsOf<typeof performabilityMethods> &
  SettingsOf<typeof passageMethods>;

/** The options that the methods of some families declare. */
export function optionsOf(families: readonly Family[]): OptionTable {
  const rows = families.flatMap((family) => Object.values(methodFamilies[family]));
  return Object.fromEntries(rows.flatMap(({ options = {} }) => Object.entries(options)));
}
