// What each type of model means to the checker. A new type is a new row of the table.
import { type Diagram, ONE } from "@sojourn/bdd";
import {
  InputError,
  type Interval,
  listOf,
  type Model,
  type ModelType,
  semantics as modelTypes,
  type Place,
  type StateSpace,
} from "@sojourn/models";
import { distributionOf } from "@sojourn/solvers";
import { type Deferred, once } from "../../core/index.js";
import { calculateIn } from "./arithmetic.js";
import { type Context, tightened } from "./context.js";
import { untilProbability } from "./paths.js";
import type { Quantity } from "./quantity.js";
import type { SymbolicProbability, Until } from "./reachability.js";
import { rewardBoundedUntil } from "./reward-bounded-until.js";
import { semiMarkovUntil } from "./semi-markov-until.js";
import { rewardBoundedStepUntil } from "./step-reward-until.js";
import { canBeInAtStep, stepUntil } from "./step-until.js";

// biome-ignore format: one list
const features = [
  "X", "E or A", "a lower bound on time", "a bound on a reward", "R [ C ]", "R [ C<=t ]", "R [ I=t ]", "transient",
  "performability", "LTL",
] as const;

/** What not every type of model has, as messages name it. */
export type Feature = (typeof features)[number];

interface Semantics {
  readonly features: readonly Feature[];
  /** From what a state earns per time unit to the earnings that go with the matrix `space.rates`. */
  earningsOf(space: StateSpace, rewardRates: Diagram): Diagram;
  /** The reverse. It is NaN in a state that takes no time and earns nothing, which has no say in a mean. */
  rewardRatesOf(space: StateSpace, earnings: Diagram): Diagram;
  /** What is earned per time unit in the long run on a closed class, as a constant. */
  stationaryMean(context: Context, states: Diagram, earnings: Diagram): Deferred<Quantity>;
  until(context: Context, until: Until, time: Interval): SymbolicProbability;
  rewardBoundedUntil: typeof rewardBoundedUntil;
  /** The states from which some path is in `states` at a positive `time`, and in `hold` before. */
  canBeIn(context: Context, states: Diagram, hold: Diagram, time: number): Diagram;
}

const ctmc: Semantics = {
  features,
  earningsOf: (_, rewardRates) => rewardRates,
  rewardRatesOf: (_, earnings) => earnings,
  stationaryMean: (context, states, earnings) => context.numerics.stationary(context, states, earnings),
  until: untilProbability,
  rewardBoundedUntil,
  canBeIn: ({ graph }, states, hold) => graph.backward(states, hold),
};

/** Without a bound on the steps, the matrix P has the same answers as the generator P - I. */
const dtmc: Semantics = {
  ...ctmc,
  until: stepUntil,
  rewardBoundedUntil: rewardBoundedStepUntil,
  canBeIn: canBeInAtStep,
};

/** The solvers work on the embedded chain, so earnings are per visit. */
const smp: Semantics = {
  ...ctmc,
  features: [],
  earningsOf: (space, rewardRates) => space.manager.times(rewardRates, meanSojournTimes(space)),
  rewardRatesOf: (space, earnings) =>
    space.manager.apply((earning, time) => earning / time, earnings, meanSojournTimes(space)),
  stationaryMean(whole, states, earnings) {
    const { space, manager, numerics, accuracy } = whole;
    // The relative errors of a quotient's two parts add up, and so does their product.
    const context = tightened({ ...whole, accuracy: { ...accuracy, absolute: false } }, 3);
    const [earning, time] = [earnings, meanSojournTimes(space)].map((weights) =>
      numerics.stationary(context, states, weights),
    );
    return once(() => calculateIn(manager, "divide", earning(), time(), ONE));
  },
  until: (context, until, time) => (time.to < Infinity ? semiMarkovUntil : untilProbability)(context, until, time),
};

/** A visit to a deadlock never ends, but any length gives it the same long-run means. */
function meanSojournTimes({ manager, branches, bits, deadlocks }: StateSpace): Diagram {
  const part = ({ delay, probabilities }: StateSpace["branches"][number]): Diagram =>
    manager.times(manager.rowSums(probabilities, bits), manager.constant(distributionOf(delay).mean));
  return branches.map(part).reduce((sum, times) => manager.plus(sum, times), deadlocks);
}

const table: Readonly<Record<ModelType, Semantics>> = { ctmc, dtmc, smp };

export const semanticsOf = ({ model }: StateSpace): Semantics => table[model.type];

export const supports = ({ type }: Pick<Model, "type">, feature: Feature): boolean =>
  table[type].features.includes(feature);

export function requireSupport(model: Model, feature: Feature, place?: Place): void {
  if (supports(model, feature)) return;
  const able = (Object.keys(table) as ModelType[]).filter((type) => supports({ type }, feature));
  const [own, ...others] = [model.type, ...able].map((type) => modelTypes[type].title);
  throw new InputError(`${feature} is not supported for ${own}, only for ${listOf(others, "or")}`, place);
}
