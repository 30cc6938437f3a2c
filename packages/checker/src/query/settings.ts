import { InputError, suggest } from "@sojourn/models";
import { type Accuracy, type Family, methodFamilies } from "@sojourn/solvers";
import type { Settings } from "./question.js";

const DEFAULT_EPSILON = 1e-6;
/** Rounding leaves no solver more than this. */
export const LEAST_EPSILON = 1e-15;

export function accuracyOf({ epsilon = DEFAULT_EPSILON, absolute = false }: Settings): Accuracy {
  return { epsilon, absolute };
}

/** The method that the settings choose within one family. */
export function methodIn(family: Family, { method = "auto" }: Settings): string {
  return Object.hasOwn(methodFamilies[family], method) ? method : "auto";
}

/** Throws an `InputError` with the rule and the first of the values that breaks it. */
export function checkAll(values: readonly number[] | undefined, holds: (value: number) => boolean, rule: string): void {
  const faulty = values?.find((value) => !holds(value));
  if (faulty !== undefined) throw new InputError(`${rule}, but one is ${faulty}`);
}

/** The lists that several questions have. */
export function checkLists({ times, quantiles }: { times?: readonly number[]; quantiles?: readonly number[] }): void {
  checkAll(times, (time) => time >= 0 && time < Infinity, "a time must be finite and not negative");
  checkAll(quantiles, (level) => level > 0 && level < 1, "the level of a quantile must be above 0 and below 1");
}

/** Throws an `InputError` unless the settings make sense for a question that may use these families. */
export function checkSettings(settings: Settings, families: readonly Family[]): void {
  const { method = "auto", epsilon, omega, levels, stop, step, pathWeight } = settings;
  const known = new Set(["auto", ...families.flatMap((family) => Object.keys(methodFamilies[family]))]);
  if (!known.has(method)) {
    const [owner] = Object.entries(methodFamilies).find(([, table]) => Object.hasOwn(table, method)) ?? [];
    const cause = owner ? `the method '${method}' is for ${owner} questions` : `unknown method '${method}'`;
    throw new InputError(`${cause}${suggest(method, known) || `; there are ${[...known].join(", ")}`}`);
  }
  const demand = <Value>(name: string, value: Value | undefined, holds: (value: Value) => boolean, rule: string) => {
    if (value !== undefined && !holds(value)) throw new InputError(`${name} must be ${rule}, but it is ${value}`);
  };
  const mostEpsilon = settings.absolute ? Infinity : 1;
  const least = settings.absolute ? Number.MIN_VALUE : LEAST_EPSILON;
  const epsilonRule = settings.absolute ? "positive" : `at least ${LEAST_EPSILON} and below 1`;
  demand("--epsilon", epsilon, (value) => value >= least && value < mostEpsilon, epsilonRule);
  demand("--omega", omega, (value) => value > 0 && value < 2, "above 0 and below 2");
  demand("--levels", levels, (bits) => bits.every((bit) => Number.isInteger(bit) && bit >= 1), "whole numbers from 1");
  demand("--stop", stop, (rule) => rule === "error" || rule === "iterates", "error or iterates");
  demand("--step", step, (value) => value > 0 && value < Infinity, "positive");
  demand("--path-weight", pathWeight, (value) => value > 0 && value < 1, "above 0 and below 1");
}
