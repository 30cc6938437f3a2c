// From JANI's properties to formulas. A chain leaves nothing to choose, so `min` and `max` in an operator mean the same.
import type { Formula, RewardBound, RewardPath } from "../ir/formula.js";
import type { Expression, RewardStructure } from "../ir/model.js";
import { ALWAYS, type Bounds, checkLimit, intervalOf, pathOf, type WrittenPath } from "../ir/paths.js";
import { semantics } from "../ir/semantics.js";
import { InputError } from "../ir/source.js";
import { not } from "../ir/terms.js";
import { typeFilter } from "../prism/check-queries.js";
import type { Names } from "../prism/syntax.js";
import { ExpressionReader, type Operation } from "./expressions.js";
import { isObject, type JsonPlace, partsOf } from "./json.js";
import { type Declarations, type Network, structureOf } from "./network.js";
import { type Shape, validated } from "./schema.js";

type Accumulation = NonNullable<Shape<"longRun">["accumulate"]>;
type PathShape = Shape<"unaryPath"> | Shape<"binaryPath">;
type IntervalShape = NonNullable<PathShape["time-bounds"]>;

const UNARY = ["X", "F", "G"] as const;
const BINARY = ["U", "W", "R"] as const;
const CONNECTIVES = ["¬", "∧", "∨", "⇒"];

export class PropertyReader {
  private readonly reader: ExpressionReader;
  /** In its terms the transient variables are still open. */
  private readonly rewardReader: ExpressionReader;
  private readonly isDiscrete: boolean;

  constructor(
    private readonly network: Network,
    { document, place }: Pick<Declarations, "document" | "place">,
    scope: Names,
  ) {
    const { terms, variables, model } = network;
    const transients = new Map(variables.transients.map(({ name, term }) => [name, term]));
    const query = this.query.bind(this);
    this.reader = new ExpressionReader({ scope, terms, query }).withFunctions(document.functions, place);
    this.rewardReader = new ExpressionReader({ scope, terms }, transients).withFunctions(document.functions, place);
    this.isDiscrete = semantics[model.type].isDiscrete;
  }

  property(json: unknown, place: JsonPlace): Formula {
    return isObject(json) && json.op === "filter" ? this.filter(json, place, true) : this.reader.formula(json, place);
  }

  private query(json: Operation, place: JsonPlace): Formula | undefined {
    const { op } = json;
    switch (op) {
      case "initial":
      case "deadlock":
        return { kind: "builtInLabel", type: "bool", name: op === "initial" ? "init" : op, place };
      case "filter":
        return this.filter(json, place, false);
      case "Pmin":
      case "Pmax":
      case "∃":
      case "∀": {
        const path = pathOf(this.path(validated("quantifier", json, place).exp, place.at("exp")), op === "∀");
        if (op[0] === "P") return { kind: "probability", type: "double", path, place };
        const exists: Formula = { kind: "exists", type: "bool", path, place };
        return op === "∃" ? exists : not(exists);
      }
      case "Smin":
      case "Smax":
        return this.longRun(validated("longRun", json, place), place);
      case "Emin":
      case "Emax":
        return this.expectation(validated("expectation", json, place), place);
      default:
        return undefined;
    }
  }

  private filter(json: Operation, place: JsonPlace, isWhole: boolean): Formula {
    const { fun, values, states: condition } = validated("filter", json, place);
    const operand = this.reader.formula(values, place.at("values"));
    const states = this.reader.typed(condition, place.at("states"), "bool", "the states of a filter");
    const forValues = operand.type === "bool" ? "forall" : isWhole ? "range" : "state";
    const operator = fun === "values" ? forValues : fun === "∀" ? "forall" : fun === "∃" ? "exists" : fun;
    const filter = typeFilter(operator, operand, states, place);
    // Without a filter a property speaks of the initial states, and can be answered without all the others.
    if (!isWhole || states.kind !== "builtInLabel" || states.name !== "init") return filter;
    const isSingle = !this.network.model.initialStates;
    return fun === "values" || (isSingle && !/^(count|arg)/.test(fun)) ? operand : filter;
  }

  private longRun({ exp, accumulate }: Shape<"longRun">, place: JsonPlace): Formula {
    const states = this.reader.formula(exp, place.at("exp"));
    if (states.type === "bool") return { kind: "steady", type: "double", states, place };
    const structure = this.structure(exp, accumulate ?? ["steps", this.isDiscrete ? "exit" : "time"], place);
    return { kind: "reward", type: "double", structure, path: { kind: "longRun" }, place };
  }

  private expectation(json: Shape<"expectation">, place: JsonPlace): Formula {
    const { exp, accumulate = [] } = json;
    const instant = this.isDiscrete ? "step-instant" : "time-instant";
    const ends = (["reach", "step-instant", "time-instant", "reward-instants"] as const).filter((end) => end in json);
    const [end, second] = ends;
    if (second) throw new InputError(`'${end}' together with '${second}' is not supported`, place.at(second));
    if (end && end !== "reach" && end !== instant) this.refuse(end, place);
    if (accumulate.length === 0 && end !== instant) {
      throw new InputError(`an expectation without 'accumulate' is only supported with '${instant}'`, place);
    }
    let path: RewardPath = { kind: "total" };
    if (end === "reach") path = { kind: end, goal: this.reader.typed(json.reach, place.at(end), "bool", "a goal") };
    if (end === instant) {
      const time = this.limit(json[instant], place.at(instant), this.isDiscrete);
      if (time === Infinity) throw new InputError("this time must be finite", place.at(instant));
      path = { kind: accumulate.length > 0 ? "accumulated" : "instantaneous", time };
    }
    const structure = this.structure(
      exp,
      accumulate.length > 0 ? accumulate : [this.isDiscrete ? "exit" : "time"],
      place,
    );
    return { kind: "reward", type: "double", structure, path, place };
  }

  /** A state reward is earned per time unit in a `ctmc`, and on leaving in a `dtmc`. */
  private structure(exp: unknown, accumulate: Accumulation, place: JsonPlace): RewardStructure {
    const { network, isDiscrete } = this;
    const term = this.rewardReader.expression(exp, place.at("exp"), "double", "a reward");
    const [inState, onSteps] = [network.inState(term), network.onSteps(term)];
    const values: [string | undefined, Expression][] = accumulate.includes("steps") ? [...onSteps] : [];
    if (accumulate.includes(isDiscrete ? "exit" : "time")) values.push([undefined, inState]);
    if (accumulate.includes("exit") && !isDiscrete) for (const [action] of onSteps) values.push([action, inState]);
    return structureOf(undefined, values, place);
  }

  private path(json: unknown, place: JsonPlace): WrittenPath {
    if (!isPath(json))
      return { operator: "atom", formula: this.reader.typed(json, place, "bool", "a condition"), place };
    const operator = temporalOperator(json);
    const isUnary = json.op === "¬" || UNARY.some((unary) => unary === operator);
    const shape = operator && validated(isUnary ? "unaryPath" : "binaryPath", json, place);
    const operands = this.reader.nested(place, () =>
      (isUnary ? ["exp"] : ["left", "right"]).map((member) => this.path(json[member], place.at(member))),
    );
    if (operator && shape) return { operator, operands, bounds: this.bounds(shape, place), place };
    if (json.op === "⇒") operands[0] = { operator: "not", operands: [operands[0]], place };
    return { operator: isUnary ? "not" : json.op === "∧" ? "and" : "or", operands, place };
  }

  private bounds(json: PathShape, place: JsonPlace): Bounds | undefined {
    const { isDiscrete } = this;
    if (isDiscrete && json["time-bounds"]) this.refuse("time-bounds", place);
    const rewards = (json["reward-bounds"] ?? []).map(({ exp, accumulate, bounds }, index) => {
      const at = place.at("reward-bounds", index);
      return this.rewardBound(this.structure(exp, accumulate, at), bounds, at.at("bounds"));
    });
    const steps = json["step-bounds"];
    if (steps && !isDiscrete)
      rewards.push(this.rewardBound(this.structure(1, ["steps"], place), steps, place.at("step-bounds")));
    if (rewards.length > 1) throw new InputError("an operator takes one bound on time and one on a reward", place);
    const member = isDiscrete ? "step-bounds" : "time-bounds";
    const time = json[member] && this.interval(json[member], place.at(member), isDiscrete);
    if (time && isDiscrete && json.op === "X")
      throw new InputError("X takes one step, so it cannot have a bound", place);
    return time || rewards.length > 0 ? { time: time ?? ALWAYS, reward: rewards[0] } : undefined;
  }

  private rewardBound(structure: RewardStructure, bounds: IntervalShape, place: JsonPlace): RewardBound {
    if (bounds.lower !== undefined) throw new InputError("this can only be bounded from above", place.at("lower"));
    return { structure, allowed: this.interval(bounds, place, false) };
  }

  private interval(bounds: IntervalShape, place: JsonPlace, inSteps: boolean) {
    const [lower, upper] = (["lower", "upper"] as const).map((end) => {
      if (bounds[end] === undefined) return undefined;
      return { value: this.limit(bounds[end], place.at(end), inSteps), strict: bounds[`${end}-exclusive`] ?? false };
    });
    return intervalOf(lower, upper, inSteps, place);
  }

  private limit(json: unknown, place: JsonPlace, inSteps: boolean): number {
    return checkLimit(this.reader.constant(json, place, "double", "a bound"), inSteps, place);
  }

  private refuse(member: string, place: JsonPlace): never {
    throw new InputError(
      `'${member}' is not supported for ${semantics[this.network.model.type].title}`,
      place.at(member),
    );
  }
}

const temporalOperator = ({ op }: Operation) => [...UNARY, ...BINARY].find((operator) => operator === op);

/** Whether connectives lead to a temporal operator. */
function isPath(json: unknown): json is Operation {
  const isConnective = (part: object): boolean => isObject(part) && CONNECTIVES.some((op) => op === part.op);
  return partsOf(json, isConnective).filter(isObject).some(temporalOperator);
}
