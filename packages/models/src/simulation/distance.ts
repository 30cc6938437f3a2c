// How far a state is from a goal, judged from the text of the goal and of the commands that lead to it. The parts of
// the goal are composed as in Budde, D'Argenio and Hartmanns, "Automated compositional importance splitting".
// A distance only steers the search for a rare event: a poor one costs time.
import { Compiler, valueIn } from "../ir/compiler.js";
import { all, apply, choice, negation, sum, term } from "../ir/expressions.js";
import type { Assignment, Expression, Model } from "../ir/model.js";
import { remember } from "../ir/remember.js";
import { transitionsOf } from "./transitions.js";

/** The guards of guards are followed through so many commands; a longer chain would overflow the stack. */
const LONGEST_CHAIN = 60;

export interface DistanceOptions {
  /** Of several ways to the goal, the nearest one counts, or else progress on any of them. */
  readonly ways: "min" | "plus";
  /** Through how many variables the guards of commands are followed. */
  readonly depth: number;
}

/** A condition on one variable. */
interface Atom {
  readonly variable: number;
  readonly key: string;
}

export function distanceTo(model: Model, goal: Expression, { ways, depth }: DistanceOptions): Expression {
  const writers = model.variables.map((): { assignment: Assignment; enabled: Expression }[] => []);
  for (const { branches, enabled } of transitionsOf(model, "error").flatMap(({ parties }) => parties.flat())) {
    for (const assignment of branches.flatMap(({ update }) => update.assignments))
      writers[assignment.variable].push({ assignment, enabled });
  }
  const initial = model.variables.map((variable) => variable.initial);
  const known = new Map<Expression, Map<string, Expression>>();
  const atoms = new Map<string, Expression>();
  /** The conditions that are being followed, by their keys, each with its variable. */
  const path = new Map<string, number>();

  const start = new Compiler(initial.length, { init: () => true, deadlock: () => false });
  start.state.set(initial);

  /** The nearest way is the one of which the least share is left: a short one may be the less likely. */
  function either(parts: readonly Expression[]): Expression {
    if (ways === "plus") return sum(parts);
    const lengths = parts.map((part) => start.compile(part)());
    const longest = lengths.reduce((a, b) => Math.max(a, b));
    return apply(
      "min",
      parts.map((part, at) =>
        lengths[at] > 0 && lengths[at] < longest ? apply("times", [part, longest / lengths[at]]) : part,
      ),
    );
  }

  function distance(condition: Expression, wanted: boolean): Expression {
    const byDepth = remember(known, condition, () => new Map<string, Expression>());
    return remember(byDepth, `${wanted} ${new Set(path.values()).size}`, () => {
      if (condition.kind === "unary") return distance(condition.operand, !wanted);
      if (condition.kind === "binary" && (condition.operator === "and" || condition.operator === "or")) {
        const parts = condition.operands.map((operand) => distance(operand, wanted));
        return (condition.operator === "and") === wanted ? sum(parts) : either(parts);
      }
      const atom = atomOf(condition, wanted);
      const variables = new Set(path.values()).add(atom?.variable ?? -1).size;
      if (!atom || path.has(atom.key) || variables > depth || path.size >= LONGEST_CHAIN) return gap(condition, wanted);
      return remember(atoms, `${atom.key} ${variables}`, () => byCommands(condition, wanted, atom));
    });
  }

  /** A command that brings the variable nearer must first be enabled. */
  function byCommands(condition: Expression, wanted: boolean, { variable, key }: Atom): Expression {
    const own = gap(condition, wanted);
    const gapAt = (value: number): number => valueIn(own, initial.with(variable, value));
    path.set(key, variable);
    const alternatives = writers[variable].flatMap(({ assignment: { value }, enabled }) => {
      if (value.kind === "literal") return gapAt(value.value) === 0 ? sum([1, distance(enabled, true)]) : [];
      if (value.type === "bool") return sum([1, distance(all([enabled, wanted ? value : negation(value)]), true)]);
      return gapAt(valueIn(value, initial)) < gapAt(initial[variable]) ? sum([own, distance(enabled, true)]) : [];
    });
    path.delete(key);
    return alternatives.length === 0 ? own : choice(apply("equal", [own, 0]), 0, either(alternatives));
  }

  return distance(goal, true);
}

function atomOf(condition: Expression, wanted: boolean): Atom | undefined {
  if (condition.kind === "variable") return { variable: condition.index, key: `${wanted} v${condition.index}` };
  if (condition.kind !== "binary" || condition.operands.length > 2) return undefined;
  const { operator, operands } = condition;
  const variable = operands.find((operand) => operand.kind === "variable");
  if (variable?.type !== "int" || !operands.some(({ kind }) => kind === "literal")) return undefined;
  const shown = operands.map((operand) => (operand.kind === "literal" ? operand.value : `v${variable.index}`));
  return { variable: variable.index, key: `${wanted} ${operator} ${shown}` };
}

/** By how much a comparison misses; for any other condition, 0 or 1. */
function gap(condition: Expression, wanted: boolean): Expression {
  if (condition.kind === "binary" && condition.operands.length === 2) {
    const { operator, operands } = condition;
    const [over, under] = [apply("minus", operands), apply("minus", operands.toReversed())];
    if (operator === (wanted ? "equal" : "notEqual")) return apply("max", [over, under]);
    if (operator === "less" || operator === "lessOrEqual") {
      const isStrict = (operator === "less") === wanted && operands.every(({ type }) => type === "int");
      return apply("max", [0, sum([wanted ? over : under, Number(isStrict)])]);
    }
  }
  return wanted ? negation(condition) : condition;
}

/**
 * The distance as a level: 0 as far away as the start or further, and `top` in the goal and nowhere else. Distances
 * that are too many or too small to have a level each are divided evenly.
 */
export function levelsOf(
  distance: Expression,
  goal: Expression,
  farthest: number,
  most: number,
): { level: Expression; top: number } {
  const top = Number.isInteger(farthest) && farthest < most ? farthest + 1 : most;
  const progress = apply("times", [apply("minus", [farthest, distance]), farthest > 0 ? (top - 1) / farthest : 0]);
  const level: Expression = { kind: "unary", type: "int", operator: "round", operand: progress, place: goal.place };
  return { level: { ...choice(goal, top, apply("max", [term(0), level])), place: goal.place }, top };
}
