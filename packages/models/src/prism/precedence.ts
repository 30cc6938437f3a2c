import { MAX_NESTING, tooDeep } from "../ir/limits.js";
import { InputError, type Place } from "../ir/source.js";
import type { ExpressionSyntax, Infix } from "./syntax.js";

export interface Operand {
  readonly prefixes: readonly { readonly operator: "-" | "!"; readonly place: Place }[];
  readonly value: ExpressionSyntax;
}

// biome-ignore format: a row per level
const infixLevels: Record<Infix, number> = {
  "=>": 1,
  "<=>": 2,
  "|": 3,
  "&": 4,
  "=": 6, "!=": 6,
  "<": 7, "<=": 7, ">=": 7, ">": 7,
  "+": 8, "-": 8,
  "*": 9, "/": 9,
  "^": 10,
};
const prefixLevels = { "!": 5, "-": 11 };
const groupsRight = (operator: Infix): boolean => operator === "=>" || operator === "^";

const span = (first: Place, last: Place): Place => ({ source: first.source, start: first.start, end: last.end });

/** Turns a flat run of operands and operators into a tree, by precedence climbing. */
export function group(first: Operand, rest: readonly (readonly [Infix, Operand])[]): ExpressionSyntax {
  if (rest.length === 0 && first.prefixes.length === 0) return first.value;
  let next = 0;
  const nextLevel = (): number => (next < rest.length ? infixLevels[rest[next][0]] : 0);

  function climb(operand: Operand, prefix: number, least: number, depth: number): ExpressionSyntax {
    if (depth > MAX_NESTING) throw new InputError(tooDeep, operand.value.place);
    let left = operand.value;
    if (prefix < operand.prefixes.length) {
      const { operator, place } = operand.prefixes[prefix];
      const inner = climb(operand, prefix + 1, Math.max(least, prefixLevels[operator]), depth + 1);
      left = { kind: "prefix", operator, operand: inner, place: span(place, inner.place) };
    }
    for (let level = nextLevel(); level >= least; level = nextLevel()) {
      const operators: Infix[] = [];
      const operands = [left];
      while (nextLevel() === level) {
        const [operator, right] = rest[next++];
        operators.push(operator);
        operands.push(climb(right, 0, groupsRight(operator) ? level : level + 1, depth + 1));
      }
      left = { kind: "chain", operators, operands, place: span(left.place, operands[operators.length].place) };
    }
    return left;
  }
  return climb(first, 0, 1, 0);
}
