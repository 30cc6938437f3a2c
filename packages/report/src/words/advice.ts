// The lower packages know no flag. They name a setting in backticks and give a refusal a reason; this words both.
import type { Refusal } from "@sojourn/bdd";
import { generalOptions, type Settings } from "@sojourn/checker";
import type { Fault } from "@sojourn/library";
import { type Family, methodFamilies, optionsOf } from "@sojourn/solvers";

/** The settings whose flag is not just their own name with hyphens. */
const renamed: Readonly<Record<string, string>> = {
  constants: "const",
  times: "time",
  bounds: "bound",
  quantiles: "quantile",
  distribution: "vector FILE",
};

const settings = new Set([
  ...Object.keys(renamed),
  ...["method", "outOfRange", "threads", "maxMemory", "reward", "from", "to", "in"],
  ...["cumulative", "initial", "transpose", "type", "property", "trace"],
  ...Object.keys(generalOptions()),
  ...Object.keys(optionsOf(Object.keys(methodFamilies) as Family[])),
]);

/** `pathWeight` is "path weight". */
export function inWords(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

export function flagOf(setting: string, value?: string): string {
  if (setting === "trace") return `sojourn trace MODEL --to '${value}'`;
  const name = renamed[setting] ?? inWords(setting).replaceAll(" ", "-");
  if (value === "false") return `--no-${name}`;
  return value === undefined || value === "true" ? `--${name}` : `--${name} ${value}`;
}

/** Shows `pathWeight` as --path-weight and `method: gth` as --method gth. An indented line quotes a file, and stays. */
export function withFlags(message: string): string {
  return message.replace(/^ .*|`(\w+)(?:: ([^`\n]+))?`/gm, (whole, setting = "", value?: string) =>
    settings.has(setting) ? flagOf(setting, value) : whole,
  );
}

/** What the user has asked for already, and what else the command takes. */
export interface Asked {
  readonly settings: Settings;
  readonly families: readonly Family[];
  /** What to say where --max-memory cannot raise the limit, as in a container. */
  readonly fixedMemory?: string;
}

/** The methods that this command takes and that may do better. */
function otherMethods({ reason, method, alternatives = [] }: Refusal, { settings, families }: Asked): string[] {
  const { method: asked = "auto" } = settings;
  const isAtFault = method !== undefined && asked !== "auto" && reason !== "range";
  const isOffered = (name: string) => families.some((family) => Object.hasOwn(methodFamilies[family], name));
  const names = [...new Set([...(isAtFault ? ["auto"] : []), ...alternatives])];
  const others = names.filter((name) => name !== asked && (name === "auto" || isOffered(name)));
  return others.length > 0 ? [`--method ${others.join(" or ")}`] : [];
}

function otherValue(setting: string, { reason }: Refusal, { settings }: Asked): string {
  const flag = flagOf(setting);
  if (setting === "absolute" && !settings.absolute) return `${flag} if the value may be 0`;
  if (setting === "absolute" || setting === "epsilon") return "a larger --epsilon";
  if (setting === "timeLimit") return `${flag} SECONDS to go on for longer`;
  if (setting === "times") return "an earlier time";
  if (setting === "bounds") return "a lower bound";
  if (reason === "oscillation") return `a method with ${flag} below 1`;
  if (setting === "quantiles") return `another ${flag}`;
  const given = settings[setting as keyof Settings];
  if (given === undefined) return flag;
  if (typeof given === "boolean") return `without ${flagOf(setting, String(given))}`;
  return `${reason === "instability" ? "a smaller" : reason === "work" ? "a larger" : "another"} ${flag}`;
}

/** The setting to look at where a refusal names none. */
const usualSettings: Partial<Record<Refusal["reason"], string>> = { accuracy: "absolute", oscillation: "omega" };

function adviceFor(refusal: Refusal, asked: Asked): string[] {
  const isAuto = (asked.settings.method ?? "auto") === "auto";
  const { reason, setting = reason === "convergence" && isAuto ? "epsilon" : usualSettings[reason] } = refusal;
  const hasValue = setting !== undefined && setting !== "method" && setting !== "maxMemory";
  const tries = [...otherMethods(refusal, asked), ...(hasValue ? [otherValue(setting, refusal, asked)] : [])];
  return [
    ...(reason === "memory-limit" ? [asked.fixedMemory ?? "Raise --max-memory."] : []),
    ...(reason === "time-limit" ? ["Raise --time-limit, or allow a larger --epsilon."] : []),
    ...(reason === "undecided" ? ["Ask for the value itself, or move the threshold."] : []),
    ...(tries.length > 0 ? [`Try ${tries.join(", or ")}.`] : []),
  ];
}

/** The advice follows the cause, on the first line, which is all that a table shows. */
export function withAdvice({ message, reason, ...rest }: Omit<Fault, "kind">, asked: Asked): string {
  const advice = reason ? adviceFor({ reason, ...rest }, asked) : [];
  const text = withFlags(message);
  return advice.length === 0 ? text : text.replace(/\.?$/m, () => `. ${advice.join(" ")}`);
}
