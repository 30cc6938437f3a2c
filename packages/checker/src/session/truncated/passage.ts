import { OutOfReachError } from "@sojourn/bdd";
import { builtInLabelsIn, Explorer, type Expression, frozen, overriding, type StateSpace } from "@sojourn/models";
import { tuning } from "@sojourn/solvers";
import {
  cannotGive,
  countersBeside,
  type Grown,
  Growth,
  leafMeasure,
  type Measure,
  startsNamed,
} from "../../backends/index.js";
import { type Draft, failureOf } from "../../core/index.js";
import { checkLists, endsOf, type PassageQuestion, passageRows } from "../../measures/index.js";
import type { Session } from "../routing.js";
import { contextOn, eventually, larger, longRunOf, required, startOf, type Widening, widened } from "./rows.js";

const PROBABILITIES = ["probability", "cdf", "jump"];
const MOMENTS = ["mean", "variance"];

export function truncatedPassage(question: PassageQuestion, session: Session): Iterable<Draft> {
  checkLists(question, session.model);
  const { from, to } = endsOf(question, session.model);
  const start = startOf(session);
  if (builtInLabelsIn(to).includes("deadlock")) cannotGive("a passage to the deadlocks");
  const [source] = from ? (startsNamed(start, from) ?? []) : [start];
  // From another state, "init" would mean that one.
  const keepsTarget = source?.variables === start.variables || builtInLabelsIn(to).length === 0;
  if (from && !(source && keepsTarget)) return fromManySources(question, [from, to], { ...session, model: start });
  return fromTheStart({ ...question, from: undefined }, to, { ...session, model: source });
}

/** They are weighted by the long run, so the truncation has to hold that. */
function* fromManySources(question: PassageQuestion, ends: readonly Expression[], session: Session): Generator<Draft> {
  const { model, settings } = session;
  const accuracy = { epsilon: tuning.truncation.margin * settings.accuracy.epsilon, absolute: false };
  const growth = new Growth(session);
  const shares = ends.map((states) => growth.add(leafMeasure(model, longRunOf(states), { accuracy })));
  const grown = shares.map(required).reduce(larger);
  const { space } = grown.round.confined().numerics;
  const { sink } = grown.round.truncation;
  const inside = overriding(space, { evaluate: (...given) => space.manager.without(space.evaluate(...given), sink) });
  const widen: Widening = (value) =>
    grown.defect > 0 ? { size: accuracy.epsilon * value, kind: "estimate" } : { size: 0, kind: "bound" };
  for (const row of passageRows(question, contextOn(inside, session))) yield widened(row, grown, session, widen);
}

function* fromTheStart(question: PassageQuestion, to: Expression, session: Session): Generator<Draft> {
  const isCycle = builtInLabelsIn(to).length > 0 || new Explorer(session.model).reader(to)(0) === 1;
  const model = frozen(session.model, isCycle ? [] : countersBeside(session, [to], []));
  const startsIn = ({ graph, initial, deadlocks, manager }: StateSpace) =>
    isCycle ? manager.or(graph.successors(initial), manager.and(initial, deadlocks)) : initial;
  const growth = new Growth({ ...session, model }, isCycle ? undefined : to);
  const accuracy = { ...session.settings.accuracy, absolute: false };
  const arrival = leafMeasure(model, eventually(to), { accuracy, startsIn });
  const [findArrival, findMoments] = [arrival, momentsOf(arrival)].map((measure) => growth.add(measure));
  const arrived = required(findArrival);
  const moments = arrived.escapes ? undefined : orRefusal(() => required(findMoments));
  const hasMoments = moments !== undefined && !(moments instanceof OutOfReachError);
  const grown = hasMoments ? moments : arrived;
  const { space, sink } = grown.round.truncation;
  // With the sink as a part of the target, the moments are finite unless the model itself can miss it.
  const ending = overriding(space, { evaluate: (...given) => space.manager.or(space.evaluate(...given), sink) });
  for (const row of passageRows(question, contextOn(hasMoments ? ending : space, session))) {
    const { measure } = row;
    if (moments instanceof OutOfReachError && MOMENTS.includes(measure)) yield failureOf({ measure }, moments);
    else {
      const isWarned = measure === "probability" && "value" in row && grown.warnings.length > 0;
      const warned = isWarned ? { ...row, warnings: [...grown.warnings, ...(row.warnings ?? [])] } : row;
      yield widened(warned, grown, session, wideningOf(measure, grown));
    }
  }
}

/**
 * Its error is relative. A path that is lost is a width away, and a walk comes back from there in about the width's
 * square of steps. One more factor of the width allows for the second moment.
 */
function momentsOf(arrival: Measure): Measure {
  return {
    ...arrival,
    kind: "reach",
    pose(round, resolution) {
      const enclose = arrival.pose(round, resolution);
      return () => ({ ...enclose(), range: [0, Infinity], scale: round.width ** 3 });
    },
  };
}

function wideningOf(measure: string, { escapes, defect, truncationError, log }: Grown): Widening {
  const isProbability = PROBABILITIES.includes(measure);
  if (!escapes && (isProbability || defect === 0)) return () => ({ size: defect, kind: log.kind });
  return (value) => ({ size: truncationError * (isProbability ? 1 : value), kind: "estimate" });
}

function orRefusal(find: () => Grown): Grown | OutOfReachError {
  try {
    return find();
  } catch (error) {
    if (error instanceof OutOfReachError) return error;
    throw error;
  }
}
