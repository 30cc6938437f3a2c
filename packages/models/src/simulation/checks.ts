// The faults that a run can meet. Code only calls `fail` with a number; the words are found here, afterwards.
import { faultOfSum, probabilitiesOf, SUM_TOLERANCE, sumsToOne } from "../ir/choices.js";
import { valueIn } from "../ir/compiler.js";
import { sum } from "../ir/expressions.js";
import { faultOfRate, isRate, UNDEFINED, Valuation } from "../ir/faults.js";
import type { Assignment, Command, Expression, Model, RewardStructure } from "../ir/model.js";
import { semantics } from "../ir/semantics.js";
import type { Place } from "../ir/source.js";
import { type Dependencies, numeral } from "./code.js";
import type { Transition } from "./transitions.js";

/** A statement that has to be run again whenever one of its inputs may have changed. */
export interface Rule {
  readonly inputs: readonly Expression[];
  code(...inputs: string[]): string;
}

type State = readonly number[];

export class Checks {
  private readonly sites: ((state: State, valuation: Valuation) => never)[] = [];

  constructor(
    private readonly model: Model,
    private readonly dependencies: Dependencies,
  ) {}

  /** Throws the fault for which the code has called `fail`. */
  readonly fail = (site: number, state: State): never =>
    this.sites[site](state, new Valuation(this.model.variables, state));

  /** A statement that reports a fault. */
  failure(place: Place, cause: (state: State) => string): string {
    return this.site((state, valuation) => {
      throw valuation.fault(cause(state), place);
    });
  }

  site(raise: (state: State, valuation: Valuation) => never): string {
    return `fail(${this.sites.push(raise) - 1});`;
  }

  /** `where` is the condition under which the value is needed. */
  isDefined(what: string, expression: Expression, where?: Expression): Rule[] {
    if (this.dependencies.isDefined(expression)) return [];
    const failure = this.failure(expression.place, () => `${what} ${UNDEFINED}`);
    const inputs = where ? [expression, where] : [expression];
    return [{ inputs, code: (value, needed = "1") => `if (${value} !== ${value} && ${needed} !== 0) ${failure}` }];
  }

  isFinite({ place }: RewardStructure, amount: Expression): Rule[] {
    if (this.dependencies.isDefined(amount)) return [];
    const cause = (state: State) => `this reward ${Number.isNaN(valueIn(amount, state)) ? UNDEFINED : "is infinite"}`;
    const failure = this.failure(place, cause);
    return [{ inputs: [amount], code: (value) => `if (!Number.isFinite(${value})) ${failure}` }];
  }

  /** A statement about the new value of a variable. */
  inRange({ variable, value, place }: Assignment, code: string): string {
    const declared = this.model.variables[variable];
    const { name, low, high } = declared;
    const [least, most] = [Math.max(low, Number.MIN_SAFE_INTEGER), Math.min(high, Number.MAX_SAFE_INTEGER)];
    const failure = this.site((state, valuation) => {
      const found = valueIn(value, state);
      if (Number.isNaN(found)) throw valuation.fault(`the new value of ${name} ${UNDEFINED}`, place);
      if (found < low || found > high) valuation.leaveRange(declared, found, place, "error");
      throw valuation.fault(`this update sets ${name} to ${found}, which is too large`, place);
    });
    return `if (!(${code} >= ${numeral(least)} && ${code} <= ${numeral(most)})) ${failure}`;
  }

  /** For guards, rates, priorities and sums of probabilities. */
  ofTransitions(transitions: readonly Transition[]): Rule[] {
    const { branchValue, isDiscrete } = semantics[this.model.type];
    const alternatives = transitions.flatMap(({ parties }) => parties.flat());
    const commands = [...new Set(alternatives.flatMap(({ branches }) => branches.map(({ command }) => command)))];
    const ofRate = (rate: Expression, enabled: Expression): Rule[] => {
      if (rate.kind === "literal" && isRate(rate.value)) return [];
      const failure = this.failure(rate.place, (state) => `this ${branchValue} ${faultOfRate(valueIn(rate, state))}`);
      const code = (value: string, holds: string) =>
        `if (!(${value} >= 0 && ${value} < Infinity) && ${holds} !== 0) ${failure}`;
      return [{ inputs: [rate, enabled], code }];
    };
    return [
      ...commands.flatMap(({ guard }) => this.isDefined("this guard", guard)),
      ...alternatives.flatMap(({ branches, enabled }) =>
        branches.flatMap(({ update }) => ofRate(update.rate, enabled)),
      ),
      ...commands.flatMap(({ priority, guard }) => (priority ? this.isDefined("this priority", priority, guard) : [])),
      ...commands.flatMap((command) => (isDiscrete || command.probabilities ? this.ofSum(command) : [])),
    ];
  }

  private ofSum(command: Command): Rule[] {
    const { guard, place } = command;
    const total = sum(probabilitiesOf(command));
    if (total.kind === "literal" && sumsToOne(total.value)) return [];
    const failure = this.failure(place, (state) => faultOfSum(valueIn(total, state)));
    const code = (value: string, holds: string) =>
      `if (!(Math.abs(${value} - 1) <= ${SUM_TOLERANCE}) && ${holds} !== 0) ${failure}`;
    return [{ inputs: [total, guard], code }];
  }
}
