// Long-run means on any chain: each closed class has its own, and the other states mix those that they end in.
import { type Diagram, ONE, ZERO } from "@sojourn/bdd";
import { type Deferred, once } from "../../core/index.js";
import { type Context, tightened } from "./context.js";
import { add, exact, type Quantity, rangeIn, restrict, settled } from "./quantity.js";
import { onLeaving, type SymbolicProbability, withFloor } from "./reachability.js";
import { semanticsOf } from "./semantics.js";

/** The states that can end in a class in which `earnings` is not 0 throughout. */
export function endingIn({ manager, graph, reachable, numerics }: Context, earnings: Diagram): Diagram {
  return graph.backward(manager.and(numerics.bsccs().recurrent, manager.nonZero(earnings)), reachable);
}

/** The long-run mean of non-negative `earnings`. */
export function longRunMean(context: Context, earnings: Diagram, wanted: Diagram): Deferred<Quantity> {
  const { space, manager, numerics } = context;
  const bsccs = numerics.bsccs();
  const isIrreducible = bsccs.classes[0] === space.reachable;
  const ahead = isIrreducible ? space.reachable : context.graph.forward(wanted, space.reachable);
  const rewardRates = semanticsOf(space).rewardRatesOf(space, earnings);
  const { min, max } = rangeIn(manager, rewardRates, manager.and(bsccs.recurrent, ahead));
  if (min === max) return settled(manager.times(wanted, manager.constant(min)));

  const absorbing = manager.and(bsccs.absorbing, ahead);
  const classes = bsccs.classes.filter((states) => manager.and(states, ahead) !== ZERO);
  if (absorbing === ZERO && classes.length === 1) {
    const mean = classMean(context, classes[0], earnings);
    return () => restrict(manager, mean(), wanted);
  }
  const means = classes.map((states) => classMean(tightened(context, 2), states, earnings));
  return once(() => {
    const inClasses = classes.map((states, index): Quantity => restrict(manager, means[index](), states));
    const outcome = add(manager, [exact(manager.times(absorbing, rewardRates)), ...inClasses]);
    return onLeaving(context, manager.without(space.reachable, bsccs.recurrent), outcome, wanted);
  });
}

/** The mean within one closed class, as a constant. */
function classMean(context: Context, states: Diagram, earnings: Diagram): Deferred<Quantity> {
  const { manager, space } = context;
  const { min, max } = rangeIn(manager, semanticsOf(space).rewardRatesOf(space, earnings), states);
  if (min === max) return settled(manager.constant(min));
  const { earningsOf, stationaryMean } = semanticsOf(space);
  const unit = context.floor ? earningsOf(space, states) : ZERO;
  return withFloor(context, earnings, unit, ONE, (weights) => stationaryMean(context, states, weights));
}

/** The long-run share of time in `states`. */
export function longRunProbability(context: Context, states: Diagram): SymbolicProbability {
  const { manager, space } = context;
  const [inside, outside] = [states, manager.without(space.reachable, states)].map((set) =>
    semanticsOf(space).earningsOf(space, set),
  );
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
