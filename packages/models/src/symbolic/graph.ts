import { type Diagram, type Manager, ONE, sourceLevel, sourceLevels, targetLevels, ZERO } from "@sojourn/bdd";
import type { Graph } from "./state-space.js";

export class DiagramGraph implements Graph {
  private components: ReturnType<Graph["bottomComponents"]> | undefined;

  constructor(
    private readonly manager: Manager,
    private readonly bits: number,
    private readonly states: Diagram,
    /** Its rows and columns lie in `states`. */
    private readonly relation: Diagram,
    /** One state from which all are reached, if that is known. */
    private readonly origin: Diagram | undefined,
  ) {}

  successors(states: Diagram): Diagram {
    const { manager } = this;
    return manager.transpose(manager.andExists(states, this.relation, sourceLevels(this.bits)));
  }

  predecessors(states: Diagram): Diagram {
    const { manager } = this;
    return manager.andExists(this.relation, manager.transpose(states), targetLevels(this.bits));
  }

  forward(from: Diagram, through: Diagram): Diagram {
    if (from === this.origin && through === this.states) return this.states;
    return this.manager.reach(from, this.stepsFrom(through), this.bits);
  }

  backward(to: Diagram, through: Diagram): Diagram {
    return this.manager.reach(to, this.stepsFrom(through), this.bits, "backward");
  }

  bottomComponents(): ReturnType<Graph["bottomComponents"]> {
    this.components ??= this.findComponents();
    return this.components;
  }

  /** After Xie and Beerel, "Efficient state classification of finite-state Markov chains". */
  private findComponents(): ReturnType<Graph["bottomComponents"]> {
    const { manager, bits, states } = this;
    const moves = manager.without(this.relation, manager.identity(bits));
    const absorbing = manager.without(states, manager.exists(moves, targetLevels(bits)));
    const classes: Diagram[] = [];
    // The open states reach none that has been dealt with, so no step leaves them.
    let open = manager.without(states, this.backward(absorbing, states));
    let candidates = open;
    for (let attempt = 0; open !== ZERO; attempt++) {
      const pivot =
        attempt === 0 && open === states ? (this.origin ?? this.pick(open, 0)) : this.pick(candidates, attempt);
      const later = this.forward(pivot, states);
      const earlier = this.backward(pivot, states);
      open = manager.without(open, earlier);
      candidates = manager.without(later, earlier);
      if (candidates !== ZERO) continue;
      classes.push(later);
      candidates = open;
    }
    for (const set of [absorbing, ...classes]) manager.keep(set);
    return { absorbing, classes };
  }

  /** One of the states. The choice is scattered, so that a long chain of components is halved rather than walked. */
  private pick(states: Diagram, seed: number): Diagram {
    const { manager } = this;
    const path: number[] = [];
    for (let bit = 0, noise = seed; bit < this.bits; bit++) {
      // A linear congruential generator; its top bit is the best.
      noise = Math.imul(noise + 1, 0x9e3779b1);
      const wish = noise >>> 31;
      path.push(manager.cofactor(states, sourceLevel(bit), wish) === ZERO ? 1 - wish : wish);
      states = manager.cofactor(states, sourceLevel(bit), path[bit]);
    }
    return path.reduceRight(
      (below, isSet, bit) => manager.node(sourceLevel(bit), isSet ? ZERO : below, isSet ? below : ZERO),
      ONE,
    );
  }

  private stepsFrom(sources: Diagram): Diagram {
    return sources === this.states ? this.relation : this.manager.and(this.relation, sources);
  }
}
