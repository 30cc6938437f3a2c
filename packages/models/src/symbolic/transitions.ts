import { type Diagram, type Manager, ONE, type Partition, sourceLevel, targetLevel, ZERO } from "@sojourn/bdd";
import type { Branch, Step } from "../ir/composition.js";
import type { Assignment } from "../ir/model.js";
import { remember } from "../ir/remember.js";
import type { Field } from "./encoding.js";
import type { Evaluator } from "./evaluator.js";
import { balanced, intersectionOf, unionOf } from "./folds.js";
import { Signs } from "./signs.js";

/** A step, and the states in which priorities let it be taken. */
export interface Event {
  readonly action: string;
  readonly step: Step;
  readonly allowed: Diagram;
}

/** The product of a matrix, which tests no target bits but those of the variables that it writes, and a weight by source. */
interface Effect {
  readonly matrix: Diagram;
  /** Multiplied in last: a rate with many values makes every later operation dear. */
  readonly weight: Diagram;
  readonly writes: readonly Field[];
}

const NO_EFFECT: Effect = { matrix: ZERO, weight: ONE, writes: [] };
const NEUTRAL_EFFECT: Effect = { matrix: ONE, weight: ONE, writes: [] };

/** Which transitions exist, or their rates. */
type Measure = "relation" | "rates";

const bottomFirst = (a: Field, b: Field): number => b.firstBit - a.firstBit;

/** The diagrams of the model's steps under one encoding. It must not be used across a collection. */
export class Transitions {
  private readonly manager: Manager;
  private readonly identities: readonly Diagram[];
  private readonly signs: Signs;
  private readonly enablings = new Map<Step | readonly Step[], Diagram>();
  private readonly moves = new Map<Assignment, Diagram>();

  constructor(readonly evaluator: Evaluator) {
    this.manager = evaluator.manager;
    this.signs = new Signs(evaluator);
    this.identities = this.manager.identities(evaluator.encoding.bits);
  }

  /** The states in which the guards hold and the rates are positive, wherever the updates may lead. */
  enabled(step: Step): Diagram {
    const { manager, evaluator } = this;
    return remember(this.enablings, step, () => {
      if (step.kind === "branch") {
        return manager.and(evaluator.holds(step.command.guard), this.signs.positive(step.update.rate));
      }
      return intersectionOf(
        manager,
        step.parties.map((party) => this.anyEnabled(party)),
      );
    });
  }

  anyEnabled(alternatives: readonly Step[]): Diagram {
    return remember(this.enablings, alternatives, () =>
      unionOf(
        this.manager,
        alternatives.map((step) => this.enabled(step)),
      ),
    );
  }

  /** The states from which the assignment gives a value of its variable's domain. */
  lands(assignment: Assignment): Diagram {
    const { firstBit, bits } = this.evaluator.encoding.fields[assignment.variable];
    if (assignment.value.kind === "literal") return this.move(assignment) === ZERO ? ZERO : ONE;
    return this.manager.exists(
      this.move(assignment),
      Array.from({ length: bits }, (_, depth) => targetLevel(firstBit + depth)),
    );
  }

  /** The sum of the events, split by the first variable that each of them reads or writes. */
  partition(events: readonly Event[], measure: Measure): Partition {
    const { manager } = this;
    const byFirstBit: Effect[][] = [];
    for (const { step, allowed } of events) {
      const effect = this.effect(step, measure);
      const matrix = manager.times(effect.matrix, allowed);
      if (matrix === ZERO) continue;
      const firstTested = Math.min(manager.level(matrix), manager.level(effect.weight)) >> 1;
      const lastBit = Math.max(0, this.evaluator.encoding.bits - 1);
      const first = effect.writes.reduce(
        (bit, { firstBit }) => Math.min(bit, firstBit),
        Math.min(firstTested, lastBit),
      );
      byFirstBit[first] ??= [];
      byFirstBit[first].push({ ...effect, matrix });
    }
    return Array.from(byFirstBit, (effects, first) => {
      if (!effects) return ZERO;
      const { matrix, weight, writes } = this.anyOf(effects, measure);
      return manager.times(manager.times(matrix, this.frame(first, writes)), weight);
    });
  }

  /** The relation that keeps all bits from `firstBit` on, but for those of the written variables. */
  private frame(firstBit: number, writes: readonly Field[]): Diagram {
    const [last, ...others] = writes.toSorted(bottomFirst);
    if (!last) return this.identities[firstBit];
    let frame = this.identities[last.firstBit + last.bits];
    let end = last.firstBit;
    for (const field of others) {
      frame = this.unchanged(field.firstBit + field.bits, end, frame);
      end = field.firstBit;
    }
    return this.unchanged(firstBit, end, frame);
  }

  private unchanged(firstBit: number, endBit: number, below: Diagram): Diagram {
    const { manager } = this;
    for (let bit = endBit - 1; bit >= firstBit; bit--) {
      const target = targetLevel(bit);
      below = manager.node(sourceLevel(bit), manager.node(target, below, ZERO), manager.node(target, ZERO, below));
    }
    return below;
  }

  private effect(step: Step, measure: Measure): Effect {
    if (step.kind === "branch") return this.branchEffect(step, measure);
    const parties = step.parties.map((alternatives) => {
      const effects = alternatives.map((alternative) => this.effect(alternative, measure));
      return this.anyOf(effects, measure);
    });
    // Parties are different modules, and so write different variables.
    const both = (a: Effect, b: Effect): Effect => ({
      matrix: this.manager.times(a.matrix, b.matrix),
      weight: this.manager.times(a.weight, b.weight),
      writes: [...a.writes, ...b.writes],
    });
    return balanced(parties, both, NEUTRAL_EFFECT);
  }

  private branchEffect(branch: Branch, measure: Measure): Effect {
    const { manager, evaluator } = this;
    const { assignments, rate } = branch.update;
    const enabled = this.enabled(branch);
    if (enabled === ZERO) return NO_EFFECT;
    const moves = intersectionOf(
      manager,
      assignments.map((assignment) => this.move(assignment)),
    );
    return {
      matrix: manager.and(enabled, moves),
      weight: measure === "rates" ? evaluator.value(rate) : ONE,
      writes: assignments.map(({ variable }) => evaluator.encoding.fields[variable]),
    };
  }

  /** Only the variables that some of the effects write are spelt out, so that many modules cost n log n. */
  private anyOf(effects: readonly Effect[], measure: Measure): Effect {
    const { manager } = this;
    const either = (a: Effect, b: Effect): Effect => {
      const isAlike =
        a.writes.length === b.writes.length && a.writes.every((field, index) => field === b.writes[index]);
      const writes = isAlike ? a.writes : [...new Set([...a.writes, ...b.writes])];
      const [first, second] = [this.padded(a, writes), this.padded(b, writes)];
      return {
        matrix: measure === "rates" ? manager.plus(first, second) : manager.or(first, second),
        weight: ONE,
        writes,
      };
    };
    return balanced(effects, either, NO_EFFECT);
  }

  /** The whole of an effect, which keeps those of the variables that it does not write. */
  private padded({ matrix, weight, writes }: Effect, variables: readonly Field[]): Diagram {
    let kept = ONE;
    if (writes.length < variables.length) {
      const own = new Set(writes);
      for (const field of variables.filter((other) => !own.has(other)).sort(bottomFirst)) {
        kept = this.unchanged(field.firstBit, field.firstBit + field.bits, kept);
      }
    }
    return this.manager.times(this.manager.times(matrix, kept), weight);
  }

  private move(assignment: Assignment): Diagram {
    const { evaluator } = this;
    return remember(this.moves, assignment, () =>
      evaluator.assignment(evaluator.encoding.fields[assignment.variable], assignment.value),
    );
  }
}
