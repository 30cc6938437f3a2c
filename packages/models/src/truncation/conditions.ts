// What a truncation needs to know of conditions, from their text alone.

import type { Formula } from "../ir/formula.js";
import type { Expression, Model } from "../ir/model.js";
import { operandsOf, subformulasOf } from "../ir/operands.js";

/** The labels that it reads besides the variables: `init` and `deadlock`. */
export const builtInLabelsIn = (formula: Formula): string[] =>
  [...subformulasOf([formula])].flatMap((part) => (part.kind === "builtInLabel" ? part.name : []));

/** The greatest magnitude of a number that the commands or the conditions compare with. Up to there, anything may change. */
export function greatestComparand({ modules }: Model, conditions: readonly Expression[]): number {
  const commands = modules.flatMap((module) => module.commands);
  const own = commands.flatMap(({ guard, updates }) => [
    guard,
    ...updates.flatMap(({ rate, assignments }) => [rate, ...assignments.map(({ value }) => value)]),
  ]);
  const compares = (part: Formula): boolean =>
    part.kind === "binary" && (part.type === "bool" || part.operator === "min" || part.operator === "max");
  return [...subformulasOf([...own, ...conditions])]
    .filter(compares)
    .flatMap(operandsOf)
    .reduce((most, operand) => (operand.kind === "literal" ? Math.max(most, Math.abs(operand.value)) : most), 0);
}
