// Solves a property again, more tightly, while a threshold is open or its error is more than epsilon allows.
import { OutOfReachError } from "@sojourn/bdd";
import type { Formula } from "@sojourn/models";
import { type Accuracy, type Round, refine, UNDERFLOW } from "@sojourn/solvers";
import type { Engine } from "../backends/index.js";
import {
  type Deferred,
  excessOf,
  type Finding,
  failing,
  isInformative,
  provedInterval,
  refusalOf,
  SolveLog,
  type SolverSettings,
} from "../core/index.js";
import { type PropertyValue, Undecided } from "../logic/index.js";

interface Attempt {
  readonly log: SolveLog;
  readonly solve: Deferred<PropertyValue>;
}

/** Poses the first attempt at once, so that it can share its solves with other properties. */
export function pose(
  engine: Engine,
  subject: string,
  formula: Formula,
  { accuracy, monitor }: SolverSettings,
): Deferred<Finding> {
  const { first, least } = engine;
  const attemptAt = (tolerance: number): Attempt => {
    const log = new SolveLog();
    try {
      return { log, solve: engine.pose(formula, tolerance, log) };
    } catch (error) {
      return { log, solve: failing(error) };
    }
  };
  let latest = attemptAt(first);
  return () => {
    const found = refine<Finding | Undecided>({ subject, first, least, monitor }, (tolerance, previous) => {
      if (previous) {
        const interval = previous.result instanceof Undecided ? undefined : provedInterval(previous.result);
        monitor.progress({ phase: "refining", interval });
        latest = attemptAt(tolerance);
      }
      return roundOf(latest, formula, accuracy, previous?.result);
    });
    if (found instanceof Undecided) {
      const isOfRow = formula.kind === "threshold" && found.place === formula.place && latest.log.kind === "bound";
      const { message = "", refusal = found.refusal } = latest.log.refusal ?? {};
      throw new OutOfReachError(`${found.message}\n${message}`.trimEnd(), {
        ...refusal,
        ...(isOfRow && { interval: found.interval }),
      });
    }
    const { refusal } = latest.log;
    if (refusal && !isInformative(found)) throw refusalOf(found, refusal.message, refusal.refusal);
    if (latest.log.isEmpty)
      monitor.explain({
        event: "proved",
        subject: `the value of ${subject}`,
        reason: "it follows from the graph, without a solve",
      });
    else if (typeof found.readings === "boolean") {
      const event = found.kind === "bound" ? "proved" : "estimated";
      monitor.explain({ event, subject: `the thresholds of ${subject}`, reason: "the errors exclude them" });
    }
    return found;
  };
}

function roundOf(
  { log, solve }: Attempt,
  formula: Formula,
  asked: Accuracy,
  previous?: Finding | Undecided,
): Round<Finding | Undecided> {
  const earlier = previous instanceof Undecided ? undefined : previous;
  const ending = () => ({ isFinal: log.isFinal || log.achieved === 0, achieved: log.achieved });
  try {
    const value = solve();
    const { kind, cancellation, provenance, warnings } = log;
    const accuracy = log.isAbsolute ? { ...asked, absolute: true } : asked;
    const domain = formula.kind === "probability" || formula.kind === "steady" ? ([0, 1] as const) : undefined;
    const result = { ...value, ...provenance, kind, warnings: [...warnings], accuracy, cancellation, domain };
    if (earlier && log.refusal && excessOf(earlier) < excessOf(result))
      return { result: earlier, excess: Infinity, isFinal: true };
    const numbers = typeof result.readings === "boolean" ? [] : result.readings;
    if (numbers.every(({ error }) => error <= UNDERFLOW)) return { result, excess: 0 };
    return {
      result,
      excess: excessOf(result),
      isUsable: isInformative(result),
      ...ending(),
    };
  } catch (error) {
    if (error instanceof Undecided) return { result: earlier ?? error, excess: Infinity, isUsable: true, ...ending() };
    // If the round before says nothing, this refusal is the better account, with what that round has proved.
    throw earlier && error instanceof OutOfReachError ? refusalOf(earlier, error.message, error.refusal) : error;
  }
}
