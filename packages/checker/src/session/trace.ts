// The `trace` question: one path of a model, state by state.
import { OutOfReachError } from "@sojourn/bdd";
import { checkStates, Explorer, type Expression, InputError, semantics } from "@sojourn/models";
import { cannotGive, type RunEvent, randomRun, soleStartOf } from "../backends/index.js";
import { checkLists } from "../measures/index.js";
import { route, type Session } from "./routing.js";
import { type Move, shortestPathByExploring, shortestPathOnDiagrams } from "./shortest-path.js";

/** Of a run, or of a search state by state. All of them are held in memory. */
const MOST_STATES = 1_000_000;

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
export function* traceSteps(question: TraceQuestion, session: Session, mostSteps = MOST_STATES): Generator<TraceStep> {
  const { variables } = session.model;
  for (const { values, ...step } of "to" in question
    ? pathTo(question.to, session)
    : runUntil(question.time, mostSteps, session)) {
    const entries = variables.map(({ name, type }, at) => [name, type === "bool" ? values[at] === 1 : values[at]]);
    yield { ...step, state: Object.fromEntries(entries) };
  }
}

function pathTo(text: string, session: Session): Move[] {
  const goal = checkStates({ name: "`to`", text }, session.model);
  const whole = () => () => {
    const space = session.builder.build();
    return shortestPathOnDiagrams(space, space.evaluate(goal));
  };
  const path = route(session, { whole, truncated: () => () => explore(goal, session) }, "proof")();
  if (!path) throw new InputError(`there is no path: no reachable state satisfies \`to\` ${text}`);
  return path;
}

function explore(goal: Expression, { model, outOfRange, settings }: Session): Move[] | undefined {
  if (semantics[model.type].hasDelays) cannotGive("a path of an smp");
  return shortestPathByExploring(new Explorer(soleStartOf(model), outOfRange), goal, (state) => {
    if (state === MOST_STATES) {
      const message = `None of the ${MOST_STATES} states nearest to the start satisfies \`to\`.`;
      throw new OutOfReachError(message, { reason: "work" });
    }
    settings.monitor.progress({ phase: "exploring", fraction: state / MOST_STATES });
  });
}

function* runUntil(end: number, mostSteps: number, { model, outOfRange, settings }: Session): Generator<RunEvent> {
  checkLists({ times: [end] }, model);
  const { seed, monitor } = settings.optionsFor("simulation");
  let steps = 0;
  for (const event of randomRun(model, { seed, outOfRange })) {
    if (event.time > end) return;
    if (steps++ === mostSteps) {
      const message = `the run has more than ${mostSteps} states, so it ends before the time ${event.time.toPrecision(3)}`;
      throw new OutOfReachError(message, { reason: "work", setting: "times" });
    }
    monitor?.progress({ phase: "running", fraction: event.time / end });
    yield event;
  }
}
