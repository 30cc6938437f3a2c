// Which types each operator and function takes and gives.
import type { Formula } from "../ir/formula.js";
import type { ValueType } from "../ir/model.js";
import { suggest } from "../ir/names.js";
import type { BinaryOperator, UnaryOperator } from "../ir/operators.js";
import { InputError, type Place } from "../ir/source.js";
import { binary, cases, not, unary } from "../ir/terms.js";
import type { Infix, Name } from "./syntax.js";

/** `double` admits an `int` too. */
export function expectType<Term extends Formula>(term: Term, type: ValueType, what: string, place = term.place): Term {
  if (term.type === type || (type === "double" && term.type === "int")) return term;
  const wanted = { bool: "a Boolean", int: "an int", double: "a number" }[type];
  const found = { bool: "a Boolean", int: "an int", double: "a double" }[term.type];
  const hint = type === "int" && term.type === "double" ? "; floor, ceil and round give an int, and / never does" : "";
  throw new InputError(`${what} must be ${wanted}, but this is ${found}${hint}`, place);
}

export const widest = (terms: readonly Formula[]): ValueType =>
  terms.some(({ type }) => type === "double") ? "double" : terms[0].type;

/** `alike` is two Booleans or two numbers; `widest` is `int` if all operands are. */
interface Signature {
  readonly operator: BinaryOperator;
  readonly takes: ValueType | "alike";
  readonly gives: ValueType | "widest";
}

const arithmetic = (operator: BinaryOperator): Signature => ({ operator, takes: "double", gives: "widest" });
const ordering = (operator: BinaryOperator): Signature => ({ operator, takes: "double", gives: "bool" });
const logical = (operator: BinaryOperator): Signature => ({ operator, takes: "bool", gives: "bool" });

const infixes: Record<Infix, Signature> = {
  "^": arithmetic("power"),
  "*": arithmetic("times"),
  "/": { operator: "divide", takes: "double", gives: "double" },
  "+": arithmetic("plus"),
  "-": arithmetic("minus"),
  "<": ordering("less"),
  "<=": ordering("lessOrEqual"),
  ">": ordering("less"),
  ">=": ordering("lessOrEqual"),
  "=": { operator: "equal", takes: "alike", gives: "bool" },
  "!=": { operator: "notEqual", takes: "alike", gives: "bool" },
  "&": logical("and"),
  "|": logical("or"),
  "<=>": logical("equal"),
  "=>": logical("or"),
};

function apply(
  { operator, takes, gives }: Signature,
  symbol: string,
  operands: readonly Formula[],
  place: Place,
): Formula {
  const wanted = takes !== "alike" ? takes : operands[0].type === "bool" ? "bool" : "double";
  for (const operand of operands) expectType(operand, wanted, `an operand of ${symbol}`);
  const type = gives === "widest" ? widest(operands) : gives;
  return binary(operator === "power" && type === "int" ? "integerPower" : operator, operands, type, place);
}

export function typePrefix(symbol: "-" | "!", operand: Formula, place: Place): Formula {
  expectType(operand, symbol === "!" ? "bool" : "double", `the operand of ${symbol}`);
  return unary(symbol === "!" ? "not" : "negate", operand, operand.type, place);
}

/** Each run of one operator in a chain becomes one term. */
export function typeChain(symbols: readonly Infix[], operands: readonly Formula[], place: Place): Formula {
  if (isMixedSum(symbols)) {
    const signed = operands.map((term, index) =>
      symbols[index - 1] === "-" ? typePrefix("-", term, term.place) : term,
    );
    return apply(infixes["+"], "+", signed, place);
  }
  let left = operands[0];
  for (let start = 0, end = 1; start < symbols.length; start = end++) {
    const symbol = symbols[start];
    while (symbols[end] === symbol && associates(symbol)) end++;
    const run = [left, ...operands.slice(start + 1, end + 1)];
    if (symbol === ">" || symbol === ">=") run.reverse();
    if (symbol === "=>") run[0] = not(expectType(left, "bool", "an operand of =>"));
    left = apply(infixes[symbol], symbol, run, place);
  }
  return left;
}

/** How many levels deep the term of a chain is. */
export function chainHeight(symbols: readonly Infix[]): number {
  if (isMixedSum(symbols)) return 2;
  return symbols.filter((symbol, index) => symbol !== symbols[index - 1] || !associates(symbol)).length;
}

const isMixedSum = (symbols: readonly Infix[]): boolean => symbols.includes("+") && symbols.includes("-");
const associates = (symbol: Infix): boolean => infixes[symbol].gives !== "bool" || infixes[symbol].takes === "bool";

export function typeCases(conditions: readonly Formula[], values: readonly Formula[], place: Place): Formula {
  for (const condition of conditions) expectType(condition, "bool", "the condition before ?");
  for (const value of values) expectType(value, values[0].type === "bool" ? "bool" : "double", "each branch of ? :");
  return cases(conditions, values, widest(values), place);
}

export const functions: ReadonlyMap<string, UnaryOperator | Signature> = new Map<string, UnaryOperator | Signature>([
  ["floor", "floor"],
  ["ceil", "ceil"],
  ["round", "round"],
  ["min", arithmetic("min")],
  ["max", arithmetic("max")],
  ["pow", arithmetic("power")],
  ["mod", { operator: "mod", takes: "int", gives: "int" }],
  ["log", { operator: "log", takes: "double", gives: "double" }],
]);

export function typeCall({ text, place: namePlace }: Name, operands: readonly Formula[], place: Place): Formula {
  const signature = functions.get(text);
  if (!signature) throw new InputError(`unknown function '${text}'${suggest(text, functions.keys())}`, namePlace);
  if (typeof signature === "string") {
    if (operands.length !== 1) throw new InputError(`${text} takes one argument`, place);
    return unary(signature, expectType(operands[0], "double", `the argument of ${text}`), "int", place);
  }
  const variadic = text === "min" || text === "max";
  if (operands.length < 2 || (operands.length > 2 && !variadic)) {
    throw new InputError(`${text} takes two${variadic ? " or more" : ""} arguments`, place);
  }
  return apply(signature, text, operands, place);
}
