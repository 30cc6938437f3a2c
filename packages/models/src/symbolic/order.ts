// The order of the variables decides the size of the diagrams. At any cut, a diagram must remember the variables above
// it that still matter below it, so an order is judged by those (Berman, "Circuit width, register allocation, and
// ordered binary decision diagrams"). Unlike the total span of the events, this puts a controller above its devices.

import { type Behaviour, type Branch, branchesOf, combinationsOf, countCombinations } from "../ir/composition.js";
import type { Expression, Model } from "../ir/model.js";
import { remember } from "../ir/remember.js";
import { Arrangement } from "./arrangement.js";

/** The estimate is rough, and an author's order tends to suit the solvers: leave it only for a gain of so many bits. */
const MODULE_GAIN = 2;
/** The estimate does not see the invariants that bind a module's variables, so it takes far more to part them. */
const VARIABLE_GAIN = 12;
/** Guards seldom ask more of a wide variable than this many bits' worth. */
const MOST_BITS = 3;
/** A synchronisation with more combinations than this is taken as one event. */
const FEW_COMBINATIONS = 64;
/** An event on more variables than this spans the diagram whatever their order, and is ignored. */
const WIDEST_EVENT = 32;

/** The variables from the top of the diagrams to the bottom. Modules stay whole unless that is much worse. */
export function orderVariables(model: Model, behaviour: Behaviour): number[] {
  const weights = model.variables.map(({ low, high }) => Math.min(MOST_BITS, Math.log2(high - low + 1)));
  const arrangement = new Arrangement(weights, dependencies(behaviour));
  const modules = new Map<number, number[]>();
  model.variables.forEach(({ module }, index) => {
    remember(modules, module ?? -1 - index, () => []).push(index);
  });
  const byModule = arrangement.improve([...modules.values()], MODULE_GAIN).flat();
  return arrangement
    .improve(
      byModule.map((variable) => [variable]),
      VARIABLE_GAIN,
    )
    .flat();
}

/** The distinct sets of two or more variables that one event reads or writes. */
function dependencies(behaviour: Behaviour): number[][] {
  const known = new Map<Expression, readonly number[]>();
  const variablesOf = (expression: Expression): readonly number[] => {
    if (expression.kind === "variable") return [expression.index];
    if (expression.kind === "literal" || expression.kind === "builtInLabel") return [];
    return remember(known, expression, () =>
      [...new Set(operandsOf(expression).flatMap(variablesOf))].slice(0, WIDEST_EVENT + 1),
    );
  };
  const touchedBy = ({ command, update }: Branch): number[] => [
    ...variablesOf(command.guard),
    ...variablesOf(update.rate),
    ...update.assignments.flatMap(({ variable, value }) => [variable, ...variablesOf(value)]),
  ];
  const sets = new Map<string, number[]>();
  for (const step of [...behaviour.values()].flat()) {
    for (const branches of countCombinations(step) <= FEW_COMBINATIONS ? combinationsOf(step) : [branchesOf(step)]) {
      const set = [...new Set(branches.flatMap(touchedBy))].sort((a, b) => a - b);
      if (set.length > 1 && set.length <= WIDEST_EVENT) sets.set(set.join(), set);
    }
  }
  return [...sets.values()];
}

function operandsOf(
  expression: Extract<Expression, { kind: "unary" | "binary" | "conditional" }>,
): readonly Expression[] {
  if (expression.kind === "conditional") return [expression.condition, expression.ifTrue, expression.ifFalse];
  return expression.kind === "unary" ? [expression.operand] : expression.operands;
}
