// The jumps of the distribution function: the paths that reach the target by fixed delays alone.
import { type Diagram, targetLevels, ZERO } from "@sojourn/bdd";
import type { Jump } from "../laplace/index.js";
import { Agenda, after, countUpTo, isBefore } from "./agenda.js";
import { isFixed, lawOf } from "./delays.js";
import type { Start } from "./problem.js";
import type { StepMatrix } from "./step-matrix.js";

/** Less mass than this is not followed further, but counted as missing. It ends loops of retries. */
const NEGLIGIBLE_MASS = 1e-20;
/** Steps that may be followed: some seconds. Opening a new time costs as much as several. */
const MOST_WORK = 4e7;
const TIME_COST = 8;

/** By state, whether such a path begins there. Undefined if none does anywhere. */
export function jumpingStates({ index, branches, target }: StepMatrix): Float64Array | undefined {
  const { manager, bits, states } = index;
  const fixed = branches.filter(({ delay }) => isFixed(lawOf(delay)));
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
  private readonly agenda = new Agenda(() => new Map<number, number>());
  private readonly jumps: Jump[] = [];
  /** The mass of the jumps up to each one. */
  private readonly totals: number[] = [];
  private neglected = 0;
  private work = 0;

  constructor(
    private readonly matrix: StepMatrix,
    private readonly jumping: Float64Array | undefined,
    { states, weights }: Start,
  ) {
    for (const [position, state] of states.entries()) {
      if (jumping?.[state]) this.agenda.at(0).set(state, weights[position]);
    }
  }

  jumpsUpTo(time: number): Jump[] {
    return this.jumps.slice(0, this.countUpTo(time));
  }

  /** The mass of the jumps up to a time, and how much more there may be. */
  massUpTo(time: number): { mass: number; missing: number } {
    const mass = this.totals[this.countUpTo(time) - 1] ?? 0;
    let missing = this.neglected;
    for (const { at, content } of this.agenda.items) {
      if (isBefore(time, at)) break;
      for (const waiting of content.values()) missing += waiting;
    }
    return { mass, missing };
  }

  private countUpTo(time: number): number {
    while (this.agenda.isDue(time) && this.work < MOST_WORK) this.settleFirst();
    return countUpTo(this.jumps, time);
  }

  private settleFirst(): void {
    const { matrix, jumping, agenda } = this;
    const { at, content: present } = agenda.items[0];
    const dueAfter = new Map<number, Map<number, number>>();
    let arrived = 0;
    // Immediate steps add to the map while it is read, and so are followed in their turn.
    for (const [state, own] of present) {
      if (this.work >= MOST_WORK) break;
      present.delete(state);
      if (state === matrix.size) arrived += own;
      else if (own < NEGLIGIBLE_MASS) this.neglected += own;
      else {
        const mass = own / this.chanceToLeave(state);
        matrix.forEachStep(state, (target, delay, probability) => {
          const law = matrix.laws[delay];
          this.work++;
          if (!isFixed(law) || jumping?.[target] === 0 || (target === state && law.mean === 0)) return;
          const due = dueAfter.get(delay) ?? agenda.at(after(at, law.mean));
          dueAfter.set(delay, due.set(target, (due.get(target) ?? 0) + mass * probability));
        });
      }
    }
    this.work += TIME_COST * dueAfter.size;
    if (present.size === 0) agenda.items.shift();
    if (arrived === 0) return;
    this.jumps.push({ at, mass: arrived });
    this.totals.push((this.totals.at(-1) ?? 0) + arrived);
  }

  /** The probability that a step is not an immediate return to the same state. */
  private chanceToLeave(state: number): number {
    let stay = 0;
    this.matrix.forEachStep(state, (target, delay, probability) => {
      if (target === state && this.matrix.laws[delay].mean === 0) stay += probability;
    });
    return 1 - stay;
  }
}
