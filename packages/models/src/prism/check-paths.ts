// Checks path formulas and their bounds.
import type { Interval, RewardPath } from "../ir/formula.js";
import type { Model, RewardStructure } from "../ir/model.js";
import { suggest } from "../ir/names.js";
import {
  ALWAYS,
  type Bounds,
  checkLimit,
  equivalence,
  intervalOf,
  REWARD_PATHS,
  rewardPathOf,
  type WrittenPath,
} from "../ir/paths.js";
import { semantics } from "../ir/semantics.js";
import { InputError, type Place } from "../ir/source.js";
import type { Scope } from "./scope.js";
import type { BoundSyntax, ExpressionSyntax, Infix, RewardPathSyntax } from "./syntax.js";

const CONNECTIVES: readonly Infix[] = ["&", "|", "=>", "<=>"];

/** The operands of a temporal operator, a negation or a connective. */
function pathOperandsOf(syntax: ExpressionSyntax): readonly ExpressionSyntax[] {
  if (syntax.kind === "prefix") return syntax.operator === "!" ? [syntax.operand] : [];
  const isConnective = syntax.kind === "chain" && CONNECTIVES.includes(syntax.operators[0]);
  return isConnective || syntax.kind === "temporal" ? syntax.operands : [];
}

const isPath = (syntax: ExpressionSyntax): boolean => syntax.kind === "temporal" || pathOperandsOf(syntax).some(isPath);

export function checkPath(syntax: ExpressionSyntax, scope: Scope, model: Model, what = "a path formula"): WrittenPath {
  const { place } = syntax;
  if (!isPath(syntax)) return { operator: "atom", formula: scope.typed(syntax, "bool", what), place };
  const symbol = syntax.kind === "temporal" ? syntax.operator : syntax.kind === "chain" ? syntax.operators[0] : "!";
  const operands = pathOperandsOf(syntax).map((operand) => checkPath(operand, scope, model, `an operand of ${symbol}`));
  if (syntax.kind !== "temporal") return connect(symbol, operands, place);
  refuseAmbiguity(syntax.operands[operands.length - 1], place.end);
  const { operator, bounds } = syntax;
  if (bounds.length === 0) return { operator, operands, place };
  if (operator === "X" && semantics[model.type].isDiscrete) {
    throw new InputError("X takes one step, so it cannot have a bound", place);
  }
  return { operator, operands, bounds: checkBounds(bounds, scope, model), place };
}

function connect(symbol: string, operands: readonly WrittenPath[], place: Place): WrittenPath {
  if (symbol === "=>") return connect("|", [connect("!", [operands[0]], place), operands[1]], place);
  if (symbol === "<=>") return equivalence(operands, place);
  return { operator: symbol === "&" ? "and" : symbol === "|" ? "or" : "not", operands, place };
}

/** `F a & F b` would be `F (a & F b)`, which is seldom meant. Without a closing bracket, both end at the same place. */
function refuseAmbiguity(operand: ExpressionSyntax, end: number): void {
  if (operand.kind === "prefix") refuseAmbiguity(operand.operand, end);
  if (operand.kind !== "chain") return;
  let last = operand.operands[operand.operators.length];
  while (last.kind === "prefix" || last.kind === "chain") {
    last = last.kind === "prefix" ? last.operand : last.operands[last.operators.length];
  }
  if (last.kind !== "temporal" || last.place.end !== end) return;
  throw new InputError("brackets must say what is meant here, as in (F a) & (F b) or F (a & (F b))", last.place);
}

export function checkRewardPath(syntax: ExpressionSyntax | RewardPathSyntax, scope: Scope, model: Model): RewardPath {
  if ("place" in syntax) {
    if (isPath(syntax)) return rewardPathOf(checkPath(syntax, scope, model));
    throw new InputError(REWARD_PATHS, syntax.place);
  }
  if (!("time" in syntax)) return syntax;
  const time = limitOf(syntax.time, scope, semantics[model.type].isDiscrete);
  if (time === Infinity) throw new InputError("this time must be finite", syntax.time.place);
  return { kind: syntax.kind, time };
}

export function checkStructure(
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

function checkBounds(bounds: readonly BoundSyntax[], scope: Scope, model: Model): Bounds {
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

function checkInterval({ lower, upper, strict = false, place }: BoundSyntax, scope: Scope, inSteps: boolean): Interval {
  const [from, to] = [lower, upper].map((limit) => limit && { value: limitOf(limit, scope, inSteps), strict });
  return intervalOf(from, to, inSteps, place);
}

const limitOf = (syntax: ExpressionSyntax, scope: Scope, inSteps: boolean): number =>
  checkLimit(scope.constant(syntax, "double", "a bound"), inSteps, syntax.place);
