// The jumps of the distribution function: the paths that reach the target by fixed delays alone.
import { type Diagram, targetLevels, ZERO } from "@sojourn/bdd";
import { tuning } from "../../core/index.js";
import type { Jump } from "../../laplace/index.js";
import { distributionOf } from "../delays/distributions.js";
import type { SemiMarkovKernel } from "../kernel.js";
import type { Start } from "../problem.js";
import { after, countUpTo, EventList, isBefore } from "./event-list.js";

/** By state, whether such a path begins there. Undefined if none does anywhere. */
export function jumpingStates({ index, branches, target }: SemiMarkovKernel): Float64Array | undefined {
  const { manager, bits, states } = index;
  const fixed = branches.filter(({ delay }) => distributionOf(delay).isFixed);
  const relation = fixed.reduce((all, { probabilities }) => manager.or(all, manager.nonZero(probabilities)), ZERO);
  let found: Diagram = ZERO;
  for (let last = target; last !== ZERO; found = manager.or(found, last)) {
    const before = manager.andExists(relation, manager.transpose(last), targetLevels(bits));
    last = manager.without(manager.and(before, states), found);
  }
  return found === ZERO ? undefined : index.toVector(found);
}

/** Follows the paths in the order of time, as far as it is asked to. Those that meet at a time and a state merge. */
export class JumpFinder {
  private readonly tuned = tuning.passage.jumps;
  private readonly events = new EventList(() => new Map<number, number>());
  private readonly jumps: Jump[] = [];
  /** The mass of the jumps up to each one. */
  private readonly totals: number[] = [];
  private neglected = 0;
  private work = 0;

  constructor(
    private readonly kernel: SemiMarkovKernel,
    private readonly jumping: Float64Array | undefined,
    { states, weights }: Start,
  ) {
    for (const [position, state] of states.entries()) {
      if (jumping?.[state]) this.events.at(0).set(state, weights[position]);
    }
  }

  jumpsUpTo(time: number): Jump[] {
    return this.jumps.slice(0, this.countUpTo(time));
  }

  /** The mass of the jumps up to a time, and how much more there may be. */
  massUpTo(time: number): { mass: number; missing: number } {
    const mass = this.totals[this.countUpTo(time) - 1] ?? 0;
    let missing = this.neglected;
    for (const { at, content } of this.events.items) {
      if (isBefore(time, at)) break;
      for (const waiting of content.values()) missing += waiting;
    }
    return { mass, missing };
  }

  private countUpTo(time: number): number {
    while (this.events.isDue(time) && this.work < this.tuned.mostWork) this.settleFirst();
    return countUpTo(this.jumps, time);
  }

  private settleFirst(): void {
    const { kernel, jumping, events } = this;
    const { at, content: present } = events.items[0];
    const dueAfter = new Map<number, Map<number, number>>();
    let arrived = 0;
    // Immediate transitions add to the map while it is read, and so are followed in their turn.
    for (const [state, own] of present) {
      if (this.work >= this.tuned.mostWork) break;
      present.delete(state);
      if (state === kernel.size) arrived += own;
      else if (own < this.tuned.negligibleMass) this.neglected += own;
      else {
        const mass = own / this.chanceToLeave(state);
        kernel.forEachTransition(state, (target, delay, probability) => {
          const distribution = kernel.distributions[delay];
          this.work++;
          if (!distribution.isFixed || jumping?.[target] === 0 || (target === state && distribution.mean === 0)) return;
          const due = dueAfter.get(delay) ?? events.at(after(at, distribution.mean));
          dueAfter.set(delay, due.set(target, (due.get(target) ?? 0) + mass * probability));
        });
      }
    }
    this.work += this.tuned.timeCost * dueAfter.size;
    if (present.size === 0) events.items.shift();
    if (arrived === 0) return;
    this.jumps.push({ at, mass: arrived });
    this.totals.push((this.totals.at(-1) ?? 0) + arrived);
  }

  /** The probability that a transition is not an immediate return to the same state. */
  private chanceToLeave(state: number): number {
    let stay = 0;
    this.kernel.forEachTransition(state, (target, delay, probability) => {
      if (target === state && this.kernel.distributions[delay].mean === 0) stay += probability;
    });
    return 1 - stay;
  }
}
