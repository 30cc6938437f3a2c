// The `trace` question: one path of a model, state by state.
import { OutOfReachError } from "@sojourn/bdd";
import { checkStates, InputError, type Model, type StateSpace } from "@sojourn/models";
import { type Move, shortestPath } from "./shortest-path.js";

/** A random run up to a time, or a shortest path to some states. */
export type TraceQuestion = { readonly time: number } | { readonly to: string };

export interface TraceStep {
  /** When a random run enters the state. */
  readonly time?: number;
  /** The action that led here; empty for `[]`, and for the first state. */
  readonly action: string;
  readonly state: Readonly<Record<string, number | boolean>>;
}

export interface TraceContext {
  readonly model: Model;
  build(): StateSpace;
}

/** A fault of the model is thrown after the last sound state. */
export function* traceSteps(question: TraceQuestion, context: TraceContext): Generator<TraceStep> {
  const { variables } = context.model;
  for (const { values, ...step } of "to" in question
    ? pathTo(question.to, context)
    : runUntil(question.time, context)) {
    const entries = variables.map(({ name, type }, at) => [name, type === "bool" ? values[at] === 1 : values[at]]);
    yield { ...step, state: Object.fromEntries(entries) };
  }
}

function pathTo(text: string, { model, build }: TraceContext): Move[] {
  const goal = checkStates({ name: "`to`", text }, model);
  const space = build();
  const path = shortestPath(space, space.evaluate(goal));
  if (!path) throw new InputError(`there is no path: no reachable state satisfies \`to\` ${text}`);
  return path;
}

function runUntil(_time: number, _context: TraceContext): Iterable<Move> {
  throw new OutOfReachError("a run cannot be simulated", { reason: "inapplicable" });
}
