// The questions that are not formulas, on a chain that is out of reach. Each finds a truncation that loses little, is
// answered on that as on any chain, and adds to its errors what the loss may change.
import { OutOfReachError } from "@sojourn/bdd";
import {
  builtInLabelsIn,
  Explorer,
  type Expression,
  type Model,
  type Place,
  type StateSpace,
  varied,
} from "@sojourn/models";
import { type ErrorKind, refine, tolerance, tuning, UNDERFLOW, weakest } from "@sojourn/solvers";
import {
  cannotGive,
  escapeWarning,
  type Grown,
  Growth,
  type Leaf,
  leafMeasure,
  type Measure,
  Numerics,
  requireSupport,
  soleStartOf,
  startsNamed,
} from "../backends/index.js";
import { type Draft, failureOf, missedEpsilon } from "../core/index.js";
import {
  checkLists,
  type Distribution,
  distributions,
  earnerNamed,
  endsOf,
  type PassageQuestion,
  type PerformabilityQuestion,
  passageRows,
  performabilityRows,
  type QuestionContext,
  timeIn,
} from "../measures/index.js";
import type { Session } from "./routing.js";

/** What a loss adds to the error of a row. */
interface Widening {
  readonly size: number;
  readonly kind: ErrorKind;
}

const truth = (value: boolean, place: Place): Expression => ({
  kind: "literal",
  type: "bool",
  value: Number(value),
  place,
});

const longRunOf = (states: Expression): Leaf => ({ kind: "steady", type: "double", place: states.place, states });

function eventually(goal: Expression, to = Infinity): Leaf {
  const { place } = goal;
  const path = { negated: false, time: { from: 0, to }, hold: truth(true, place), goal, reward: undefined };
  return { kind: "probability", type: "double", place, path: { kind: "until", ...path } };
}

/** Is met by a truncation that loses at most `loss` by a time, or in the long run. */
function losing(model: Model, loss: number, time = Infinity): Measure {
  const [{ place }] = model.variables;
  const leaf = time < Infinity ? eventually(truth(false, place), time) : longRunOf(truth(true, place));
  return leafMeasure(model, leaf, { accuracy: { epsilon: loss / 2, absolute: true } });
}

function startOf(session: Session): Model {
  return session.initial ? cannotGive("this from an initial distribution") : soleStartOf(session.model);
}

/** A truncation that fell short is of no use here. */
function whole(grown: Grown): Grown {
  if (grown.refusal) throw grown.refusal;
  return grown;
}

const larger = (a: Grown, b: Grown): Grown => (a.round.states >= b.round.states ? a : b);

function on(space: StateSpace, { model, workspace, settings }: Session): QuestionContext {
  // What a solver proves is about the truncation.
  const progress: typeof settings.monitor.progress = (own) =>
    settings.monitor.progress({ ...own, interval: undefined });
  const numerics = new Numerics(space, workspace, settings.watchedBy({ progress, explain: settings.monitor.explain }));
  return { model, numerics: () => numerics };
}

function widened(row: Draft, { round }: Grown, session: Session, widen: (value: number) => Widening): Draft {
  if ("failure" in row) return { ...row, failure: { ...row.failure, interval: undefined } };
  const stats = { ...row.stats, exploredStates: round.states, solvedStates: round.states };
  const { value, error } = row;
  if (typeof value !== "number" || !error || error.kind === "confidence") return { ...row, stats };
  const { size, kind } = widen(Number.isFinite(value) ? Math.abs(value) : 0);
  const { accuracy } = session.settings;
  const isShort = size > Math.max(tolerance(accuracy, value), error.size, row.measure === "cdf" ? accuracy.epsilon : 0);
  const warnings = [
    ...round.truncation.space.warnings,
    ...(row.warnings ?? []),
    ...(isShort && value !== 0 ? [missedEpsilon(error.size + size)] : []),
  ];
  return {
    ...row,
    stats,
    error: { kind: weakest(error.kind, kind), size: error.size + size },
    ...(warnings.length > 0 && { warnings }),
  };
}

/** The probabilities of the states of a truncation. Those of its sink hold the mass that has left. */
export function* truncatedDistributions(
  times: readonly number[] | undefined,
  session: Session,
): Generator<Distribution> {
  const model = startOf(session);
  const { settings, builder } = session;
  if (times) requireSupport(model, "transient");
  const allowed = (tuning.truncation.margin * settings.accuracy.epsilon) / 2;
  const horizon = times?.reduce((a, b) => Math.max(a, b), 0);
  const { round, loss, kind } = whole(new Growth({ ...session, model }).add(losing(model, allowed, horizon))());
  const { space } = times ? round.truncation : round.confined().numerics;
  builder.listed = space;
  for (const { error, ...rest } of distributions(on(space, session).numerics(), times))
    yield { ...rest, error: { kind: weakest(error.kind, kind), size: error.size + 2 * loss } };
}

export function truncatedPerformability(question: PerformabilityQuestion, session: Session): Draft[] {
  requireSupport(session.model, "performability");
  checkLists(question, session.model);
  const earner = earnerNamed(question.reward, session.model);
  const model = startOf(session);
  const { accuracy, monitor } = session.settings;
  const [structure, time] = [
    "items" in earner ? earner : timeIn(earner),
    question.times.reduce((a, b) => Math.max(a, b), 0),
  ];
  const leaf: Leaf = {
    kind: "reward",
    type: "double",
    place: structure.place,
    structure,
    path: { kind: "accumulated", time },
  };
  const growth = new Growth({ ...session, model });
  const first = tuning.truncation.margin * accuracy.epsilon;
  const findMean = growth.add(leafMeasure(model, leaf, { accuracy: { ...accuracy, epsilon: first } }));
  return refine({ subject: "the lost mass", first, least: UNDERFLOW, monitor }, (allowed) => {
    const findLoss = growth.add(losing(model, allowed, time));
    const [mean, lost] = [whole(findMean()), whole(findLoss())];
    const grown = larger(mean, lost);
    const loss = Math.min(mean.loss, lost.loss);
    const rows = [...performabilityRows(question, on(grown.round.truncation.space, session))];
    const share = mean.gap / (Math.abs(mean.reading.value) || 1);
    const widen =
      (measure: string) =>
      (value: number): Widening => {
        if (measure === "cdf" || loss === 0) return { size: loss, kind: lost.kind };
        if (measure === "mean") return { size: mean.gap, kind: mean.kind };
        return { size: share * (measure === "variance" ? value + mean.reading.value ** 2 : value), kind: "estimate" };
      };
    // A small probability needs a smaller loss, if the method has found its digits.
    const excessOf = (row: Draft): number =>
      "value" in row && row.measure === "cdf" && row.value !== 0
        ? loss / Math.max(tolerance(accuracy, Number(row.value)), row.error?.size ?? 0)
        : 0;
    const excess = rows.reduce((most, row) => Math.max(most, excessOf(row)), 0);
    const result = rows.map((row) => widened(row, grown, session, widen(row.measure)));
    return { result, excess, achieved: loss, isUsable: true };
  });
}

const PROBABILITIES = ["probability", "cdf", "jump"];
const MOMENTS = ["mean", "variance"];

export function* truncatedPassage(question: PassageQuestion, session: Session): Generator<Draft> {
  checkLists(question, session.model);
  const { from, to } = endsOf(question, session.model);
  const start = startOf(session);
  if (builtInLabelsIn(to).includes("deadlock")) cannotGive("a passage to the deadlocks");
  const [source] = from ? (startsNamed(start, from) ?? []) : [start];
  const isMoved = source?.variables !== start.variables && builtInLabelsIn(to).length > 0;
  if (from && (!source || isMoved)) yield* passageInTheLongRun(question, { from, to }, { ...session, model: start });
  else yield* passageFromStart({ ...question, from: undefined }, to, { ...session, model: source });
}

/** Several sources are weighted by the long run, so the whole of that has to be held. */
function* passageInTheLongRun(
  question: PassageQuestion,
  ends: Record<"from" | "to", Expression>,
  session: Session,
): Generator<Draft> {
  const { model, settings } = session;
  const accuracy = { epsilon: tuning.truncation.margin * settings.accuracy.epsilon, absolute: false };
  const growth = new Growth(session);
  const shares = [ends.from, ends.to].map((states) => growth.add(leafMeasure(model, longRunOf(states), { accuracy })));
  const grown = shares.map((share) => whole(share())).reduce(larger);
  const { space } = grown.round.confined().numerics;
  const { sink } = grown.round.truncation;
  const inside = varied(space, { evaluate: (...given) => space.manager.without(space.evaluate(...given), sink) });
  const share = grown.loss > 0 ? accuracy.epsilon : 0;
  for (const row of passageRows(question, on(inside, session)))
    yield widened(row, grown, session, (value) => ({ size: share * value, kind: share > 0 ? "estimate" : "bound" }));
}

function* passageFromStart(question: PassageQuestion, to: Expression, session: Session): Generator<Draft> {
  const { model, settings } = session;
  const isCycle = builtInLabelsIn(to).length > 0 || new Explorer(model).reader(to)(0) === 1;
  const startsIn = ({ graph, initial, deadlocks, manager }: StateSpace) =>
    isCycle ? manager.or(graph.successors(initial), manager.and(initial, deadlocks)) : initial;
  const growth = new Growth(session, isCycle ? undefined : to);
  const arrival = leafMeasure(model, eventually(to), { accuracy: { ...settings.accuracy, absolute: false }, startsIn });
  // A path that is lost is far out, and adds to a moment a power of the time that it takes to come back.
  const moments: Measure = {
    ...arrival,
    nature: "reach",
    pose(round, aim) {
      const enclose = arrival.pose(round, aim);
      return () => ({ ...enclose(), range: [0, Infinity], scale: round.width ** 3 });
    },
  };
  const [findArrival, findMoments] = [arrival, moments].map((measure) => growth.add(measure));
  const arrived = whole(findArrival());
  const settled = arrived.escapes ? undefined : attempted(() => whole(findMoments()));
  const isSettled = settled !== undefined && !(settled instanceof OutOfReachError);
  const grown = isSettled ? settled : arrived;
  const { space, sink } = grown.round.truncation;
  // With the sink as a part of the target, the moments are those of the paths that are not lost.
  const ending = varied(space, { evaluate: (...given) => space.manager.or(space.evaluate(...given), sink) });
  for (const row of passageRows(question, on(isSettled ? ending : space, session))) {
    const { measure } = row;
    if (settled instanceof OutOfReachError && MOMENTS.includes(measure)) {
      yield failureOf({ measure }, settled);
      continue;
    }
    const found = widened(row, grown, session, (value) => {
      if (grown.escapes) return { size: grown.gap * (PROBABILITIES.includes(measure) ? 1 : value), kind: "estimate" };
      if (grown.loss === 0 || PROBABILITIES.includes(measure)) return { size: grown.loss, kind: grown.log.kind };
      return { size: grown.gap * value, kind: "estimate" };
    });
    const isWarned = grown.escapes && measure === "probability" && "value" in found;
    yield isWarned ? { ...found, warnings: [escapeWarning(grown.loss), ...(found.warnings ?? [])] } : found;
  }
}

function attempted(find: () => Grown): Grown | OutOfReachError {
  try {
    return find();
  } catch (error) {
    if (error instanceof OutOfReachError) return error;
    throw error;
  }
}
