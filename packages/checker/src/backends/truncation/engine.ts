// From a property to the states in which truncations evaluate it, and back to one row.
import { builtInLabelsIn, type Formula, InputError, isExpression, type Model, type StateSpace } from "@sojourn/models";
import { tuning } from "@sojourn/solvers";
import { calculate, type Deferred, LEAST_EPSILON, once, type Reading } from "../../core/index.js";
import { evaluateProperty, type PropertyValue } from "../../logic/index.js";
import { filtersOf } from "../diagrams/filters.js";
import type { Engine } from "../engine.js";
import { type Attempt, Growths, TruncationBackend } from "./backend.js";
import type { Grown, GrowthContext } from "./growth.js";
import { contextOf } from "./round.js";
import { byState, cannotGive, isLeaf } from "./split.js";
import { startingIn, startsNamed, startsOf } from "./starts.js";

export interface EngineContext extends GrowthContext {
  readonly initial?: {
    readonly states: readonly { readonly values: readonly number[]; readonly probability: number }[];
  };
  /** Asks for the values in every state, and hears of the truncation whose states those are. */
  readonly onListed?: (space: StateSpace) => void;
}

type Readings = PropertyValue["readings"];

/** A chain that was read from explicit files has no commands to follow. */
export const canTruncate = ({ modules }: Model): boolean => modules.some(({ commands }) => commands.length > 0);

/** Its tolerance is epsilon. */
export function truncationEngine(context: EngineContext): Engine {
  const { model, settings, initial, onListed } = context;
  const { accuracy } = settings;
  const known = new Map<string, Growths>();
  const initialStarts = once(() => startsOf(model));

  function poseIn(starts: readonly Model[], attempt: Attempt): Deferred<Readings[]> {
    const isOwn = starts.length === 1 && starts[0].variables === initialStarts()[0].variables;
    if (!isOwn && builtInLabelsIn(attempt.formula).includes("init")) cannotGive('the label "init" from another start');
    const values = starts.map((start) => {
      const key = `${start.variables.map(({ initial }) => initial)}`;
      const growths = known.get(key) ?? new Growths({ ...context, model: start }, onListed !== undefined);
      known.set(key, growths);
      const backend = new TruncationBackend(growths, { ...attempt, isRow: starts.length === 1 });
      return evaluateProperty(backend, attempt.formula);
    });
    return () => values.map((value) => value().readings);
  }

  function withVector(attempt: Attempt, list: (space: StateSpace) => void): Deferred<PropertyValue> {
    const { formula } = attempt;
    if (!isLeaf(formula) || initial || initialStarts().length > 1) cannotGive("this formula in every state");
    const rounds: Grown["round"][] = [];
    const values = poseIn(initialStarts(), { ...attempt, onGrown: ({ round }) => rounds.push(round) });
    return () => {
      const [readings] = values();
      const [{ numerics, truncation }] = rounds;
      const own = contextOf(numerics, attempt.accuracy);
      list(truncation.space);
      return { readings, vector: filtersOf(own).vector(byState(own, truncation.sink, formula), false) };
    };
  }

  function meanOver({ states }: NonNullable<typeof initial>, attempt: Attempt): Deferred<PropertyValue> {
    const likely = states.filter(({ probability }) => probability !== 0);
    const isState = (values: readonly number[]): boolean =>
      model.variables.every(
        ({ low, high }, at) => Number.isInteger(values[at]) && values[at] >= low && values[at] <= high,
      );
    if (
      likely.length === 0 ||
      !likely.every(({ values, probability }) => isState(values) && probability > 0 && probability < Infinity)
    )
      throw new InputError("`initial` must give positive probabilities to states within the declared ranges");
    if (!isLeaf(attempt.formula)) cannotGive("this formula from an initial distribution");
    if (likely.length > tuning.truncation.mostStarts) cannotGive("so many initial states");
    const values = poseIn(
      likely.map(({ values }) => startingIn(model, values)),
      attempt,
    );
    const weights = likely.map(({ probability }) => probability);
    return () => ({
      readings: [
        weighted(
          values().flat() as Reading[],
          weights,
          weights.reduce((a, b) => a + b),
        ),
      ],
    });
  }

  return {
    first: accuracy.epsilon,
    least: Math.min(accuracy.epsilon, LEAST_EPSILON),
    pose(formula, epsilon, log) {
      const attempt = { formula, isRow: true, accuracy: { ...accuracy, epsilon }, log };
      if (onListed) return withVector(attempt, onListed);
      if (formula.kind !== "filter" && initial) return meanOver(initial, attempt);
      const filter = formula.kind === "filter" ? formula : undefined;
      const starts = filter ? isExpression(filter.states) && startsNamed(model, filter.states) : initialStarts();
      const reduce = reductions[filter?.operator ?? "initially"];
      if (!starts || !reduce || (starts.length > 1 && filter && /state|first/.test(filter.operator)))
        cannotGive("a filter over states that it may not hold");
      const values = poseIn(starts, { ...attempt, formula: filter?.operand ?? formula });
      return () => ({ readings: reduce(values()) });
    },
  };
}

function weighted(readings: readonly Reading[], weights: readonly number[], total: number): Reading {
  const terms = readings.map((one, at) => calculate("times", one, { value: weights[at] / total, error: 0 }));
  return terms.reduce((a, b) => calculate("plus", a, b));
}

const extreme = (all: readonly Readings[], end: "min" | "max"): Reading =>
  (all.flat() as Reading[]).reduce((a, b) => ({
    value: Math[end](a.value, b.value),
    error: Math.max(a.error, b.error),
  }));

const rangeOf = (all: readonly Readings[]): Readings => [extreme(all, "min"), extreme(all, "max")];

/** By the operator of a filter. Without one, a condition must hold in all initial states, and a number is a range. */
const reductions: Partial<
  Record<Extract<Formula, { kind: "filter" }>["operator"] | "initially", (all: Readings[]) => Readings>
> = {
  initially: (all) => (all.length === 1 ? all[0] : typeof all[0] === "boolean" ? all.every(Boolean) : rangeOf(all)),
  state: ([only]) => only,
  first: ([only]) => only,
  forall: (all) => all.every(Boolean),
  exists: (all) => all.some(Boolean),
  min: (all) => [extreme(all, "min")],
  max: (all) => [extreme(all, "max")],
  range: rangeOf,
  sum: (all) => [
    weighted(
      all.flat() as Reading[],
      all.map(() => 1),
      1,
    ),
  ],
  avg: (all) => [
    weighted(
      all.flat() as Reading[],
      all.map(() => 1),
      all.length,
    ),
  ],
};
