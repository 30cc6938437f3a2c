// From properties to their rows: which engine answers each, and the order of the work.
import { OutOfReachError } from "@sojourn/bdd";
import type { BuildOptions, Formula } from "@sojourn/models";
import { tuning, type Workspace } from "@sojourn/solvers";
import { type Engine, truncationEngine } from "../backends/index.js";
import { type Deferred, type Draft, draftOf, type Finding, failing, once, type SolverSettings } from "../core/index.js";
import type { InitialDistribution, Property, QuestionContext } from "../measures/index.js";
import type { Builder } from "./builder.js";
import type { Chains } from "./chains.js";
import { pose } from "./refinement.js";

/** One question about a model. */
export interface Session extends QuestionContext, Pick<BuildOptions, "outOfRange" | "maxMemory"> {
  readonly settings: SolverSettings;
  readonly workspace: Workspace;
  readonly builder: Builder;
  readonly chains: Chains;
  readonly initial?: InitialDistribution;
}

interface Scope {
  /** About how many times the properties ask for. Without it none has a time bound, and only the diagrams can answer. */
  readonly times?: number;
  readonly everyState?: boolean;
}

/** Many properties pose their problems before the first is solved, so that they can share the work. */
export function* propertyRows(
  properties: Iterable<Property>,
  session: Session,
  { times, everyState }: Scope = {},
): Generator<Draft> {
  const { settings } = session;
  const whole = once(() => session.chains.engine(everyState));
  function diagrams(): Engine | OutOfReachError {
    try {
      return whole();
    } catch (error) {
      if (times !== undefined && error instanceof OutOfReachError) return error;
      throw error;
    }
  }
  const truncation = once(() => {
    const engine =
      times === undefined || everyState || session.initial
        ? undefined
        : truncationEngine({ ...session, times }, settings);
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
    if ("finding" in property) return () => property.finding;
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

  const posed: [Property, Deferred<Finding>][] = [];
  function* finish(): Generator<Draft> {
    for (const [{ head, warning }, find] of posed.splice(0)) {
      const draft = draftOf(head, find);
      yield warning && "value" in draft
        ? Object.assign(draft, { warnings: [warning, ...(draft.warnings ?? [])] })
        : draft;
    }
  }
  for (const property of properties) {
    // A finding has no work to share, and waits only for the rows before it.
    const count = posed.push([property, start(property)]);
    if (count === tuning.checker.posedTogether || (count === 1 && "finding" in property)) yield* finish();
  }
  yield* finish();
}
