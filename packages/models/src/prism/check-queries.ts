// Checks the operators that only properties have, and brings path formulas into one form.
import {
  type FilterOperator,
  type Formula,
  filterOperators,
  type Interval,
  type Path,
  type RewardPath,
} from "../ir/formula.js";
import type { Model, RewardStructure, ValueType } from "../ir/model.js";
import { suggest } from "../ir/names.js";
import { semantics } from "../ir/semantics.js";
import { InputError, type Place } from "../ir/source.js";
import { binary, literal, not } from "../ir/terms.js";
import type { Scope } from "./scope.js";
import type { BoundSyntax, ExpressionSyntax, MeasureSyntax, QuerySyntax, RewardPathSyntax } from "./syntax.js";
import { expectType } from "./typing.js";

const ALWAYS: Interval = { from: 0, to: Infinity };

const noLtl =
  "LTL formulas are not supported: one temporal operator must stand directly inside P [ ], E [ ] or A [ ], " +
  "and a further one inside an operator of its own";

export function checkQuery(syntax: QuerySyntax, scope: Scope, model: Model): Formula {
  const { place } = syntax;
  switch (syntax.kind) {
    case "temporal":
      throw new InputError(noLtl, place);
    case "measure":
      return checkMeasure(syntax, scope, model);
    case "quantifier": {
      const path = checkPath(syntax.body, scope, model);
      if (syntax.operator === "E") return { kind: "exists", type: "bool", path, place };
      return not({ kind: "exists", type: "bool", path: { ...path, negated: !path.negated }, place });
    }
    case "filter": {
      const { text, place: namePlace } = syntax.operator;
      const name = text === "+" ? "sum" : text === "&" ? "forall" : text === "|" ? "exists" : text;
      const operator = filterOperators.find((known) => known === name);
      if (!operator) throw new InputError(`unknown filter '${text}'${suggest(text, filterOperators)}`, namePlace);
      return checkFilter(operator, scope.formula(syntax.operand), syntax.states, scope, place);
    }
  }
}

/** What a filter takes, unless it takes anything, and what it gives, unless that is what it took. */
const filterTypes: Partial<Record<FilterOperator, readonly [ValueType, ValueType?]>> = {
  min: ["double"],
  max: ["double"],
  sum: ["double"],
  range: ["double"],
  avg: ["double", "double"],
  argmin: ["double", "bool"],
  argmax: ["double", "bool"],
  count: ["bool", "int"],
  forall: ["bool"],
  exists: ["bool"],
};

function checkFilter(
  operator: FilterOperator,
  operand: Formula,
  states: ExpressionSyntax | null,
  scope: Scope,
  place: Place,
): Formula {
  const [takes, type = operand.type] = filterTypes[operator] ?? [operand.type];
  expectType(operand, takes, `the operand of the filter ${operator}`);
  const checked = states ? scope.typed(states, "bool", "the states of a filter") : literal("bool", 1, place);
  return { kind: "filter", type, operator, operand, states: checked, place };
}

function checkMeasure(syntax: MeasureSyntax, scope: Scope, model: Model): Formula {
  const { threshold, filter, place } = syntax;
  let formula = checkQuantity(syntax, scope, model);
  if (threshold) {
    const bound = scope.constant(threshold.bound, "double", "a threshold");
    if (formula.kind !== "reward" && (bound < 0 || bound > 1)) {
      throw new InputError(
        `the threshold on a probability must lie in [0, 1], but it is ${bound}`,
        threshold.bound.place,
      );
    }
    formula = { kind: "threshold", type: "bool", measure: formula, relation: threshold.relation, bound, place };
  }
  if (!filter) return formula;
  const extremes = new Set(filter.extremes);
  const operator = threshold ? "forall" : extremes.size === 2 ? "range" : (filter.extremes[0] ?? "state");
  return checkFilter(operator, formula, filter.states, scope, place);
}

function checkQuantity(syntax: MeasureSyntax, scope: Scope, model: Model): Formula {
  const head = { type: "double", place: syntax.place } as const;
  switch (syntax.operator) {
    case "P":
      return { ...head, kind: "probability", path: checkPath(syntax.body, scope, model) };
    case "S":
      return { ...head, kind: "steady", states: scope.typed(syntax.body, "bool", "the operand of S") };
    case "R": {
      const structure = checkStructure(syntax.structure, scope, model, syntax.place);
      return { ...head, kind: "reward", structure, path: checkRewardPath(syntax.body, scope, model) };
    }
    case "T":
      if (!isEventually(syntax.body)) throw new InputError("T takes F without a bound", syntax.body.place);
      return {
        ...head,
        kind: "reward",
        structure: elapsedTime(syntax.place),
        path: checkRewardPath(syntax.body, scope, model),
      };
  }
}

function elapsedTime(place: Place): RewardStructure {
  const item = { action: undefined, guard: literal("bool", 1, place), value: literal("double", 1, place), place };
  return { name: undefined, items: [item], place };
}

const isEventually = (syntax: ExpressionSyntax): syntax is ExpressionSyntax & { kind: "temporal" } =>
  syntax.kind === "temporal" && syntax.operator === "F" && syntax.bounds.length === 0;

function checkStructure(
  syntax: ExpressionSyntax | null,
  scope: Scope,
  { rewards }: Model,
  place: Place,
): RewardStructure {
  if (rewards.length === 0) throw new InputError("the model has no reward structure", place);
  if (!syntax) return rewards[0];
  if (syntax.kind === "label") {
    const structure = rewards.find(({ name }) => name === syntax.text);
    if (structure) return structure;
    const known = rewards.flatMap(({ name }) => name ?? []);
    throw new InputError(`unknown reward structure "${syntax.text}"${suggest(syntax.text, known, '"')}`, syntax.place);
  }
  const number = scope.constant(syntax, "int", "the number of a reward structure");
  if (number >= 1 && number <= rewards.length) return rewards[number - 1];
  throw new InputError(`the reward structures are numbered from 1 to ${rewards.length}`, syntax.place);
}

function checkRewardPath(syntax: ExpressionSyntax | RewardPathSyntax, scope: Scope, model: Model): RewardPath {
  if ("place" in syntax) {
    if (!isEventually(syntax)) {
      throw new InputError(
        "R takes F without a bound, C<=t, C, I=t or S; LTL formulas are not supported",
        syntax.place,
      );
    }
    return { kind: "reach", goal: scope.typed(syntax.operands[0], "bool", "the operand of F") };
  }
  if (!("time" in syntax)) return syntax;
  const time = checkLimit(syntax.time, scope, semantics[model.type].isDiscrete);
  if (time === Infinity) throw new InputError("this time must be finite", syntax.time.place);
  return { kind: syntax.kind, time };
}

function checkPath(body: ExpressionSyntax, scope: Scope, model: Model): Path {
  let syntax = body;
  let negated = false;
  for (; syntax.kind === "prefix" && syntax.operator === "!"; syntax = syntax.operand) negated = !negated;
  if (syntax.kind !== "temporal") {
    // A condition holds on a path if it holds in the first state.
    const goal = scope.typed(body, "bool", "a path formula");
    return {
      kind: "until",
      negated: false,
      hold: literal("bool", 0, body.place),
      goal,
      time: ALWAYS,
      reward: undefined,
    };
  }
  const { operator, place } = syntax;
  const [a, b] = syntax.operands.map((operand) => scope.typed(operand, "bool", `an operand of ${operator}`));
  const { time, reward } = checkBounds(syntax.bounds, scope, model);
  if (operator === "X") {
    if (reward) throw new InputError("X cannot have a bound on a reward", place);
    if (syntax.bounds.length > 0 && semantics[model.type].isDiscrete)
      throw new InputError("X takes one step, so it cannot have a bound", place);
    return { kind: "next", negated, goal: a, time };
  }
  const always = literal("bool", 1, place);
  const until = (hold: Formula, goal: Formula, flip: boolean): Path => {
    return { kind: "until", negated: negated !== flip, hold, goal, time, reward };
  };
  switch (operator) {
    case "F":
      return until(always, a, false);
    case "G":
      return until(always, not(a), true);
    case "U":
      return until(a, b, false);
    case "W":
      return until(not(b), binary("and", [not(a), not(b)], "bool", place), true);
    case "R":
      return until(not(a), not(b), true);
  }
}

function checkBounds(
  bounds: readonly BoundSyntax[],
  scope: Scope,
  model: Model,
): Pick<Path & { kind: "until" }, "time" | "reward"> {
  const [onTime, secondOnTime] = bounds.filter(({ reward }) => !reward);
  const [onReward, secondOnReward] = bounds.filter(({ reward }) => reward);
  const extra = secondOnTime ?? secondOnReward;
  if (extra) throw new InputError("an operator takes one bound on time and one on a reward", extra.place);
  const time = onTime ? checkInterval(onTime, scope, semantics[model.type].isDiscrete) : ALWAYS;
  if (!onReward?.reward) return { time, reward: undefined };
  if (onReward.lower) throw new InputError("a reward can only be bounded from above, with <=", onReward.place);
  const structure = checkStructure(onReward.reward.structure, scope, model, onReward.place);
  return { time, reward: { structure, allowed: checkInterval(onReward, scope, false) } };
}

function checkInterval({ lower, upper, strict, place }: BoundSyntax, scope: Scope, inSteps: boolean): Interval {
  const from = lower ? checkLimit(lower, scope, inSteps) : 0;
  const to = upper ? checkLimit(upper, scope, inSteps) : Infinity;
  if (from > to) throw new InputError(`the interval [${from}, ${to}] is empty: its lower bound is the greater`, place);
  if ((strict && to === 0) || from === Infinity) throw new InputError("nothing lies within this bound", place);
  if (!inSteps) return { from, to, strict };
  return { from: strict && lower ? from + 1 : from, to: strict && upper ? to - 1 : to, strict: false };
}

function checkLimit(syntax: ExpressionSyntax, scope: Scope, inSteps: boolean): number {
  const limit = scope.constant(syntax, "double", "a bound");
  if (limit < 0) throw new InputError(`a bound must not be negative, but this is ${limit}`, syntax.place);
  if (inSteps && !Number.isSafeInteger(limit)) {
    throw new InputError(`a number of steps must be a whole number below 2^53, but this is ${limit}`, syntax.place);
  }
  return limit;
}
