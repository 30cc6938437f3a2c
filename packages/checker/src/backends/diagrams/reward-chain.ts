import { type Diagram, LabelledMatrix, tileDiagram, ZERO } from "@sojourn/bdd";
import type { Rewards } from "@sojourn/models";
import type { PerformabilityProblem } from "@sojourn/solvers";
import type { SubChain } from "./sub-chain.js";

/** What is earned by staying in a state, per time unit, and by firing a transition. */
export interface Earnings {
  readonly state: Diagram;
  readonly impulses: ReturnType<Rewards["impulses"]>;
}

/** The problem on a chain, from the states `starts` and for the paths that end in `final` (default: anywhere). */
export function performabilityProblem(
  { chain, index }: SubChain,
  { state, impulses }: Earnings,
  starts: readonly number[],
  final?: Diagram,
): PerformabilityProblem {
  return {
    chain,
    starts,
    rewards: index.toVector(state),
    impulses: impulses
      .filter(({ rates }) => rates !== ZERO)
      .map(({ reward, rates }) => ({ reward, rates: tileDiagram(new LabelledMatrix(index, rates)) })),
    final: final === undefined ? undefined : index.toVector(final),
  };
}
