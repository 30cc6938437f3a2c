// The `trace` question: one path of a model, state by state.
import { OutOfReachError } from "@sojourn/bdd";
import { checkStates, InputError } from "@sojourn/models";
import { type RunEvent, randomRun } from "../backends/index.js";
import { checkLists } from "../measures/index.js";
import type { Session } from "./properties.js";
import { type Move, shortestPath } from "./shortest-path.js";

/** All states of a run are held in memory, and nobody reads more. */
const MOST_STEPS = 1_000_000;

/** A random run up to a time, or a shortest path to some states. */
export type TraceQuestion = { readonly time: number } | { readonly to: string };

export interface TraceStep {
  /** When a random run enters the state. */
  readonly time?: number;
  /** The action that led here; empty for `[]`, and for the first state. */
  readonly action: string;
  readonly state: Readonly<Record<string, number | boolean>>;
}

/** A fault of the model is thrown after the last sound state. */
export function* traceSteps(question: TraceQuestion, session: Session): Generator<TraceStep> {
  const { variables } = session.model;
  for (const { values, ...step } of "to" in question
    ? pathTo(question.to, session)
    : runUntil(question.time, session)) {
    const entries = variables.map(({ name, type }, at) => [name, type === "bool" ? values[at] === 1 : values[at]]);
    yield { ...step, state: Object.fromEntries(entries) };
  }
}

function pathTo(text: string, { model, builder }: Session): Move[] {
  const goal = checkStates({ name: "`to`", text }, model);
  const space = builder.build();
  const path = shortestPath(space, space.evaluate(goal));
  if (!path) throw new InputError(`there is no path: no reachable state satisfies \`to\` ${text}`);
  return path;
}

function* runUntil(end: number, { model, outOfRange, settings }: Session): Generator<RunEvent> {
  checkLists({ times: [end] }, model);
  const { seed, monitor } = settings.optionsFor("simulation");
  let steps = 0;
  for (const event of randomRun(model, { seed, outOfRange })) {
    if (event.time > end) return;
    if (steps++ === MOST_STEPS) {
      const message = `the run has more than ${MOST_STEPS} states, so it ends before the time ${event.time.toPrecision(3)}`;
      throw new OutOfReachError(message, { reason: "work", setting: "times" });
    }
    monitor?.progress({ phase: "running", fraction: event.time / end });
    yield event;
  }
}
