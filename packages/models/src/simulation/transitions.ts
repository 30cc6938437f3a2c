// What can happen in a model, as a list in which each entry has a rate.
import { OutOfReachError } from "@sojourn/bdd";
import { type Branch, combinationsOf, compose, countCombinations, type Step } from "../ir/composition.js";
import { all, apply, choice, sum, term } from "../ir/expressions.js";
import type { OutOfRange } from "../ir/faults.js";
import type { Expression, Model } from "../ir/model.js";
import { semantics } from "../ir/semantics.js";

/** A synchronisation with more combinations stays one transition, whose parties choose when it fires. */
const MOST_LISTED = 256;
/** The code grows with the combinations that have to be listed all the same, as priorities and delays demand. */
const MOST_COMBINATIONS = 10_000;

/** Branches that fire together. */
export interface Alternative {
  readonly branches: readonly Branch[];
  readonly enabled: Expression;
  /** 0 where it is not enabled. */
  readonly weight: Expression;
}

export interface Transition {
  readonly action: string;
  /** Each party takes one of its alternatives, in proportion to their weights. Most often there is one of one. */
  readonly parties: readonly (readonly Alternative[])[];
  /** Outside a `ctmc` only the ratios of these count. */
  readonly rate: Expression;
}

export function transitionsOf(model: Model, outOfRange: OutOfRange): Transition[] {
  const { hasDelays } = semantics[model.type];
  const alternativeOf = (branches: readonly Branch[]): Alternative => {
    const inRange = outOfRange === "drop" ? branches.flatMap((branch) => rangeConditions(model, branch)) : [];
    const enabled = all([...branches.map(({ command }) => command.guard), ...inRange]);
    return {
      branches,
      enabled,
      weight: choice(
        enabled,
        apply(
          "times",
          branches.map(({ update }) => update.rate),
        ),
        0,
      ),
    };
  };
  const transitions = [...compose(model)].flatMap(([action, steps]) => {
    const listed = (step: Step): Alternative[] => {
      if (countCombinations(step) <= MOST_COMBINATIONS) return combinationsOf(step).map(alternativeOf);
      const message = `the branches of [${action}] combine in more than ${MOST_COMBINATIONS} ways`;
      throw new OutOfReachError(message, { reason: "size" });
    };
    return steps
      .flatMap((step) =>
        step.kind === "together" && !hasDelays && countCombinations(step) > MOST_LISTED
          ? [step.parties.map((party) => party.flatMap(listed))]
          : listed(step).map((alternative) => [[alternative]]),
      )
      .map((parties) => ({
        action,
        parties,
        rate: apply(
          "times",
          parties.map((party) => sum(party.map(weightOf))),
        ),
      }));
  });
  return hasDelays ? prioritized(transitions) : transitions;
}

const weightOf = ({ weight }: Alternative): Expression => weight;

function rangeConditions({ variables }: Model, { update }: Branch): Expression[] {
  return update.assignments.flatMap(({ variable, value }) => {
    const { low, high } = variables[variable];
    return [apply("lessOrEqual", [low, value]), apply("lessOrEqual", [value, high])];
  });
}

/** Leaves a rate only to the transitions of the highest priority among those that have one. */
function prioritized(transitions: Transition[]): Transition[] {
  const priorities = transitions.map(({ parties }) => parties[0][0].branches.map(({ command }) => command.priority));
  if (priorities.flat().every((priority) => !priority)) return transitions;
  const bids = transitions.map(({ rate }, at) => {
    const priority = apply(
      "max",
      priorities[at].map((one) => one ?? term(1)),
    );
    return choice(apply("less", [0, rate]), priority, -Number.MAX_VALUE);
  });
  const highest = apply("max", bids);
  return transitions.map((one, at) => ({ ...one, rate: choice(apply("equal", [bids[at], highest]), one.rate, 0) }));
}
