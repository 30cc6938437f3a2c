// What JANI's operators take and give, in terms of ours.
import type { Formula, Relation } from "../ir/formula.js";
import type { ValueType } from "../ir/model.js";
import type { BinaryOperator } from "../ir/operators.js";
import type { Place } from "../ir/source.js";
import { binary, cases, literal, not, unary } from "../ir/terms.js";
import { widest } from "../prism/typing.js";

export interface Operator {
  readonly members: readonly string[];
  /** `alike` is two Booleans or two numbers. */
  readonly takes: ValueType | "alike";
  /** Whether a left operand with the same operator is taken apart, so that a long sum is no deep tree. */
  readonly chains?: boolean;
  apply(operands: readonly Formula[], place: Place): Formula;
}

const members = ["left", "right"];

const chain = (operator: BinaryOperator, takes: ValueType, gives?: ValueType): Operator => ({
  members,
  takes,
  chains: true,
  apply: (operands, place) => binary(operator, operands, gives ?? widest(operands), place),
});

const single = (takes: ValueType, apply: (operand: Formula, place: Place) => Formula): Operator => ({
  members: ["exp"],
  takes,
  apply: ([operand], place) => apply(operand, place),
});

const MIRRORED = { "<": ">", "<=": ">=", ">=": "<=", ">": "<" } as const;

const isMeasure = ({ kind }: Formula): boolean => kind === "probability" || kind === "steady" || kind === "reward";

/** A measure against a number is a threshold, which the graph may decide. */
function compare(relation: Relation, [a, b]: readonly Formula[], place: Place): Formula {
  if (isMeasure(a) && b.kind === "literal" && !Number.isNaN(b.value)) {
    return { kind: "threshold", type: "bool", measure: a, relation, bound: b.value, place };
  }
  if (isMeasure(b) && a.kind === "literal" && !Number.isNaN(a.value)) return compare(MIRRORED[relation], [b, a], place);
  return binary(relation.length === 1 ? "less" : "lessOrEqual", relation[0] === "<" ? [a, b] : [b, a], "bool", place);
}

const ordering = (relation: Relation): Operator => ({
  members,
  takes: "double",
  apply: (operands, place) => compare(relation, operands, place),
});

const isNegative = (term: Formula, place: Place): Formula => compare("<", [term, literal("int", 0, place)], place);
const negate = (term: Formula, place: Place): Formula => unary("negate", term, term.type, place);

function sign(term: Formula, place: Place): Formula {
  const values = [-1, 1, 0].map((value) => literal("int", value, place));
  return cases([isNegative(term, place), isNegative(negate(term, place), place)], values, "int", place);
}

function truncate(term: Formula, place: Place): Formula {
  const roundings = [unary("ceil", term, "int", place), unary("floor", term, "int", place)];
  return cases([isNegative(term, place)], roundings, "int", place);
}

export const operators: ReadonlyMap<string, Operator> = new Map<string, Operator>([
  ["∧", chain("and", "bool")],
  ["∨", chain("or", "bool")],
  ["¬", single("bool", not)],
  ["⇒", { members, takes: "bool", apply: ([a, b], place) => binary("or", [not(a), b], "bool", place) }],
  ["=", { members, takes: "alike", apply: (operands, place) => binary("equal", operands, "bool", place) }],
  ["≠", { members, takes: "alike", apply: (operands, place) => binary("notEqual", operands, "bool", place) }],
  ["<", ordering("<")],
  ["≤", ordering("<=")],
  [">", ordering(">")],
  ["≥", ordering(">=")],
  ["+", chain("plus", "double")],
  ["-", chain("minus", "double")],
  ["*", chain("times", "double")],
  ["/", chain("divide", "double", "double")],
  ["%", { ...chain("mod", "double"), chains: false }],
  ["pow", chain("power", "double", "double")],
  ["log", chain("log", "double", "double")],
  ["min", chain("min", "double")],
  ["max", chain("max", "double")],
  ["floor", single("double", (term, place) => unary("floor", term, "int", place))],
  ["ceil", single("double", (term, place) => unary("ceil", term, "int", place))],
  ["abs", single("double", (term, place) => binary("max", [term, negate(term, place)], term.type, place))],
  ["sgn", single("double", sign)],
  ["trc", single("double", truncate)],
]);
