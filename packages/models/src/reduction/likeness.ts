// Variables that look like copies, though the text does not show them to be interchangeable: a crew may remember whom
// it serves, or go by rank. This only guides the search for a lumping.
import type { Expression, Model } from "../ir/model.js";
import { remember } from "../ir/remember.js";
import { leavesOf } from "./observation.js";

/** Groups the variables that have as many values, and are written at the same rates. */
export function groupsAlike(model: Model, variables: readonly number[]): number[][] {
  const rates = model.variables.map((): Expression[] => []);
  for (const { rate, assignments } of model.modules.flatMap(({ commands }) =>
    commands.flatMap(({ updates }) => updates),
  ))
    for (const { variable } of assignments) rates[variable].push(rate);
  const groups = new Map<string, number[]>();
  for (const variable of variables) {
    const { low, high } = model.variables[variable];
    const numbers = leavesOf(rates[variable]).flatMap((leaf) => (leaf.kind === "literal" ? [leaf.value] : []));
    remember(groups, `${high - low} ${[...new Set(numbers)].sort()}`, () => []).push(variable);
  }
  return [...groups.values()];
}

/** For each value but the least, how many variables of the group have it. Empty if these can combine in too many ways. */
export function histogramOf(model: Model, group: readonly number[], mostCombinations: number): Expression[] {
  const { low, high, place } = model.variables[group[0]];
  const literal = (value: number): Expression => ({ kind: "literal", type: "int", value, place });
  const counts: Expression[] = [];
  for (let [offset, combinations] = [1, 1]; offset <= high - low; offset++) {
    combinations *= (group.length + offset) / offset;
    if (combinations > mostCombinations) return [];
    const operands = group.map((index): Expression => {
      const { type, low } = model.variables[index];
      const sides: Expression[] = [{ kind: "variable", type, index, place }, literal(low + offset)];
      const condition: Expression = { kind: "binary", type: "bool", operator: "equal", operands: sides, place };
      return { kind: "conditional", type: "int", condition, ifTrue: literal(1), ifFalse: literal(0), place };
    });
    counts.push({ kind: "binary", type: "int", operator: "plus", operands, place });
  }
  return counts;
}
