// The settings of a question: their check, and the part of them that each solver gets. Both follow the methods' tables.
import { InputError, listOf, suggest } from "@sojourn/models";
import {
  type Accuracy,
  type Family,
  type MethodSettings,
  type Monitor,
  methodFamilies,
  type Option,
  type OptionTable,
  optionsOf,
  type SolverOptions,
} from "@sojourn/solvers";

export interface Settings extends MethodSettings {
  /** Applies to the questions of its own family; the others use `auto`, which is also the default. */
  readonly method?: string;
  /** The error allowed in an answer; 1e-6 by default, and relative unless `absolute` is set. */
  readonly epsilon?: number;
  readonly absolute?: boolean;
  /** Whether the chain may be sliced and lumped before it is solved. Default: true. */
  readonly reduce?: boolean;
  /** In seconds, for each property of `check`, and else for the whole question. */
  readonly timeLimit?: number;
}

const DEFAULT_EPSILON = 1e-6;
/** The runs that a simulation needs grow with 1 / epsilon². */
const DEFAULT_HALF_WIDTH = 0.01;
/** Rounding leaves no solver a smaller relative error. */
export const LEAST_EPSILON = 1e-15;

const allFamilies = Object.keys(methodFamilies) as Family[];

const familyOf = (method: string): Family | undefined =>
  allFamilies.find((family) => Object.hasOwn(methodFamilies[family], method));

const entriesOf = (settings: Settings): [name: string, value: unknown][] =>
  Object.entries(settings).filter(([, value]) => value !== undefined);

export const isSimulated = ({ method }: Settings): boolean => method === "simulation";

export function accuracyOf(settings: Settings): Accuracy {
  const { epsilon = isSimulated(settings) ? DEFAULT_HALF_WIDTH : DEFAULT_EPSILON, absolute = false } = settings;
  return { epsilon, absolute };
}

/** Throws an `InputError` unless the settings make sense for a question that may use these families. */
export function checkSettings(settings: Settings, families: readonly Family[]): void {
  const { method = "auto" } = settings;
  const known = new Set(["auto", ...families.flatMap((family) => Object.keys(methodFamilies[family]))]);
  if (!known.has(method)) {
    const owner = familyOf(method);
    const cause = owner ? `the method '${method}' is for ${owner} questions` : `unknown method '${method}'`;
    throw new InputError(`${cause}${suggest(String(method), known) || `; there are ${[...known].join(", ")}`}`);
  }
  const declared = new Map(Object.entries({ ...optionsOf(allFamilies), ...generalOptions(settings) }));
  for (const [name, value] of entriesOf(settings)) {
    const option = declared.get(name);
    const rule = option && brokenRule(option, value);
    if (rule) throw new InputError(`\`${name}\` must be ${rule}, but it is ${value}`);
  }
}

/** The settings that belong to no method. */
export function generalOptions({ absolute }: Settings = {}): OptionTable {
  const range = absolute
    ? { rule: "positive", holds: (epsilon: number) => epsilon > 0 && epsilon < Infinity }
    : {
        rule: `at least ${LEAST_EPSILON} and below 1`,
        holds: (epsilon: number) => epsilon >= LEAST_EPSILON && epsilon < 1,
      };
  return {
    epsilon: { type: "number", summary: "the error allowed in an answer", ...range },
    absolute: { type: "switch", summary: "make epsilon an absolute error" },
    reduce: { type: "switch", summary: "slice and lump the chain before it is solved" },
    timeLimit: { type: "number", summary: "seconds for a question", rule: "positive", holds: (seconds) => seconds > 0 },
  };
}

function brokenRule(option: Option, value: unknown): string | undefined {
  if (option.type === "switch") return typeof value === "boolean" ? undefined : "true or false";
  if (option.type === "choice")
    return option.choices.some((one) => one === value) ? undefined : listOf(option.choices, "or");
  const numbers = option.type === "list" ? value : [value];
  if (!Array.isArray(numbers) || numbers.length === 0) return "a list that is not empty";
  if (numbers.some((one) => typeof one !== "number")) return option.type === "list" ? "a list of numbers" : "a number";
  return numbers.every((one) => option.holds(one)) ? undefined : option.rule;
}

/** Hands each solver its part of the settings, and so knows in the end which of them had no effect. */
export class SolverSettings {
  readonly accuracy: Accuracy;

  constructor(
    readonly given: Settings,
    readonly monitor: Monitor,
    private readonly used = new Set<Family>(),
  ) {
    this.accuracy = accuracyOf(given);
  }

  /** The same settings, for solves that report to another monitor. */
  watchedBy(monitor: Monitor): SolverSettings {
    return new SolverSettings(this.given, monitor, this.used);
  }

  methodIn(family: Family): string {
    const { method = "auto" } = this.given;
    return Object.hasOwn(methodFamilies[family], method) ? method : "auto";
  }

  /** For a solve that is about to run. A method gets only the options that it declares. */
  optionsFor(family: Family, accuracy = this.accuracy): SolverOptions & MethodSettings & { readonly method: string } {
    this.used.add(family);
    const own = entriesOf(this.given).filter(([name]) => this.isRead(name, family));
    return { ...Object.fromEntries(own), ...accuracy, method: this.methodIn(family), monitor: this.monitor };
  }

  /** After a failure, one cannot tell which solves the answer would have needed. */
  assumeUsed(families: readonly Family[]): void {
    for (const family of families) this.used.add(family);
  }

  /** One for each setting that no solve has read. */
  warnings(): string[] {
    const { method = "auto" } = this.given;
    const used = [...this.used];
    const isMethodUsed = method === "auto" || used.some((family) => this.methodIn(family) === method);
    const unread = entriesOf(this.given).filter(
      ([name, value]) => value !== false && !used.some((family) => this.isRead(name, family)),
    );
    const unneeded = (family?: Family): string => `the answer needed none of the ${family} methods`;
    const warnings = isMethodUsed ? [] : [`\`method: ${method}\` has no effect: ${unneeded(familyOf(method))}`];
    for (const [name] of unread) {
      const family = allFamilies.find((one) => Object.hasOwn(optionsOf([one]), name));
      if (!family) continue;
      const owners = Object.keys(methodFamilies[family]).filter((one) => declares(family, one, name));
      const cause = this.isRead(name, family)
        ? unneeded(family)
        : `it is an option of ${listOf(owners)}, not of ${this.methodIn(family)}`;
      warnings.push(`\`${name}\` has no effect: ${cause}`);
    }
    return warnings;
  }

  private isRead(option: string, family: Family): boolean {
    return declares(family, this.methodIn(family), option);
  }
}

function declares(family: Family, method: string, option: string): boolean {
  return Object.hasOwn(methodFamilies[family][method]?.options ?? {}, option);
}
