// The one way to walk a formula. Formulas share their parts, so a walk must remember what it has visited.
import type { Formula, Ltl, Path, RewardPath } from "./formula.js";
import type { Expression } from "./model.js";

/** The formulas directly inside one. Those of a path are its state formulas; reward structures are left out. */
export function operandsOf(formula: Expression): readonly Expression[];
export function operandsOf(formula: Formula): readonly Formula[];
export function operandsOf(formula: Formula): readonly Formula[] {
  switch (formula.kind) {
    case "literal":
    case "variable":
    case "builtInLabel":
      return [];
    case "unary":
      return [formula.operand];
    case "binary":
    case "combination":
      return formula.operands;
    case "conditional":
      return [formula.condition, formula.ifTrue, formula.ifFalse];
    case "probability":
    case "exists":
    case "reward":
      return conditionsOf(formula.path);
    case "steady":
      return [formula.states];
    case "threshold":
      return [formula.measure];
    case "filter":
      return [formula.operand, formula.states];
  }
}

/** The formulas and all that are inside them, each once. */
export function subformulasOf(formulas: Iterable<Expression>): Set<Expression>;
export function subformulasOf(formulas: Iterable<Formula>): Set<Formula>;
export function subformulasOf(formulas: Iterable<Formula>): Set<Formula> {
  const found = new Set(formulas);
  for (const formula of found) for (const operand of operandsOf(formula)) found.add(operand);
  return found;
}

/** Whether the path can tell a state that is repeated from one that lasts: a self-loop then matters even in a `ctmc`. */
export function hasNext(path: Path | RewardPath): boolean {
  return "formula" in path ? partsOf(path.formula).some(({ kind }) => kind === "next") : path.kind === "next";
}

function conditionsOf(path: Path | RewardPath): Formula[] {
  if ("formula" in path) return partsOf(path.formula).flatMap((part) => (part.kind === "atom" ? [part.formula] : []));
  if (path.kind === "until") return [path.hold, path.goal];
  return "goal" in path ? [path.goal] : [];
}

function partsOf(formula: Ltl): Ltl[] {
  const found = new Set([formula]);
  for (const part of found) if (part.kind !== "atom") for (const operand of part.operands) found.add(operand);
  return [...found];
}
