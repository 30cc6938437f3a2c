// From properties to their rows: which engine answers each, and the order of the work.
import { Interruption } from "@sojourn/bdd";
import { type StateSpace, subformulasOf } from "@sojourn/models";
import { tuning } from "@sojourn/solvers";
import { type Engine, isLongRun, truncationEngine } from "../backends/index.js";
import { type Deferred, type Draft, draftOf, type Finding, failing, once } from "../core/index.js";
import type { Property } from "../measures/index.js";
import { rowWithSimulation } from "./alternatives.js";
import { pose } from "./refinement.js";
import { route, type Session } from "./routing.js";

export type { Session };

/** Many properties pose their problems before the first is solved, so that they can share the work. */
export function* propertyRows(properties: Iterable<Property>, session: Session, everyState = false): Generator<Draft> {
  const { settings, builder } = session;
  const diagrams = once(() => session.chains.engine(everyState));
  const onListed = (space: StateSpace): void => {
    builder.listed = space;
  };
  const truncation = once(() => truncationEngine({ ...session, onListed: everyState ? onListed : undefined }));

  function start(property: Property): Deferred<Finding> {
    if ("error" in property) return failing(property.error);
    if ("finding" in property) return () => property.finding;
    const { head, formula } = property;
    const on = (engine: Engine): Deferred<Finding> => pose(engine, head.measure, formula, settings);
    const ways = { whole: () => on(diagrams()), truncated: () => on(truncation()) };
    try {
      return route(session, ways, [...subformulasOf([formula])].some(isLongRun) ? "longRun" : "proof");
    } catch (error) {
      if (error instanceof Interruption) return failing(error);
      throw error;
    }
  }

  const posed: [Property, Deferred<Finding>][] = [];
  function* finish(): Generator<Draft> {
    for (const [property, find] of posed.splice(0)) {
      const { head, warning } = property;
      const found = draftOf(head, find);
      const draft =
        "formula" in property && !everyState ? rowWithSimulation(found, session.model, property.formula) : found;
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
