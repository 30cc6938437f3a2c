// The cone of influence: the variables and the steps on which the course of what is observed can depend.
import { ZERO } from "@sojourn/bdd";
import { type Behaviour, type Branch, branchesOf, compose, type Step } from "../ir/composition.js";
import type { Assignment, DelayExpression, Expression } from "../ir/model.js";
import { remember } from "../ir/remember.js";
import { semantics } from "../ir/semantics.js";
import { InputError } from "../ir/source.js";
import type { StateSpace } from "../symbolic/state-space.js";
import { expressionsOf, leavesOf, type Observation } from "./observation.js";

export interface Cone {
  /** Ascending. */
  readonly variables: readonly number[];
  /** All other steps leave these variables as they are, and go unnoticed. */
  readonly steps: readonly ActionStep[];
}

interface ActionStep {
  readonly action: string;
  readonly step: Step;
}

export function parametersOf(delay: DelayExpression): readonly Expression[] {
  if (delay.family !== "mix") return delay.parameters;
  return delay.parts.flatMap((part) => [part.probability, ...parametersOf(part.delay)]);
}

/** For a space that was built from its model's commands. */
export class Influence {
  private readonly steps: readonly ActionStep[];
  /** By variable. */
  private readonly writes = new Map<number, { readonly by: ActionStep; readonly value: Expression }[]>();
  private readonly leavers = new Map<Assignment, boolean>();

  constructor(private readonly space: StateSpace) {
    const behaviour: Behaviour = compose(space.model);
    this.steps = [...behaviour].flatMap(([action, steps]) => steps.map((step) => ({ action, step })));
    for (const by of this.steps) {
      for (const { variable, value } of branchesOf(by.step).flatMap(({ update }) => update.assignments)) {
        remember(this.writes, variable, () => []).push({ by, value });
      }
    }
  }

  coneOf(observation: Observation): Cone {
    const [variables, steps, seen] = [new Set<number>(), new Set<ActionStep>(), new Set<Expression>()];
    const read = (expressions: readonly Expression[]): void => {
      for (const leaf of leavesOf(expressions, seen)) {
        if (leaf.kind === "variable") variables.add(leaf.index);
        else if (leaf.kind !== "builtInLabel") continue;
        else if (leaf.name === "deadlock") this.steps.forEach(notice);
        else for (const variable of this.space.model.variables.keys()) variables.add(variable);
      }
    };
    const notice = (one: ActionStep): void => {
      if (steps.has(one)) return;
      steps.add(one);
      for (const branch of branchesOf(one.step)) {
        const { guard, priority } = branch.command;
        const { rate, delay, assignments } = branch.update;
        read([guard, rate, ...(priority ? [priority] : []), ...(delay ? parametersOf(delay) : [])]);
        for (const assignment of assignments) companions.push({ branch, assignment });
      }
    };
    const companions: { branch: Branch; assignment: Assignment }[] = [];
    read(expressionsOf(observation));
    const earning = new Set(observation.rewards.flatMap(({ items }) => items.map(({ action }) => action)));
    const noticesAll = this.noticesEveryStep(observation);
    for (const one of this.steps) if (noticesAll || earning.has(one.action)) notice(one);
    for (let closed = -1; closed < variables.size; ) {
      for (const variable of variables) {
        for (const { by, value } of this.writes.get(variable) ?? []) {
          notice(by);
          read([value]);
        }
      }
      closed = variables.size;
      // An update that is dropped for leaving its range takes the whole transition with it.
      for (const { branch, assignment } of companions.splice(0)) {
        if (!variables.has(assignment.variable) && this.mayLeaveRange(branch, assignment))
          variables.add(assignment.variable);
      }
    }
    return { variables: [...variables].sort((a, b) => a - b), steps: this.steps.filter((one) => steps.has(one)) };
  }

  /**
   * Branches that race do not delay each other. Where one is chosen, any other takes its time; but it leaves the odds
   * among the rest as they are, unless it shuts them out by its priority.
   */
  private noticesEveryStep({ countsJumps, isTimed }: Observation): boolean {
    const { type, modules } = this.space.model;
    if (countsJumps || semantics[type].branchValue === "rate") return countsJumps;
    return isTimed || modules.some(({ commands }) => commands.some(({ priority }) => priority));
  }

  private mayLeaveRange({ command }: Branch, assignment: Assignment): boolean {
    const { space } = this;
    const { low, high } = space.model.variables[assignment.variable];
    const { value, place } = assignment;
    const less = (...operands: Expression[]): Expression => ({
      kind: "binary",
      type: "bool",
      operator: "less",
      operands,
      place,
    });
    const [least, greatest] = [low, high].map(
      (end): Expression => ({ kind: "literal", type: "int", value: end, place }),
    );
    return remember(this.leavers, assignment, () => {
      // A dropped transition leaves a warning.
      if (space.warnings.length === 0) return false;
      try {
        const enabled = space.evaluate(command.guard);
        return [less(value, least), less(greatest, value)].some((test) => space.evaluate(test, enabled) !== ZERO);
      } catch (error) {
        if (error instanceof InputError) return true;
        throw error;
      }
    });
  }
}
