// On an smp the solvers work on the embedded chain, so what a ctmc earns per time unit an smp earns per visit.
import { type Diagram, ONE } from "@sojourn/bdd";
import type { StateSpace } from "@sojourn/models";
import { lawOf } from "@sojourn/solvers";
import { applyOperator } from "./arithmetic.js";
import { type Context, sharpened } from "./context.js";
import { type Deferred, once } from "./quantity.js";

/** The mean length of a visit. That to a deadlock never ends, but any length gives it the same long-run means. */
function meanStays({ manager, branches, bits, deadlocks }: StateSpace): Diagram {
  const part = ({ delay, probabilities }: StateSpace["branches"][number]): Diagram =>
    manager.times(manager.rowSums(probabilities, bits), manager.constant(lawOf(delay).mean));
  return branches.map(part).reduce((sum, stays) => manager.plus(sum, stays), deadlocks);
}

/** From what a state earns per time unit to what the solvers take. */
export function perVisit(space: StateSpace, rates: Diagram): Diagram {
  return space.model.type === "smp" ? space.manager.times(rates, meanStays(space)) : rates;
}

/** The reverse. It is NaN in a state that takes no time and earns nothing, which has no say in a mean. */
export function perTime(space: StateSpace, earnings: Diagram): Diagram {
  if (space.model.type === "ctmc") return earnings;
  return space.manager.apply((earning, stay) => earning / stay, earnings, meanStays(space));
}

/** The long-run mean on a closed class, as a constant. On an smp, it is the mean earning over the mean stay. */
export function stationaryMean(context: Context, states: Diagram, earnings: Diagram): Deferred {
  const { space, manager, numerics } = context;
  const meanOf = (inner: Context, weights: Diagram) =>
    numerics.stationary(inner, states, manager.times(states, weights));
  if (space.model.type === "ctmc") return meanOf(context, earnings);
  const inner = sharpened({ ...context, accuracy: { ...context.accuracy, absolute: false } }, 3);
  const [earning, stay] = [meanOf(inner, earnings), meanOf(inner, meanStays(space))];
  return once(() => applyOperator(manager, "divide", earning(), stay(), ONE));
}
