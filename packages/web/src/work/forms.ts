// The form of each kind of question. A field is named as its setting is, so its flag and its parser follow.
import { familiesOf, generalOptions } from "@sojourn/checker";
import { isChainFile } from "@sojourn/models";
import { flagOf, withFlags } from "@sojourn/report";
import { methodFamilies, type OptionTable } from "@sojourn/solvers";
import { type Kind, textIn, type Work } from "./work.js";

export interface Field {
  readonly name: string;
  readonly label: string;
  /** A `tick` is a switch that is off by default; `states` is an expression or a quoted label; `earner` names a reward structure or a label. */
  readonly type: "number" | "list" | "switch" | "tick" | "choice" | "method" | "states" | "earner";
  /** Where its value goes, if not into the question. */
  readonly target?: "settings" | "job";
  readonly help: string;
  readonly placeholder?: string;
  readonly choices?: readonly string[];
  readonly isRequired?: boolean;
  /** The text with which the form starts. For a required `states` or `earner` it comes from the model. */
  readonly initial?: string;
}

interface Form {
  readonly title: string;
  readonly summary: string;
  readonly fields: readonly Field[];
}

const LIST = "as 1,2,5 or start:step:end";
const STATES = 'an expression such as x=0, or a "label"';
const times = { name: "times", label: "Times", type: "list", help: LIST } as const;
const quantiles = {
  name: "quantiles",
  label: "Quantiles",
  type: "list",
  help: "probabilities",
  placeholder: "as 0.5,0.99",
} as const;
const to = { name: "to", label: "To", type: "states", help: STATES } as const;

export const forms: Readonly<Record<Kind, Form>> = {
  steady: { title: "Long run", summary: "Every label and reward structure, in the long run.", fields: [] },
  check: { title: "Properties", summary: "Properties in PRISM's language, one to a line.", fields: [] },
  transient: {
    title: "Over time",
    summary: "Every label and reward structure, at given times.",
    fields: [
      { ...times, isRequired: true, initial: "0:10" },
      { name: "cumulative", label: "Cumulative", type: "tick", help: "what is earned up to each time" },
    ],
  },
  performability: {
    title: "Accumulated reward",
    summary: "The distribution of the reward that is accumulated by given times.",
    fields: [
      { name: "reward", label: "Reward", type: "earner", help: "a label earns its time", isRequired: true },
      { ...times, isRequired: true, initial: "10" },
      {
        name: "bounds",
        label: "Bounds",
        type: "list",
        help: `amounts y, for the probability of at most y, ${LIST}`,
        placeholder: "as 0:10:100",
      },
      quantiles,
      { name: "in", label: "Ending in", type: "states", help: STATES, placeholder: "any state" },
    ],
  },
  passage: {
    title: "Passage time",
    summary: "The distribution of the time to get from some states to others.",
    fields: [
      { name: "from", label: "From", type: "states", help: STATES, placeholder: "the initial state" },
      { ...to, isRequired: true },
      { ...times, placeholder: "to show the curve" },
      quantiles,
    ],
  },
  trace: {
    title: "Simulated run",
    summary: "One random run up to a time. Another seed gives another run.",
    fields: [
      { name: "time", label: "Time", type: "number", help: "where the run ends", isRequired: true, initial: "100" },
      { name: "seed", label: "Seed", type: "number", target: "settings", help: "a whole number", placeholder: "1" },
    ],
  },
};

const IN_STEPS: Readonly<Record<string, string>> = {
  Time: "Steps",
  Times: "Steps",
  "at given times": "after given numbers of steps",
  "by given times": "in given numbers of steps",
  "the time to": "the number of steps to",
  "up to a time": "of a number of steps",
};

/** A form's label or summary, as it reads for a model in discrete time. */
export const inSteps = (text: string): string =>
  text.replace(new RegExp(`\\b(${Object.keys(IN_STEPS).join("|")})\\b`), (words) => IN_STEPS[words]);

export const isSwitch = ({ type }: Field): boolean => type === "switch" || type === "tick";

function fieldsFor(options: OptionTable): Field[] {
  return Object.entries(options).map(([name, option]) => ({
    name,
    label: flagOf(name),
    type: option.type,
    target: "settings",
    help: withFlags(option.summary),
    choices: option.type === "choice" ? option.choices : undefined,
  }));
}

function methodsFor(kind: Kind) {
  return kind === "trace" ? [] : familiesOf(kind).flatMap((family) => Object.entries(methodFamilies[family]));
}

/** The method belongs to the form, as each kind has its own. */
export function methodField(kind: Kind): Field[] {
  const choices = [...new Set(methodsFor(kind).map(([name]) => name))];
  const help = "a method, or a,b to compare";
  return choices.length > 0
    ? [
        {
          name: "method",
          label: flagOf("method"),
          type: "method",
          target: "settings",
          help,
          choices,
          placeholder: "auto",
        },
      ]
    : [];
}

/** The options that say how the model is read. */
function readingFields({ name }: Work): Field[] {
  return fieldsFor(
    isChainFile(name)
      ? {
          type: { type: "choice", choices: ["ctmc", "dtmc"], summary: "of a matrix that could be of either type" },
          transpose: { type: "switch", summary: "read a matrix by columns" },
        }
      : { outOfRange: { type: "choice", choices: ["error", "drop"], summary: "for an update that leaves its range" } },
  ).map((field) => ({ ...field, type: isSwitch(field) ? "tick" : field.type, target: "job" }));
}

/** The options that bear on the work's question with its method. They bear the names of the flags, as advice does. */
export function optionFields(work: Work): Field[] {
  const { kind, forms } = work;
  const asked = (textIn(forms[kind], "method") || "auto").split(",").map((name) => name.trim());
  const declared = methodsFor(kind).map(([name, { options }]) => asked.includes(name) && options);
  return [...fieldsFor(Object.assign({}, kind !== "trace" && generalOptions(), ...declared)), ...readingFields(work)];
}
