// A `dtmc` together with a counter of the reward that it has earned. The counter's bits come last, so every function
// of the chain's state is one of the product's too, and a block of the matrix is a diagonal for each transition.
import { type Diagram, sourceLevel, sourceLevels, targetLevel, ZERO } from "@sojourn/bdd";
import type { Expression, RewardStructure } from "../ir/model.js";
import { remember } from "../ir/remember.js";
import { DerivedSpace } from "./derived-space.js";
import { Domain } from "./domain.js";
import { levelSets, sumOf } from "./folds.js";
import { between, type Linear, linearCode, scaled, sum } from "./linear.js";
import type { Rewards, StateSpace } from "./state-space.js";

/** The transitions that earn the same in one step, by their source state and by firing. */
export interface EarningSteps {
  readonly reward: number;
  readonly probabilities: Diagram;
}

/** Sums of the same probabilities in another order differ by less than this share. */
const SUM_ROUNDING = 64 * Number.EPSILON;

const remainder = (all: number, part: number): number => (all - part > SUM_ROUNDING * all ? all - part : 0);

/** The matrix, with a transition from each deadlock to itself. */
export function endlessRates({ manager, rates, deadlocks, bits }: StateSpace): Diagram {
  return manager.plus(rates, manager.and(deadlocks, manager.identity(bits)));
}

/** The steps out of `from`, by ascending reward. */
export function stepsByReward(
  space: StateSpace,
  { state, impulses }: { state: Diagram; impulses: ReturnType<Rewards["impulses"]> },
  from: Diagram,
): EarningSteps[] {
  const { manager } = space;
  const rewarded = impulses.map(({ rates }) => rates);
  const free = { reward: 0, rates: manager.apply(remainder, endlessRates(space), sumOf(manager, rewarded)) };
  const groups = new Map<number, Diagram[]>();
  for (const [earned, sources] of levelSets(manager, state, from)) {
    for (const { reward, rates } of [free, ...impulses]) {
      const part = manager.times(sources, rates);
      if (part !== ZERO) remember(groups, earned + reward, () => []).push(part);
    }
  }
  return [...groups]
    .sort(([a], [b]) => a - b)
    .map(([reward, parts]) => ({ reward, probabilities: sumOf(manager, parts) }));
}

/** The greatest common divisor of the differences between whole numbers, or 1. */
export const spacingOf = (numbers: readonly number[]): number => Domain.of(Float64Array.from(numbers)).step;

/** Once the count exceeds `limit`, or where no step is given, the product has a deadlock. */
export class CountingSpace extends DerivedSpace implements StateSpace {
  readonly bits: number;
  readonly layout: StateSpace["layout"];
  /** Every count with every state of the chain. All are initial too. */
  readonly reachable: Diagram;
  readonly initial: Diagram;
  readonly deadlocks: Diagram;
  readonly rates: Diagram;
  readonly branches = [];
  private readonly count: Linear;

  /** The rewards of the steps are whole and not negative. */
  constructor(
    private readonly chain: StateSpace,
    steps: readonly EarningSteps[],
    limit: number,
  ) {
    super(chain);
    const { manager } = chain;
    const beyond = limit + 1;
    const field = { firstBit: chain.bits, bits: beyond.toString(2).length };
    this.layout = chain.layout;
    this.bits = chain.bits + field.bits;
    this.count = linearCode(field, sourceLevel);
    this.reachable = this.withCounts(chain.reachable, 0, beyond);
    this.initial = this.reachable;

    const next = linearCode(field, targetLevel);
    const [gain, exceeds] = [sum([next, scaled(this.count, -1)]), between(manager, next, beyond, beyond)];
    const parts = steps.map(({ reward, probabilities }) => {
      const within = this.withCounts(between(manager, gain, reward, reward), 0, limit - reward);
      return manager.times(probabilities, manager.or(within, this.withCounts(exceeds, beyond - reward, limit)));
    });
    this.rates = sumOf(manager, parts);
    this.deadlocks = manager.without(this.reachable, manager.rowSums(this.rates, this.bits));
  }

  /** A function of the chain's state, kept where the count is from `low` to `high`. */
  withCounts(values: Diagram, low: number, high: number): Diagram {
    return low > high ? ZERO : this.manager.times(values, between(this.manager, this.count, low, high));
  }

  /** The values at the count 0, as a function of the chain's state. */
  atStart(values: Diagram): Diagram {
    return this.count.terms.reduce((rest, { level }) => this.manager.restrict(rest, level, 0), values);
  }

  ratesOf(action: string): Diagram {
    throw new RangeError(`the action [${action}] belongs to the chain, not to its product with a counter`);
  }

  evaluate(expression: Expression, within = this.reachable): Diagram {
    return this.manager.times(within, this.chain.evaluate(expression, this.project(within)));
  }

  rewards(structure: RewardStructure): Rewards {
    throw new RangeError(`the structure "${structure.name}" belongs to the chain, not to its product with a counter`);
  }

  decode(bits: readonly number[]): readonly number[] {
    return this.chain.decode(bits.slice(0, this.chain.bits));
  }

  describe(states: Diagram): string {
    return this.chain.describe(this.project(states));
  }

  private project(states: Diagram): Diagram {
    return this.manager.exists(states, sourceLevels(this.bits).slice(this.chain.bits));
  }
}
