// Formulas of LTL. The tableau says where one is sure or impossible; the rest is reachability in a product chain.
import { type Diagram, ZERO } from "@sojourn/bdd";
import { type Formula, type Ltl, Product, progressionOf, type RewardStructure, Tableau } from "@sojourn/models";
import { type Deferred, once } from "../../core/index.js";
import type { Context } from "./context.js";
import { Numerics } from "./numerics.js";
import { add, exact, type Quantity } from "./quantity.js";
import { reachProbability, type SymbolicProbability, undecidedOf } from "./reachability.js";
import { expectedReward } from "./rewards.js";

type StatesOf = (atom: Formula) => Diagram;

export function ltlProbability(context: Context, formula: Ltl, statesOf: StatesOf): SymbolicProbability {
  const { space, manager, reachable } = context;
  const tableau = new Tableau(space, formula, statesOf, "probable");
  const zero = manager.without(reachable, tableau.statesWith(tableau.holding));
  const one = manager.without(reachable, tableau.statesWith(manager.not(tableau.holding)));
  const undecided = undecidedOf(context, { zero, one });
  // The complement is asked for in the same states, or in some of them.
  let last: { from: Diagram; chain: ProductChain; acceptance: SymbolicProbability } | undefined;
  return {
    zero,
    one,
    solve(demand, wanted, complement) {
      const known = exact(manager.and(wanted, complement ? zero : one));
      const from = manager.and(wanted, undecided);
      if (from === ZERO) return () => known;
      if (!last || manager.without(from, last.from) !== ZERO) {
        const chain = productChain(context, tableau, from);
        last = {
          from,
          chain,
          acceptance: reachProbability(chain, { hold: chain.reachable, goal: chain.space.accepted }),
        };
      }
      const { chain, acceptance } = last;
      const values = acceptance.solve({ ...demand, ...chain }, chain.space.startsOf(from), complement);
      return once(() => add(manager, [known, atStart(chain.space, values())]));
    },
  };
}

/** The states that start a path on which the formula holds, or if it is negated fails, even one of probability 0. */
export function somePathOf({ space, manager }: Context, formula: Ltl, negated: boolean, statesOf: StatesOf): Diagram {
  const tableau = new Tableau(space, formula, statesOf, "possible");
  return tableau.statesWith(negated ? manager.not(tableau.holding) : tableau.holding);
}

/** A formula is complete once it holds whatever the claims are, so `X true` takes a step, as in PRISM. */
export function coSafeReward(
  context: Context,
  structure: RewardStructure,
  formula: Ltl,
  statesOf: StatesOf,
  wanted: Diagram,
): Deferred<Quantity> {
  const chain = productChain(context, new Tableau(context.space, formula, statesOf, "all"), wanted);
  const { accepted, initial } = chain.space;
  const values = expectedReward({ ...context, ...chain }, structure, { kind: "reach", goal: accepted }, initial);
  return once(() => atStart(chain.space, values()));
}

/** What a context must change to speak of a product. */
type ProductChain = Pick<Context, "manager" | "reachable" | "graph" | "numerics" | "start"> & { space: Product };

function productChain({ numerics: { workspace, settings } }: Context, tableau: Tableau, from: Diagram): ProductChain {
  const progression = progressionOf(tableau, from, () => settings.monitor.progress({ phase: "building the product" }));
  const space = new Product(tableau.space, progression, from);
  const { manager, reachable } = space;
  settings.monitor.explain({
    event: "chose",
    subject: "a product chain",
    reason: "it follows what is left of the LTL formula until that is decided",
    figures: {
      temporalOperators: tableau.subjects.length,
      obligations: progression.moves.length,
      states: Number(space.countStates(reachable)),
    },
  });
  const numerics = new Numerics(space, workspace, settings);
  return { space, manager, reachable, graph: numerics.graph, numerics, start: undefined };
}

const atStart = (product: Product, { value, error }: Quantity): Quantity => ({
  value: product.atStart(value),
  error: product.atStart(error),
});
