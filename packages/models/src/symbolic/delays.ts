import { type Diagram, ZERO } from "@sojourn/bdd";
import { valueIn } from "../ir/compiler.js";
import type { DelayExpression, DelayFamily } from "../ir/model.js";
import type { Evaluator } from "./evaluator.js";
import { levelSets, sumOf } from "./folds.js";
import type { Reached } from "./reached.js";
import type { Delay } from "./state-space.js";

const rules: Record<DelayFamily, { readonly text: string; holds(...parameters: number[]): boolean }> = {
  exp: { text: "a positive rate", holds: (rate) => rate > 0 },
  erlang: { text: "a whole k >= 1 and a positive rate", holds: (k, rate) => Number.isInteger(k) && k >= 1 && rate > 0 },
  gamma: { text: "a positive shape and rate", holds: (shape, rate) => shape > 0 && rate > 0 },
  uniform: { text: "0 <= a <= b", holds: (a, b) => a >= 0 && a <= b },
  det: { text: "d >= 0", holds: (d) => d >= 0 },
  weibull: { text: "a positive shape and scale", holds: (shape, scale) => shape > 0 && scale > 0 },
  lognormal: { text: "a positive sigma", holds: (_, sigma) => sigma > 0 },
  immediate: { text: "nothing", holds: () => true },
};

/** How far the probabilities of a mixture may miss 1: enough for thirds written with six digits. */
export const MIXTURE_TOLERANCE = 1e-5;

export const faultOfMixture = (probabilities: readonly number[]): string =>
  `the probabilities of this mixture are ${probabilities.join(", ")}; they must be at least 0 and add up to 1`;

/** For a delay whose parameters are not allowed. */
export function faultOfDelay({ family, parameters }: Delay): string {
  const need = parameters.every(Number.isFinite) ? rules[family].text : "finite parameters";
  return `this delay is ${family}(${parameters.join(", ")}), but ${family} needs ${need}`;
}

export const isInstant = ({ family }: Delay): boolean => family === "immediate";

/** The delays that the expression stands for in the states, each with its probability by state. */
export function splitDelay(
  expression: DelayExpression,
  states: Diagram,
  evaluator: Evaluator,
  reached: Reached,
): { delay: Delay; shares: Diagram }[] {
  const { manager } = evaluator;
  if (expression.family === "mix") {
    const shares = expression.parts.map(({ probability }) => manager.times(states, evaluator.value(probability)));
    const total = sumOf(manager, shares);
    const faults = shares.map((share) => manager.where(share, (value) => !(value >= 0)));
    faults.push(
      manager.without(
        states,
        manager.where(total, (value) => Math.abs(value - 1) <= MIXTURE_TOLERANCE),
      ),
    );
    for (const faulty of faults) {
      reached.forbid(faulty, expression.place, (state) =>
        faultOfMixture(expression.parts.map(({ probability }) => valueIn(probability, state))),
      );
    }
    return expression.parts.flatMap(({ delay }, index) => {
      const share = manager.apply(proportion, shares[index], total);
      const inner = splitDelay(delay, manager.nonZero(share), evaluator, reached);
      return inner.map((part) => ({ delay: part.delay, shares: manager.times(part.shares, share) }));
    });
  }
  const { family, place } = expression;
  let groups = states === ZERO ? [] : [{ parameters: [] as number[], set: states }];
  for (const parameter of expression.parameters) {
    groups = groups.flatMap(({ parameters, set }) =>
      [...levelSets(manager, evaluator.value(parameter), set)].map(([value, part]) => ({
        parameters: [...parameters, value],
        set: part,
      })),
    );
  }
  return groups.map(({ parameters, set }) => {
    if (!parameters.every(Number.isFinite) || !rules[family].holds(...parameters))
      reached.forbid(set, place, () => faultOfDelay({ family, parameters }));
    return { delay: simplest({ family, parameters }), shares: set };
  });
}

/** A part of a whole, where nothing of nothing is 0. */
export const proportion = (part: number, whole: number): number => (part === 0 ? 0 : part / whole);

/** Solvers need not know that `uniform(a, a)` is `det(a)`, or that `det(0)` is `immediate`. */
function simplest(delay: Delay): Delay {
  const [a, b] = delay.parameters;
  if (delay.family === "uniform" && a === b) return simplest({ family: "det", parameters: [a] });
  return delay.family === "det" && a === 0 ? { family: "immediate", parameters: [] } : delay;
}
