// Long-run means on any chain: each closed class has its own, and the other states mix those that they end in.
import { type Diagram, ZERO } from "@sojourn/bdd";
import type { StateSpace } from "@sojourn/models";
import { type Context, sharpened } from "./context.js";
import { add, type Deferred, exact, once, type Quantity, rangeIn, restrict, settled } from "./quantity.js";
import { onLeaving, type Probability, totalWithin, withInfinity } from "./reachability.js";
import { perTime, perVisit, stationaryMean } from "./semi-markov.js";

/** The closed classes of a chain. */
export interface Bottom {
  /** The states without a way out, each a class by itself. */
  readonly absorbing: Diagram;
  readonly classes: readonly Diagram[];
  /** All of these states together. */
  readonly recurrent: Diagram;
}

export function bottomOf({ manager, graph }: StateSpace): Bottom {
  const { absorbing, classes } = graph.bottomComponents();
  return { absorbing, classes, recurrent: classes.reduce((all, states) => manager.or(all, states), absorbing) };
}

/** The states that can end in a class in which `weights` is not 0 throughout. */
function endingIn({ manager, graph, reachable, numerics }: Context, weights: Diagram): Diagram {
  return graph.backward(manager.and(numerics.bottom().recurrent, manager.nonZero(weights)), reachable);
}

/** The long-run mean of non-negative `weights`, which on an smp are per visit. */
export function longRunMean(context: Context, weights: Diagram, wanted: Diagram): Deferred {
  const { space, manager, numerics } = context;
  const bottom = numerics.bottom();
  const isIrreducible = bottom.classes[0] === space.reachable;
  const ahead = isIrreducible ? space.reachable : context.graph.forward(wanted, space.reachable);
  const levels = perTime(space, weights);
  const { min, max } = rangeIn(manager, levels, manager.and(bottom.recurrent, ahead));
  if (min === max) return settled(manager.times(wanted, manager.constant(min)));

  const absorbing = manager.and(bottom.absorbing, ahead);
  const classes = bottom.classes.filter((states) => manager.and(states, ahead) !== ZERO);
  if (absorbing === ZERO && classes.length === 1) {
    const mean = classMean(context, classes[0], weights);
    return () => restrict(manager, mean(), wanted);
  }
  const means = classes.map((states) => classMean(sharpened(context, 2), states, weights));
  return once(() => {
    const inClasses = classes.map((states, index): Quantity => restrict(manager, means[index](), states));
    const outcome = add(manager, [exact(manager.times(absorbing, levels)), ...inClasses]);
    return onLeaving(context, manager.without(space.reachable, bottom.recurrent), outcome, wanted);
  });
}

/** The mean within one closed class, as a constant. */
function classMean(context: Context, states: Diagram, weights: Diagram): Deferred {
  const { manager, space } = context;
  const { min, max } = rangeIn(manager, perTime(space, weights), states);
  if (min === max) return settled(manager.constant(min));
  return stationaryMean(context, states, weights);
}

/** The long-run share of time in `states`. */
export function longRunProbability(context: Context, states: Diagram): Probability {
  const { manager, space } = context;
  const [inside, outside] = [states, manager.without(space.reachable, states)].map((set) => perVisit(space, set));
  const never = once(() => manager.without(space.reachable, endingIn(context, inside)));
  const always = once(() => manager.without(space.reachable, endingIn(context, outside)));
  return {
    get zero() {
      return never();
    },
    get one() {
      return always();
    },
    solve: (context, wanted, complement) => longRunMean(context, complement ? outside : inside, wanted),
  };
}

/** The expected total of `earning` per time unit over all time; infinite where a class that earns can be reached. */
export function totalReward(context: Context, earning: Diagram, wanted: Diagram): Deferred {
  const { space, manager, numerics } = context;
  const infinite = endingIn(context, earning);
  const passing = manager.without(manager.without(space.reachable, infinite), numerics.bottom().recurrent);
  return withInfinity(context, totalWithin(context, passing, earning, wanted), manager.and(wanted, infinite));
}
