// A model as the simulator sees it: conditions and rewards are numbers, and programs are compiled for some of them.
import {
  type BuildOptions,
  compileProgram,
  disjunction,
  distanceTo,
  type Expression,
  isState,
  levelsOf,
  type Model,
  negation,
  type RewardStructure,
  remember,
  TermTable,
} from "@sojourn/models";
import { type Levels, Process, type Start, type System, tuning } from "@sojourn/solvers";
import { inapplicable, startOf } from "./scope.js";

/** States with their weights. */
export type Starts = readonly { readonly values: readonly number[]; readonly probability: number }[];

function initialStateOf(model: Model): readonly number[] {
  const start = startOf(model);
  return typeof start === "string" ? inapplicable(start) : start;
}

/** Numbers things, and gives equal ones the same number. */
class Register<Item> {
  readonly items: Item[] = [];
  private readonly numbers = new Map<string, number>();

  numberOf(item: Item, key: string): number {
    return remember(this.numbers, key, () => this.items.push(item) - 1);
  }

  /** Has holes in place of the others. */
  only(numbers: readonly number[]): (Item | undefined)[] {
    return Array.from({ length: (numbers.at(-1) ?? -1) + 1 }, (_, at) =>
      numbers.includes(at) ? this.items[at] : undefined,
    );
  }
}

export class ModelSystem implements System {
  readonly starts: Start[];
  private readonly terms = new TermTable();
  private readonly conditions = new Register<Expression>();
  private readonly rewards = new Register<RewardStructure>();
  private readonly programs = new Map<string, ReturnType<typeof compileProgram>>();
  private readonly initialValues = new Map<number, number[]>();

  constructor(
    readonly model: Model,
    private readonly outOfRange: BuildOptions["outOfRange"],
    starts: Starts = [{ values: initialStateOf(model), probability: 1 }],
  ) {
    const total = starts.reduce((sum, { probability }) => sum + probability, 0);
    let sum = 0;
    this.starts = starts.map(({ values, probability }) => {
      sum += probability;
      return { values, upTo: sum / total };
    });
  }

  condition(expression: Expression): number {
    return this.conditions.numberOf(expression, this.terms.keyOf(expression));
  }

  reward(structure: RewardStructure): number {
    const key = structure.items.map(({ action, guard, value }) => [
      action,
      this.terms.keyOf(guard),
      this.terms.keyOf(value),
    ]);
    return this.rewards.numberOf(structure, JSON.stringify(key));
  }

  compile(conditions: readonly number[], rewards: readonly number[]): ReturnType<typeof compileProgram> {
    const [watched, earning] = [conditions, rewards].map((numbers) => [...new Set(numbers)].sort((a, b) => a - b));
    return remember(this.programs, `${watched} ${earning}`, () => {
      const observed = { watched: this.conditions.only(watched), rewards: this.rewards.only(earning) };
      return compileProgram(this.model, observed, this.outOfRange);
    });
  }

  /** Of runs that end in the goal, if they have one start. */
  cycleOf(goal: Expression): { away: number; end: number } | undefined {
    if (this.starts.length > 1 || this.initially(goal)[0] === 1) return undefined;
    const home = isState(this.model, this.starts[0].values);
    return { away: this.condition(negation(home)), end: this.condition(disjunction([home, goal])) };
  }

  /** Its value in each start. */
  initially(expression: Expression): number[] {
    if (expression.kind === "literal") return [expression.value];
    const number = this.condition(expression);
    return remember(this.initialValues, number, () => {
      const process = new Process(this.compile([number], []));
      const valueIn = (start: Start): number => {
        process.start([start]);
        return process.compiled.watched[number];
      };
      return this.starts.map(valueIn);
    });
  }

  /** From the goal's own text; and also from the guards of the commands that lead to it, and of those before them. */
  levelsOf(condition: number, ways: "nearest" | "any"): Levels[] {
    const goal = this.conditions.items[condition];
    return tuning.simulation.rare.depths.map((depth) => {
      const distance = distanceTo(this.model, goal, { ways: ways === "nearest" ? "min" : "plus", depth });
      const farthest = this.initially(distance).reduce((a, b) => Math.max(a, b));
      const { level, top } = levelsOf(distance, goal, farthest, tuning.simulation.rare.mostLevels);
      return { level: this.condition(level), top };
    });
  }
}
