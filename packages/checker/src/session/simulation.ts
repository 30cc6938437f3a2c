// Every kind of question, answered by simulation. No state space is built.
import { type Constants, InputError } from "@sojourn/models";
import { type SamplerOptions, Simulation, tuning } from "@sojourn/solvers";
import { inapplicable, ModelSystem, Queries, type Starts, simulateFormula, sourcesIn } from "../backends/index.js";
import { type Deferred, type Draft, failureOf } from "../core/index.js";
import {
  checkLists,
  endsOf,
  type Property,
  steadyProperties,
  transientFormulas,
  writtenProperties,
} from "../measures/index.js";
import type { Session } from "./properties.js";
import type { Question } from "./question.js";
import { simulatedPassage, simulatedPerformability } from "./simulated-distributions.js";
import { simulatedRow } from "./simulated-row.js";

export function simulatedRows(
  question: Question,
  session: Session,
  points: readonly Constants[],
  division?: SamplerOptions["division"],
): Iterable<Draft> {
  const { model, settings, workspace, outOfRange, initial } = session;
  const options = { ...settings.optionsFor("simulation"), workspace, division };
  const queriesFrom = (starts: Starts | undefined = initial?.states): Queries => {
    const system = new ModelSystem(model, outOfRange, starts);
    return new Queries(system, new Simulation(system, options));
  };
  switch (question.kind) {
    case "check":
      if (question.everyState) inapplicable("a value for every state cannot be simulated");
      return propertyRows(writtenProperties(model, question.properties, points), queriesFrom(), session);
    case "steady":
      return propertyRows(steadyProperties(model), queriesFrom(), session);
    case "transient":
      return propertyRows(transientFormulas(question, model), queriesFrom(), session);
    case "performability":
      checkLists(question, model);
      return simulatedPerformability(question, queriesFrom(), settings.accuracy);
    case "passage": {
      checkLists(question, model);
      const { from, to } = endsOf(question, model);
      if (from && initial) throw new InputError("`from` and `initial` both say where the passage starts; give one");
      const sources = from && sourcesIn(new ModelSystem(model, outOfRange), from, options);
      return simulatedPassage(question, to, queriesFrom(sources?.starts), settings.accuracy, sources?.warning);
    }
    default:
      return inapplicable("this question cannot be simulated");
  }
}

/** Many properties are posed before the first is settled, so that they share their runs. */
function* propertyRows(properties: Iterable<Property>, queries: Queries, { settings }: Session): Generator<Draft> {
  function pose(property: Property): Deferred<Draft> {
    const { head, warning } = property;
    try {
      if (!("formula" in property))
        throw "error" in property ? property.error : new Error("A simulation takes only formulas.");
      const subject = simulateFormula(queries, property.formula);
      const row = { head, subject, accuracy: settings.accuracy, isBoolean: property.formula.type === "bool", warning };
      return () => simulatedRow(queries.simulation, row);
    } catch (error) {
      const failure = failureOf(head, error);
      return () => failure;
    }
  }
  const posed: Deferred<Draft>[] = [];
  for (const property of properties) {
    if (posed.push(pose(property)) < tuning.simulation.posedTogether) continue;
    for (const find of posed.splice(0)) yield find();
  }
  for (const find of posed) yield find();
}
