// Solves a property again, more tightly, while a threshold is open or its error is more than epsilon allows.
import type { Formula } from "@sojourn/models";
import { type Accuracy, type Round, refine, UNDERFLOW } from "@sojourn/solvers";
import type { Engine } from "../backends/index.js";
import { type Deferred, excessOf, type Finding, failing, SolveLog, type SolverSettings } from "../core/index.js";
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
      if (previous) latest = attemptAt(tolerance);
      return roundOf(latest, accuracy, previous?.result);
    });
    if (found instanceof Undecided) throw found;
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

function roundOf({ log, solve }: Attempt, asked: Accuracy, previous?: Finding | Undecided): Round<Finding | Undecided> {
  const ending = () => ({ isFinal: log.isFinal || log.achieved === 0, achieved: log.achieved });
  try {
    const value = solve();
    const accuracy = log.isAbsolute ? { ...asked, absolute: true } : asked;
    const result = { ...value, ...log.provenance, kind: log.kind, warnings: [...log.warnings], accuracy };
    const numbers = typeof result.readings === "boolean" ? [] : result.readings;
    if (numbers.every(({ error }) => error < UNDERFLOW)) return { result, excess: 0 };
    // Without a sure digit, the refusal of a further round is the better account.
    const isUsable = numbers.every(({ value, error }) => error <= Math.abs(value));
    return { result, excess: excessOf(result), isUsable, ...ending() };
  } catch (error) {
    if (!(error instanceof Undecided)) throw error;
    return {
      result: previous && !(previous instanceof Undecided) ? previous : error,
      excess: Infinity,
      isUsable: true,
      ...ending(),
    };
  }
}
