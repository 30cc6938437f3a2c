// From the operators P, S and R to the measures of a run.
import {
  disjunction,
  type Expression,
  earningRange,
  type Formula,
  type Interval,
  type Path,
  type RewardPath,
  type RewardStructure,
  semantics,
  timeIn,
} from "@sojourn/models";
import type { Estimator, Measure, Prospect, Simulation } from "@sojourn/solvers";
import type { ModelSystem } from "./system.js";

/** Sums of fixed delays, or of rewards, count as equal to a bound if they are within this share of it. */
const ROUNDING = 1e-11;

export const justAbove = (bound: number): number => bound + ROUNDING * Math.abs(bound);
const justBelow = (bound: number): number => bound - ROUNDING * Math.abs(bound);

// `obstacleIn` has ruled out the rest.
const conditionOf = (formula: Formula) => formula as Expression;
const UNEXPECTED = "An LTL formula has reached the simulation.";

export class Queries {
  constructor(
    readonly system: ModelSystem,
    readonly simulation: Simulation,
  ) {}

  get isDiscrete(): boolean {
    return semantics[this.system.model.type].isDiscrete;
  }

  /** The time up to which a run is followed, to see all that happens at the given one. */
  endAt(time: number): number {
    return semantics[this.system.model.type].hasDelays ? justAbove(time) : time;
  }

  /** Of the path without its negation. */
  probability(path: Path, risk: number): Estimator {
    if (path.kind === "ltl") throw new Error(UNEXPECTED);
    const { system, simulation } = this;
    const { hasDelays, isDiscrete } = semantics[system.model.type];
    const [target, span] = [conditionOf(path.goal), this.spanOf(path.time)];
    const goal = system.condition(target);
    const prospect: Prospect = { risk, range: [0, 1], isEvent: true, goal };
    if (path.kind === "next") {
      // A deadlock steps to itself: in a ctmc, at rate 1.
      const ifStuck = isDiscrete ? Number(span.from <= 1 && span.to >= 1) : Math.exp(-span.from) - Math.exp(-span.to);
      return simulation.mean({ kind: "next", goal, ...span, ifStuck }, prospect);
    }
    const before = conditionOf(path.hold);
    const hold = before.kind === "literal" && before.value === 1 ? undefined : system.condition(before);
    const isFixed =
      (span.to === 0 && !hasDelays && system.starts.length === 1) ||
      this.holds(before, 0, target) ||
      (span.from === 0 && this.holds(target, 1));
    if (hold === undefined && !path.reward && path.time.from === path.time.to) {
      const instant = { kind: "instant", reward: system.reward(timeIn(target)), to: span.to } as const;
      return simulation.mean(instant, { ...prospect, isFixed: isFixed && !hasDelays });
    }
    const limit = path.reward && {
      reward: system.reward(path.reward.structure),
      most: (path.reward.allowed.strict ? justBelow : justAbove)(path.reward.allowed.to),
    };
    return simulation.mean({ kind: "until", hold, goal, ...span, limit }, { ...prospect, isFixed });
  }

  steady(states: Formula, risk: number): Estimator {
    return this.reward(timeIn(conditionOf(states)), { kind: "longRun" }, risk);
  }

  reward(structure: RewardStructure, path: RewardPath, risk: number): Estimator {
    if (path.kind === "longRun")
      return this.simulation.longRun(this.system.reward(structure), { risk, ...this.prospectOf(structure, 1) });
    const { measure, prospect } = this.earning(structure, path);
    return this.simulation.mean(measure, { risk, ...prospect });
  }

  earning(structure: RewardStructure, path: RewardPath): { measure: Measure; prospect: Omit<Prospect, "risk"> } {
    const { system } = this;
    const reward = system.reward(structure);
    if ("time" in path) {
      const to = this.endAt(path.time);
      const isFixed = to === 0 && !semantics[system.model.type].hasDelays && system.starts.length === 1;
      if (path.kind === "accumulated")
        return {
          measure: { kind: "earned", reward, from: 0, to },
          prospect: { ...this.prospectOf(structure, to), isFixed },
        };
      const items = structure.items.filter(({ action }) => action === undefined);
      return {
        measure: { kind: "instant", reward, to },
        prospect: { ...this.prospectOf({ ...structure, items }, 1), isFixed },
      };
    }
    const { range } = this.prospectOf(structure, Infinity);
    if (path.kind === "total") return { measure: { kind: "total", reward }, prospect: { range } };
    if (path.kind !== "reach") throw new Error(UNEXPECTED);
    const goal = conditionOf(path.goal);
    const prospect = {
      range: [range[0], Infinity],
      isFixed: this.holds(goal, 1),
      cycle: system.cycleOf(goal),
    } as const;
    return { measure: { kind: "reach", reward, goal: system.condition(goal) }, prospect };
  }

  /** Of what is earned in a time. */
  private prospectOf(structure: RewardStructure, time: number): Pick<Prospect, "range" | "goal"> {
    const { system } = this;
    const { items } = structure;
    // Nothing limits the number of firings, so only their sign is known. It is that of the same items on states.
    const firings = items.flatMap((item) => (item.action === undefined ? [] : { ...item, action: undefined }));
    const signs = earningRange(system.model, { ...structure, items: firings }, false);
    const [low, high] = earningRange(system.model, structure, false).map(
      (rate, side) => signs[side] * Infinity || rate * time || 0,
    );
    const earns = disjunction(items.map(({ guard }) => guard));
    return {
      range: [low, high],
      goal: earns.kind === "literal" ? undefined : system.condition(earns),
    };
  }

  private spanOf({ from, to, strict }: Interval): { from: number; to: number } {
    if (!strict || !semantics[this.system.model.type].hasDelays) return { from, to: this.endAt(to) };
    return to < Infinity ? { from, to: justBelow(to) } : { from: justAbove(from) || Number.MIN_VALUE, to };
  }

  /** Whether the conditions have this value in every start. */
  private holds(condition: Expression, value: number, other = condition): boolean {
    return [condition, other].every((one) => this.system.initially(one).every((found) => found === value));
  }
}
