// Path exploration (Qureshi and Sanders; Cloth and Haverkort, section 3.3): the paths of the uniformized chain, each with
// the distribution that its colouring gives. Paths that nothing later can tell apart are followed as one group.
import { OutOfReachError } from "@sojourn/bdd";
import { type OptionTable, type OptionValues, Poisson, refine, type SolverOptions, tuning } from "../../core/index.js";
import { sumKeys } from "../model/impulse-sums.js";
import { greatest, SAME_REWARD } from "../model/numbers.js";
import { distinct, type RewardModel, rewardClasses, uniformizationRate } from "../model/reward-model.js";
import { impossibleStarts } from "../model/support.js";
import { firstOmission, LEAST_OMISSION } from "../omission.js";
import {
  excessOf,
  type PerformabilityMethod,
  type Plan,
  type RewardDistribution,
  type ValuesByStart,
} from "../problem.js";
import { Colourings } from "./colourings.js";

const pathOptions = {
  pathWeight: {
    type: "number",
    summary: "least probability of a path that is explored",
    rule: "above 0 and below 1",
    holds: (weight: number) => weight > 0 && weight < 1,
  },
} as const satisfies OptionTable;

type PathOptions = SolverOptions & OptionValues<typeof pathOptions>;

interface Ending {
  readonly colouring: number;
  readonly impulseSum: number;
  mass: number;
}

interface PathGroup extends Ending {
  readonly state: number;
  /** The probability of one of its paths. It is the same for all if a path weight is given. */
  readonly each: number;
}

/** By number of jumps: the followed paths that are in a final state, and the probability of those dropped just then. */
type Exploration = { readonly endings: readonly Ending[]; readonly dropped: number }[];

class Explorer {
  readonly colourings: Colourings;
  private readonly classes: Int32Array;
  private readonly rate: number;
  private readonly sumKey: (impulseSum: number) => number;
  private visits = 0;

  constructor(
    private readonly model: RewardModel,
    private readonly options: PathOptions,
  ) {
    const rewardRates = distinct(model.rewards);
    this.colourings = new Colourings(rewardRates);
    this.classes = rewardClasses(model.rewards, rewardRates);
    this.rate = uniformizationRate(model);
    this.sumKey = sumKeys(model.impulses);
  }

  /** By start; undefined if there are too many paths. */
  explore(follows: (group: PathGroup, jumps: number) => boolean): Exploration[] | undefined {
    this.visits = 0;
    const explorations: Exploration[] = [];
    for (const state of this.model.starts) {
      const exploration: Exploration = [];
      let groups = [
        { state, colouring: this.colourings.after(0, this.classes[state]), impulseSum: 0, mass: 1, each: 1 },
      ];
      for (let jumps = 0; groups.length > 0; jumps++) {
        this.visits += groups.length * (jumps + 1);
        if (this.visits > tuning.performability.mostVisits) return undefined;
        this.options.monitor?.progress({ phase: "exploring paths" });
        const dropped = groups.reduce((sum, group) => (follows(group, jumps) ? sum : sum + group.mass), 0);
        const followed = groups.filter((group) => follows(group, jumps));
        exploration.push({ endings: this.endingsOf(followed), dropped });
        groups = this.successorsOf(followed);
      }
      explorations.push(exploration);
    }
    return explorations;
  }

  private endingsOf(groups: readonly PathGroup[]): Ending[] {
    const endings = new Map<string, Ending>();
    for (const { state, colouring, impulseSum, mass } of groups) {
      if (this.model.final[state] > 0)
        gather(endings, `${colouring} ${this.sumKey(impulseSum)}`, { colouring, impulseSum, mass });
    }
    return [...endings.values()];
  }

  private successorsOf(groups: readonly PathGroup[]): PathGroup[] {
    const { transitions, kinds, impulses, exitRates } = this.model;
    const { starts, columns, values } = transitions;
    const successors = new Map<string, PathGroup>();
    const step = (from: PathGroup, state: number, chance: number, impulse: number): void => {
      if (chance <= 0) return;
      const colouring = this.colourings.after(from.colouring, this.classes[state]);
      const [impulseSum, each] = [from.impulseSum + impulse, from.each * chance];
      const likelihood = this.options.pathWeight === undefined ? 0 : Math.round(Math.log(each) / SAME_REWARD);
      const key = `${state} ${colouring} ${this.sumKey(impulseSum)} ${likelihood}`;
      gather(successors, key, { state, colouring, impulseSum, mass: from.mass * chance, each });
    };
    for (const group of groups) {
      const { state } = group;
      step(group, state, 1 - exitRates[state] / this.rate, 0);
      for (let at = starts[state]; at < starts[state + 1]; at++) {
        step(group, columns[at], values[at] / this.rate, impulses[kinds[at]]);
      }
    }
    return [...successors.values()];
  }
}

function gather<Item extends Ending>(items: Map<string, Item>, key: string, item: Item): void {
  const known = items.get(key);
  if (known) known.mass += item.mass;
  else items.set(key, item);
}

/** With a path weight it explores once. Without one, it drops less and less until epsilon is met. */
function solve(model: RewardModel, plan: Plan, options: PathOptions): RewardDistribution {
  const { pathWeight, monitor } = options;
  const rate = uniformizationRate(model);
  const explorer = new Explorer(model, options);
  let threshold = firstOmission(options);
  let explorations: Exploration[] | undefined;
  let isExhausted = pathWeight !== undefined;

  function explore(least: number): Exploration[] | undefined {
    // Not even one such path could be followed.
    if ((rate * greatest(plan.times)) ** 2 > tuning.performability.mostVisits) return undefined;
    const jumps = new Poisson(rate * greatest(plan.times));
    return explorer.explore(({ mass, each }, n) => {
      if (pathWeight === undefined) return mass * jumps.tail(n - 1) >= least;
      return each >= pathWeight * (1 - SAME_REWARD) && jumps.tail(n - 1) >= least;
    });
  }

  function evaluate(found: readonly Exploration[], time: number, bound: number): ValuesByStart {
    const jumps = new Poisson(rate * time);
    const chance = (sum: number, { colouring, impulseSum, mass }: Ending): number =>
      sum + mass * explorer.colourings.probability(colouring, time, impulseSum, bound);
    const values = Float64Array.from(found, (exploration) =>
      exploration.reduce((sum, { endings }, n) => sum + jumps.weight(n) * endings.reduce(chance, 0), 0),
    );
    const impossible = values.includes(0) ? impossibleStarts(model, time, bound, model.size) : undefined;
    // A path that is dropped at its nth jump matters only if there are that many.
    const errors = Float64Array.from(found, (exploration, start) =>
      impossible?.[start] ? 0 : exploration.reduce((sum, { dropped }, n) => sum + dropped * jumps.tail(n - 1), 0),
    );
    const colourings = found.flat().reduce((sum, { endings }) => sum + endings.length, 0);
    return { values, errors, kind: "bound", method: "paths", stats: { colourings } };
  }

  return (time, bound) =>
    refine<ValuesByStart>({ subject: "paths", first: threshold, least: LEAST_OMISSION, monitor }, (tighter) => {
      if (!explorations || tighter < threshold) {
        const found = explore(tighter);
        isExhausted ||= !found;
        if (found) [explorations, threshold] = [found, tighter];
      }
      if (!explorations) {
        const refusal = { reason: "work", method: "paths", setting: "pathWeight" } as const;
        throw new OutOfReachError("There are too many paths to explore.", refusal);
      }
      const result = evaluate(explorations, time, bound);
      return { result, excess: excessOf(result, options), isFinal: isExhausted };
    });
}

export const paths = {
  summary: "path exploration, with a proved bound",
  options: pathOptions,
  countsImpulses: true,
  solve,
} satisfies PerformabilityMethod<RewardModel>;
