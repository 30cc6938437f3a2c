// The cone of influence: the variables and the steps on which the course of what is observed can depend.
import { ONE, ZERO } from "@sojourn/bdd";
import { type Branch, branchesOf, compose, type Step } from "../ir/composition.js";
import type { Assignment, DelayExpression, Expression } from "../ir/model.js";
import { remember } from "../ir/remember.js";
import { semantics } from "../ir/semantics.js";
import { InputError } from "../ir/source.js";
import { sumOf } from "../symbolic/folds.js";
import type { StateSpace } from "../symbolic/state-space.js";
import { expressionsOf, leavesOf, type Observation } from "./observation.js";

export interface Cone {
  /** Ascending. */
  readonly variables: readonly number[];
  /** All other steps leave these variables as they are, and go unnoticed. */
  readonly steps: readonly ActionStep[];
}

/** The branches of one party of a synchronisation, or a branch that has no partner. */
type Party = readonly Branch[];

interface ActionStep {
  readonly action: string;
  readonly step: Step;
  readonly parties: readonly Party[];
}

interface Write {
  readonly step: ActionStep;
  readonly party: Party;
  readonly value: Expression;
}

function parametersOf(delay: DelayExpression): readonly Expression[] {
  if (delay.family !== "mix") return delay.parameters;
  return delay.parts.flatMap((part) => [part.probability, ...parametersOf(part.delay)]);
}

/** What decides whether and when a branch is taken. */
function conditionsOf({ command: { guard, priority }, update: { rate, delay } }: Branch): Expression[] {
  return [guard, rate, ...(priority ? [priority] : []), ...(delay ? parametersOf(delay) : [])];
}

function unlessUndefined(otherwise: boolean, test: () => boolean): boolean {
  try {
    return test();
  } catch (error) {
    if (error instanceof InputError) return otherwise;
    throw error;
  }
}

/** For a space that was built from its model's commands. */
export class Influence {
  private readonly steps: ActionStep[] = [];
  /** By variable. */
  private readonly writes = new Map<number, Write[]>();
  /** Those that have partners, and no synchronisation within. */
  private readonly plainParties = new Set<Party>();
  private readonly passive = new Map<Party, boolean>();
  private readonly leavers = new Map<Assignment, boolean>();

  constructor(private readonly space: StateSpace) {
    for (const [action, steps] of compose(space.model)) for (const step of steps) this.add(action, step);
  }

  private add(action: string, step: Step): void {
    const alternatives = step.kind === "branch" ? [[step]] : step.parties;
    const parties = alternatives.map((steps) => steps.flatMap(branchesOf));
    const added = { action, step, parties };
    this.steps.push(added);
    for (const [at, party] of parties.entries()) {
      if (parties.length > 1 && alternatives[at].every(({ kind }) => kind === "branch")) this.plainParties.add(party);
      for (const { variable, value } of party.flatMap(({ update }) => update.assignments))
        remember(this.writes, variable, () => []).push({ step: added, party, value });
    }
  }

  coneOf(observation: Observation): Cone {
    const [variables, seen] = [new Set<number>(), new Set<Expression>()];
    const [steps, parties] = [new Set<ActionStep>(), new Set<Party>()];
    // What has yet to be looked at: the writes of the variables that are kept, and the parties of the steps.
    const [writes, partners]: [Write[], Party[]] = [[], []];
    const keep = (variable: number): void => {
      if (!variables.has(variable)) for (const write of this.writes.get(variable) ?? []) writes.push(write);
      variables.add(variable);
    };
    const read = (expressions: readonly Expression[]): void => {
      for (const leaf of leavesOf(expressions, seen)) {
        if (leaf.kind === "variable") keep(leaf.index);
        if (leaf.kind !== "builtInLabel") continue;
        if (leaf.name === "deadlock") this.steps.forEach(notice);
        else for (const variable of this.space.model.variables.keys()) keep(variable);
      }
    };
    const notice = (step: ActionStep): void => {
      if (!steps.has(step)) for (const party of step.parties) partners.push(party);
      steps.add(step);
    };
    const include = (party: Party): void => {
      if (!parties.has(party)) read(party.flatMap(conditionsOf));
      parties.add(party);
    };
    read(expressionsOf(observation));
    const earning = new Set(observation.rewards.flatMap(({ items }) => items.map(({ action }) => action)));
    const noticesAll = this.noticesEveryStep(observation);
    for (const step of this.steps) if (noticesAll || earning.has(step.action)) notice(step);
    while (writes.length + partners.length > 0) {
      for (let write = writes.pop(); write; write = writes.pop()) {
        notice(write.step);
        include(write.party);
        read([write.value]);
      }
      const party = partners.pop() ?? [];
      // An update that is dropped for leaving its range takes the whole transition with it.
      for (const branch of party) {
        for (const assignment of branch.update.assignments) {
          const { variable } = assignment;
          if (!variables.has(variable) && this.mayLeaveRange(branch, assignment)) keep(variable);
        }
      }
      const isNew = (leaf: Expression): boolean => leaf.kind === "variable" && !variables.has(leaf.index);
      if (!parties.has(party) && leavesOf(party.flatMap(conditionsOf)).some(isNew) && !this.isPassive(party))
        include(party);
    }
    return { variables: [...variables].sort((a, b) => a - b), steps: this.steps.filter((step) => steps.has(step)) };
  }

  /** Whether the party is always ready, at the same total rate, as a counter of events is. */
  private isPassive(party: Party): boolean {
    const { space } = this;
    const { manager, reachable } = space;
    if (!this.plainParties.has(party) || party.some(({ command, update }) => command.priority || update.delay))
      return false;
    return remember(this.passive, party, () =>
      unlessUndefined(false, () => {
        const rates = party.map(({ command, update }) =>
          space.evaluate(update.rate, space.evaluate(command.guard, ONE)),
        );
        const total = sumOf(manager, rates);
        const rate = manager.values(manager.times(total, space.initial)).at(-1) ?? 0;
        return (
          manager.and(
            reachable,
            manager.where(total, (own) => own !== rate),
          ) === ZERO
        );
      }),
    );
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
      return unlessUndefined(true, () => {
        const enabled = space.evaluate(command.guard);
        return [less(value, least), less(greatest, value)].some((test) => space.evaluate(test, enabled) !== ZERO);
      });
    });
  }
}
