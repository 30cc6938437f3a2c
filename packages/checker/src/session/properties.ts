// From properties to their rows: which engine answers each, and the order of the work.
import { OutOfReachError } from "@sojourn/bdd";
import type { BuildOptions, Formula } from "@sojourn/models";
import { tuning } from "@sojourn/solvers";
import { diagramEngine, type Engine, truncationEngine } from "../backends/index.js";
import { type Deferred, type Draft, draftOf, type Finding, failing, once, type SolverSettings } from "../core/index.js";
import type { Property, QuestionContext } from "../measures/index.js";
import { pose } from "./refinement.js";

/** One question about a model. */
export interface Session extends QuestionContext, Pick<BuildOptions, "outOfRange" | "maxMemory"> {
  readonly settings: SolverSettings;
}

/**
 * Many properties pose their problems before the first is solved, so that they can share the work. `times` is about how
 * many times they ask for. Without it, none has a time bound, and only the diagrams can answer.
 */
export function* propertyRows(properties: Iterable<Property>, session: Session, times?: number): Generator<Draft> {
  const { settings } = session;
  const diagrams = once((): Engine | OutOfReachError => {
    try {
      return diagramEngine(session.numerics());
    } catch (error) {
      if (times !== undefined && error instanceof OutOfReachError) return error;
      throw error;
    }
  });
  const truncation = once(() => {
    const engine = times === undefined ? undefined : truncationEngine({ ...session, times }, settings);
    const reason = "the state space is out of reach, so time-bounded measures follow only the states that hold mass";
    if (engine) settings.monitor.explain({ event: "chose", subject: "truncation", reason });
    return engine;
  });

  function truncated(measure: string, formula: Formula, cause: OutOfReachError): Finding {
    const engine = truncation();
    if (!engine) throw cause;
    try {
      return pose(engine, measure, formula, settings)();
    } catch (error) {
      if (!(error instanceof OutOfReachError)) throw error;
      if (error.refusal.reason === "inapplicable") throw cause;
      throw new OutOfReachError(`${cause.message}\nExploring on the fly failed too: ${error.message}`, error.refusal);
    }
  }

  function start(property: Property): Deferred<Finding> {
    if ("error" in property) return failing(property.error);
    const { head, formula } = property;
    const engine = diagrams();
    if (engine instanceof OutOfReachError) return () => truncated(head.measure, formula, engine);
    const find = pose(engine, head.measure, formula, settings);
    return () => {
      try {
        return find();
      } catch (error) {
        if (!(error instanceof OutOfReachError && error.refusal.reason.startsWith("memory"))) throw error;
        return truncated(head.measure, formula, error);
      }
    };
  }

  const posed: { readonly head: Property["head"]; readonly find: Deferred<Finding> }[] = [];
  function* finish(): Generator<Draft> {
    for (const { head, find } of posed.splice(0)) yield draftOf(head, find);
  }
  for (const property of properties) {
    if (posed.push({ head: property.head, find: start(property) }) === tuning.checker.posedTogether) yield* finish();
  }
  yield* finish();
}
