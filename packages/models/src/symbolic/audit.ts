// What the commands do wrong, or do outside the domains, in the states that were reached.
import { type Diagram, ZERO } from "@sojourn/bdd";
import { valueIn } from "../ir/compiler.js";
import type { Branch, Step } from "../ir/composition.js";
import { faultOfRate, isRate, type OutOfRange, UNDEFINED } from "../ir/faults.js";
import type { Assignment } from "../ir/model.js";
import { remember } from "../ir/remember.js";
import { intersectionOf } from "./folds.js";
import type { Reached } from "./reached.js";
import type { Event, Transitions } from "./transitions.js";

const isNoRate = (value: number): number => Number(!isRate(value));

/** Narrows a set to the reached states in which a branch has its turn: its partners are ready, and priorities allow. */
type Turn = (set: Diagram) => Diagram;

export class Audit {
  /** For each variable, values in its range that are reached but that its domain lacks. */
  readonly missed = new Map<number, number[]>();
  /** A warning for each assignment that was dropped. */
  readonly dropped = new Map<Assignment, string>();

  constructor(
    private readonly transitions: Transitions,
    private readonly events: readonly Event[],
    private readonly reached: Reached,
  ) {}

  checkMoves(outOfRange: OutOfRange): void {
    const { transitions, reached } = this;
    const { evaluator } = transitions;
    this.visit((branch, turn) => {
      const { guard } = branch.command;
      reached.forbid(evaluator.undefinedIn(guard), guard.place, () => `this guard ${UNDEFINED}`);
      const enabled = transitions.enabled(branch);
      if (enabled === ZERO) return;
      for (const assignment of branch.update.assignments) {
        const astray = turn(evaluator.manager.without(enabled, transitions.lands(assignment)));
        if (astray !== ZERO) this.checkAssignment(assignment, astray, outOfRange);
      }
    });
  }

  checkRates(noun: string): void {
    const { evaluator } = this.transitions;
    const { manager } = evaluator;
    this.visit((branch, turn) => {
      const { rate } = branch.update;
      const faulty = manager.and(evaluator.holds(branch.command.guard), manager.map(evaluator.value(rate), isNoRate));
      this.reached.forbid(turn(faulty), rate.place, (state) => `this ${noun} ${faultOfRate(valueIn(rate, state))}`);
    });
  }

  private checkAssignment(assignment: Assignment, astray: Diagram, outOfRange: OutOfRange): void {
    const { reached } = this;
    const { evaluator } = this.transitions;
    const { manager, encoding } = evaluator;
    const { variable, value } = assignment;
    const { name, low, high } = encoding.variables[variable];
    const inRange = evaluator.inRange(value, low, high);
    const inside = reached.find(manager.and(astray, inRange));
    if (inside) remember(this.missed, variable, () => []).push(valueIn(value, inside));
    const outside = manager.without(astray, inRange);
    if (!reached.meets(outside)) return;
    reached.forbid(
      manager.and(outside, evaluator.undefinedIn(value)),
      assignment.place,
      () => `the new value of ${name} ${UNDEFINED}`,
    );
    const state = encoding.sample(manager.and(reached.states, outside));
    const warning = encoding
      .valuation(state)
      .leaveRange(encoding.variables[variable], valueIn(value, state), assignment.place, outOfRange);
    this.dropped.set(assignment, warning);
  }

  private visit(check: (branch: Branch, turn: Turn) => void): void {
    const { transitions, reached } = this;
    const { manager } = transitions.evaluator;
    // The partners are looked at last, since nearly every set that is asked about holds no reached state.
    const descend = (step: Step, ready: () => Diagram): void => {
      if (step.kind === "branch") {
        check(step, (set) => (reached.meets(set) ? manager.and(set, ready()) : ZERO));
        return;
      }
      for (const party of step.parties) {
        const partnersReady = (): Diagram => {
          const others = step.parties.filter((other) => other !== party).map((other) => transitions.anyEnabled(other));
          return intersectionOf(manager, [ready(), ...others]);
        };
        for (const alternative of party) descend(alternative, partnersReady);
      }
    };
    for (const { step, allowed } of this.events) descend(step, () => allowed);
  }
}
