// Path exploration (Qureshi and Sanders; Cloth and Haverkort, section 3.3): the paths of the uniformized chain, each with
// the distribution that its colouring gives. Paths that nothing later can tell apart are followed as one bundle.
import { OutOfReachError } from "@sojourn/bdd";
import { Poisson } from "../core/index.js";
import { Colourings } from "./colourings.js";
import { SAME_REWARD } from "./numbers.js";
import {
  latestOf,
  meets,
  type PerformabilityMethod,
  type PerformabilityOptions,
  type ValuesByStart,
} from "./problem.js";
import { levelsOf, type RewardModel, ranksOf, uniformRate } from "./reward-model.js";
import { firstOmission, LEAST_OMISSION } from "./series.js";
import { impossibleStarts } from "./support.js";
import { totalKeys } from "./totals.js";

/** The visits in all bundles of one exploration: some seconds, and some hundred megabytes. */
const MOST_VISITS = 2e7;
/** Without a path weight, each exploration drops only bundles that are this much lighter than the last one did. */
const SHRINKING = 1e-2;
/** Not even one longer path could be followed. */
const LONGEST_PATH = Math.sqrt(MOST_VISITS);

interface Ending {
  readonly colouring: number;
  /** Of the impulses. */
  readonly total: number;
  mass: number;
}

interface Bundle extends Ending {
  readonly state: number;
  /** The probability of one of its paths. It is the same for all if a path weight is given. */
  readonly each: number;
}

/** By number of jumps: the followed paths that are in a final state, and the probability of those dropped just then. */
type Exploration = { readonly endings: readonly Ending[]; readonly dropped: number }[];

class Explorer {
  readonly colourings: Colourings;
  private readonly ranks: Int32Array;
  private readonly rate: number;
  private readonly totalKey: (total: number) => number;
  private visits = 0;

  constructor(
    private readonly model: RewardModel,
    private readonly options: PerformabilityOptions,
  ) {
    const levels = levelsOf(model.rewards);
    this.colourings = new Colourings(levels);
    this.ranks = ranksOf(model.rewards, levels);
    this.rate = uniformRate(model);
    this.totalKey = totalKeys(model.impulses);
  }

  /** By start; undefined if there are too many paths. */
  explore(follows: (bundle: Bundle, jumps: number) => boolean): Exploration[] | undefined {
    this.visits = 0;
    const explorations: Exploration[] = [];
    for (const state of this.model.starts) {
      const exploration: Exploration = [];
      let bundles = [{ state, colouring: this.colourings.after(0, this.ranks[state]), total: 0, mass: 1, each: 1 }];
      for (let jumps = 0; bundles.length > 0; jumps++) {
        this.visits += bundles.length * (jumps + 1);
        if (this.visits > MOST_VISITS) return undefined;
        this.options.monitor?.progress({ phase: "exploring paths" });
        const dropped = bundles.reduce((sum, bundle) => (follows(bundle, jumps) ? sum : sum + bundle.mass), 0);
        const followed = bundles.filter((bundle) => follows(bundle, jumps));
        exploration.push({ endings: this.endingsOf(followed), dropped });
        bundles = this.successorsOf(followed);
      }
      explorations.push(exploration);
    }
    return explorations;
  }

  private endingsOf(bundles: readonly Bundle[]): Ending[] {
    const endings = new Map<string, Ending>();
    for (const { state, colouring, total, mass } of bundles) {
      if (this.model.final[state] > 0)
        gather(endings, `${colouring} ${this.totalKey(total)}`, { colouring, total, mass });
    }
    return [...endings.values()];
  }

  private successorsOf(bundles: readonly Bundle[]): Bundle[] {
    const { firsts, targets, rates, kinds, impulses, exitRates } = this.model;
    const successors = new Map<string, Bundle>();
    const step = (from: Bundle, state: number, chance: number, impulse: number): void => {
      if (chance <= 0) return;
      const colouring = this.colourings.after(from.colouring, this.ranks[state]);
      const [total, each] = [from.total + impulse, from.each * chance];
      const likelihood = this.options.pathWeight === undefined ? 0 : Math.round(Math.log(each) / SAME_REWARD);
      const key = `${state} ${colouring} ${this.totalKey(total)} ${likelihood}`;
      gather(successors, key, { state, colouring, total, mass: from.mass * chance, each });
    };
    for (const bundle of bundles) {
      const { state } = bundle;
      step(bundle, state, 1 - exitRates[state] / this.rate, 0);
      for (let at = firsts[state]; at < firsts[state + 1]; at++) {
        step(bundle, targets[at], rates[at] / this.rate, impulses[kinds[at]]);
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
export const paths: PerformabilityMethod<RewardModel> = (model, plan, options) => {
  const { pathWeight } = options;
  const rate = uniformRate(model);
  const explorer = new Explorer(model, options);
  let threshold = firstOmission(options);
  let explorations: Exploration[] | undefined;
  let isExhausted = pathWeight !== undefined;

  function explore(): Exploration[] | undefined {
    if (rate * latestOf(plan) > LONGEST_PATH) return undefined;
    const jumps = new Poisson(rate * latestOf(plan));
    return explorer.explore(({ mass, each }, n) => {
      if (pathWeight === undefined) return mass * jumps.tail(n - 1) >= threshold;
      return each >= pathWeight * (1 - SAME_REWARD) && jumps.tail(n - 1) >= threshold;
    });
  }

  function evaluate(found: readonly Exploration[], time: number, bound: number): ValuesByStart {
    const jumps = new Poisson(rate * time);
    const chance = (sum: number, { colouring, total, mass }: Ending): number =>
      sum + mass * explorer.colourings.probability(colouring, time, total, bound);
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

  return (time, bound) => {
    explorations ??= explore();
    if (!explorations) {
      throw new OutOfReachError("There are too many paths to explore. Try a larger --path-weight, or --method auto.");
    }
    for (;;) {
      const evaluation = evaluate(explorations, time, bound);
      if (isExhausted || threshold < LEAST_OMISSION || meets(evaluation, options)) return evaluation;
      threshold *= SHRINKING;
      const more = explore();
      isExhausted = !more;
      explorations = more ?? explorations;
    }
  };
};
