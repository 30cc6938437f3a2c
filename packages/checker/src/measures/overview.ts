// The `steady` and `transient` questions: a property for every label and every reward structure.
import {
  type Expression,
  type Formula,
  InputError,
  type Interval,
  type Model,
  type RewardPath,
  type RewardStructure,
  timeIn,
} from "@sojourn/models";
import { requireSupport } from "../backends/index.js";
import { unlessRefused } from "../core/index.js";
import { checkLists, type QuestionContext } from "./context.js";
import type { Property } from "./properties.js";
import { type Subject, type Table, tabulate } from "./transient-table.js";

export interface TransientQuestion {
  readonly kind: "transient";
  readonly times: readonly number[];
  /** Asks for what is earned up to each time, and for a label the time spent in it. */
  readonly cumulative?: boolean;
}

const NO_IMPULSES =
  "transition rewards count as 0 at an instant, as no transition fires just then; `cumulative` gives what is earned up to each time";

/** `S=? [ label ]` and `R=? [ S ]`. */
export function steadyProperties(model: Model): Property[] {
  return subjectsOf(model).map(([measure, subject]) => ({
    head: { measure },
    formula:
      "items" in subject
        ? reward(subject, { kind: "longRun" })
        : { kind: "steady", type: "double", place: subject.place, states: subject },
  }));
}

/** The rows of `transientFormulas`, with those values found already that one pass can give. */
export function transientProperties(
  question: TransientQuestion,
  { model, numerics }: QuestionContext,
): Iterable<Property> {
  const { times, cumulative = false } = question;
  requireSupport(model, "transient");
  const subjects = columnsOf(question, model).map(({ subject }) => subject);
  const observed = {
    formulas: subjects.filter((subject): subject is Expression => !("items" in subject)),
    rewards: subjects.filter((subject) => "items" in subject),
  };
  const table = unlessRefused(() => tabulate(numerics(observed), subjects, times, cumulative));
  return transientFormulas(question, model, table);
}

/** `P=? [ F=time label ]` and `R=? [ I=time ]`, or else `R=? [ C<=time ]`; or the value, where a table has it. */
export function* transientFormulas(question: TransientQuestion, model: Model, table?: Table): Generator<Property> {
  const { times, cumulative } = question;
  const columns = columnsOf(question, model);
  for (const [row, time] of times.entries()) {
    for (const [column, { measure, subject, warning }] of columns.entries()) {
      const [head, finding] = [{ measure, time }, table?.(row, column)];
      if (finding) yield { head, warning, finding };
      else if ("items" in subject)
        yield { head, warning, formula: reward(subject, { kind: cumulative ? "accumulated" : "instantaneous", time }) };
      else yield { head, formula: probabilityWithin({ from: time, to: time }, subject) };
    }
  }
}

function columnsOf(
  question: TransientQuestion,
  model: Model,
): { measure: string; subject: Subject; warning?: string }[] {
  const { cumulative } = question;
  checkLists(question, model);
  return subjectsOf(model).map(([measure, given]) => {
    const subject = cumulative && !("items" in given) ? timeIn(given) : given;
    const hasImpulses = "items" in subject && subject.items.some(({ action }) => action !== undefined);
    return { measure, subject, warning: hasImpulses && !cumulative ? NO_IMPULSES : undefined };
  });
}

function subjectsOf({ labels, rewards }: Model): [measure: string, Subject][] {
  if (labels.size + rewards.length === 0) {
    throw new InputError(
      "the model has no label and no reward structure to report on; `distribution` gives the probability of each state, and check takes any property",
    );
  }
  return [
    ...labels,
    ...rewards.map((structure, index): [string, Subject] => [structure.name ?? `R{${index + 1}}`, structure]),
  ];
}

function reward(structure: RewardStructure, path: RewardPath): Formula {
  return { kind: "reward", type: "double", place: structure.place, structure, path };
}

/** `P=? [ F[from,to] goal ]` */
export function probabilityWithin(time: Interval, goal: Expression): Extract<Formula, { kind: "probability" }> {
  const { place } = goal;
  const hold: Expression = { kind: "literal", type: "bool", value: 1, place };
  const path = { negated: false, time, hold, goal, reward: undefined };
  return { kind: "probability", type: "double", place, path: { kind: "until", ...path } };
}
