// The `steady` and `transient` questions: a row for every label and every reward structure.
import type { Diagram } from "@sojourn/bdd";
import { type Expression, type Formula, InputError, type Model, type RewardStructure } from "@sojourn/models";
import type { Context } from "./context.js";
import { longRunMean } from "./long-run.js";
import { capped, type Deferred } from "./quantity.js";
import type { RowHead } from "./question.js";
import { earningOf, expectedAt, signed } from "./rewards.js";
import { readingsIn, type Task } from "./rows.js";
import { perVisit } from "./semi-markov.js";
import { checkLists } from "./settings.js";

/** How one question turns weights by state into a value. */
interface View {
  readonly head: Omit<RowHead, "measure">;
  readonly weightsOf: (context: Context, structure: RewardStructure) => Diagram;
  readonly measure: (context: Context, weights: Diagram) => Deferred;
  /** The same as a property. */
  readonly formulaOf?: (subject: Expression | RewardStructure) => Formula;
}

export function steadyTasks(model: Model): Task[] {
  return tasksOf(model, {
    head: {},
    weightsOf: earningOf,
    measure: (context, weights) => longRunMean(context, weights, context.space.initial),
  });
}

export function transientTasks(model: Model, times: readonly number[]): Task[] {
  if (model.type !== "ctmc") throw new InputError("transient is not supported for an smp, only for a ctmc");
  checkLists({ times });
  return times.flatMap((time) =>
    tasksOf(model, {
      head: { time },
      formulaOf: (subject) => propertyAt(time, subject),
      weightsOf: ({ numerics }, structure) => numerics.rewards(structure).state,
      measure: (context, weights) => expectedAt(context, { weights, time, accumulated: false }, context.space.initial),
    }),
  );
}

/** `R=? [ I=time ]` or `P=? [ F=time label ]`. */
function propertyAt(time: number, subject: Expression | RewardStructure): Formula {
  const head = { type: "double", place: subject.place } as const;
  if ("items" in subject) return { ...head, kind: "reward", structure: subject, path: { kind: "instantaneous", time } };
  const hold: Expression = { kind: "literal", type: "bool", value: 1, place: subject.place };
  const path = { negated: false, time: { from: time, to: time }, hold, goal: subject, reward: undefined };
  return { ...head, kind: "probability", path: { kind: "until", ...path } };
}

function tasksOf({ labels, rewards }: Model, view: View): Task[] {
  if (labels.size + rewards.length === 0) {
    throw new InputError("the model has no label and no reward structure to report on; add one, or use check");
  }
  const task = (
    measure: string,
    subject: Expression | RewardStructure,
    pose: (context: Context) => Deferred,
  ): Task => ({
    head: { measure, ...view.head },
    formula: view.formulaOf?.(subject),
    prepare: (context) => {
      const values = pose(context);
      return () => ({ readings: readingsIn(context, values(), context.space.initial) });
    },
  });
  const labelTasks = [...labels].map(([name, label]) =>
    task(name, label, (context) => {
      const share = view.measure(context, perVisit(context.space, context.space.evaluate(label)));
      return () => capped(context.manager, share());
    }),
  );
  const rewardTasks = rewards.map((structure, index) =>
    task(structure.name ?? `R{${index + 1}}`, structure, (context) =>
      signed(context, view.weightsOf(context, structure), (weights) => view.measure(context, weights)),
    ),
  );
  return [...labelTasks, ...rewardTasks];
}
