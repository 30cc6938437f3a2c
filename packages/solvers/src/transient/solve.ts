import { OutOfReachError } from "@sojourn/bdd";
import { ace, layeredUniformization, modifiedAce, standardUniformization } from "../adaptive/methods.js";
import {
  type Accuracy,
  type Approximation,
  hasSureDigits,
  type Method,
  type OptionTable,
  shortfallWarnings,
  tolerance,
  UNDERFLOW,
} from "../core/index.js";
import { chebyshev } from "../expm/chebyshev.js";
import { krylov } from "../expm/krylov.js";
import { resolvent } from "../expm/resolvent.js";
import { squaring } from "../expm/squaring.js";
import { type Chain, contractedNorm, type PagedVector, type Side } from "../matrix/index.js";
import { auto, choose, expm } from "./auto.js";
import type {
  Measure,
  Outcome,
  TransientMethod,
  TransientOptions,
  TransientProblem,
  TransientSolution,
  TransientVectorProblem,
  TransientVectorSolution,
} from "./problem.js";
import { MeasureTally, type Sensitivity, VectorTally } from "./tally.js";

const seriesOptions = {
  instrument: { type: "switch", summary: "count the operations of uniformization" },
} as const satisfies OptionTable;

export const transientMethods = {
  auto: { summary: "chooses by size, stiffness, horizon and the error asked for", options: seriesOptions, solve: auto },
  su: { summary: "standard uniformization over all states", options: seriesOptions, solve: standardUniformization },
  lu: { summary: "adaptive uniformization, layered", options: seriesOptions, solve: layeredUniformization },
  ace: { summary: "adaptive uniformization with closed forms; unstable", options: seriesOptions, solve: ace },
  "modified-ace": {
    summary: "the same, and cheaper once the rate has converged",
    options: seriesOptions,
    solve: modifiedAce,
  },
  expm: { summary: "dense scaling and squaring without subtraction; any horizon", solve: expm },
  pade: { summary: "dense scaling and squaring of a Padé approximant", solve: squaring("pade", "pade") },
  krylov: { summary: "Krylov projection, for large stiff chains", solve: krylov },
  chebyshev: { summary: "Chebyshev expansion, for large stiff chains", solve: chebyshev },
  resolvent: {
    summary: "implicit strides by sparse elimination, for narrow stiff chains; any horizon",
    solve: resolvent,
  },
} satisfies Record<string, Method<TransientMethod>>;

/** Measures of x(t), at many times in one pass. */
export function solveTransient(problem: TransientProblem, options: TransientOptions): TransientSolution {
  const { chain, side, times, measures } = problem;
  const sensitive = measures.map((measure) => ({ ...measure, ...sensitivityOf(chain, side, measure) }));
  const tally = new MeasureTally(times, sensitive, options);
  const { method = "auto" } = options;
  const outcome =
    method === "auto"
      ? choose(problem, tally, options, side === "left" && chain.absorptionRates.maximum === 0)
      : transientMethods[method as keyof typeof transientMethods].solve(problem, tally, options);
  if (!outcome) return solveBackwards(problem, options);
  const values = tally.values(outcome);
  return { method: outcome.method, stats: outcome.stats, values, warnings: review(values.flat(), outcome, options) };
}

/** The whole of x(t). */
export function solveTransientVector(
  problem: TransientVectorProblem,
  options: TransientOptions,
): TransientVectorSolution {
  using arena = problem.chain.workspace.arena();
  const tally = new VectorTally(arena, problem, options);
  const outcome = transientMethods[(options.method ?? "auto") as keyof typeof transientMethods].solve(
    problem,
    tally,
    options,
  );
  const { method, stats, kind } = outcome;
  const { values, errors } = tally.values(outcome);
  const least = tally.leastWanted(values);
  const worst = { value: values[least], error: { kind, size: errors[least] } };
  return { method, stats, kind, values, errors, warnings: review(least < 0 ? [] : [worst], outcome, options) };
}

/** Only values that move backward prove a steady state whatever the horizon. That takes a pass for each measure. */
function solveBackwards(
  { chain, start, times, measures }: TransientProblem,
  options: TransientOptions,
): TransientSolution {
  using arena = chain.workspace.arena();
  const distribution = chain.paged(arena, start);
  const solutions = measures.map(({ weights, accumulated }) => {
    const mirrored = [{ weights: distribution, accumulated }];
    return solveTransient({ chain, side: "right", start: weights.expand(), times, measures: mirrored }, options);
  });
  return {
    ...solutions[0],
    values: times.map((_, time) => solutions.map(({ values }) => values[time][0])),
    warnings: [...new Set(solutions.flatMap(({ warnings }) => warnings))],
  };
}

function sensitivityOf(chain: Chain, side: Side, { weights, accumulated }: Measure): Sensitivity {
  const gain = side === "left" ? Math.max(0, weights.maximum) : contractedNorm("left", weights.expand());
  return { gain, lifetimeGain: side === "left" && accumulated ? perLeak(chain, weights) : Number.POSITIVE_INFINITY };
}

/** The greatest ratio of weight to leak. Mass leaks only once, so it cannot gather more than this. */
function perLeak({ absorptionRates }: Chain, weights: PagedVector): number {
  let ratio = 0;
  for (let page = 0; page < weights.table.length && Number.isFinite(ratio); page++) {
    const [values, leaks] = [weights.page(page), absorptionRates.page(page)];
    for (let at = 0; at < values.length; at++) if (values[at] > 0) ratio = Math.max(ratio, values[at] / leaks[at]);
  }
  return ratio;
}

/** Warns of values that miss epsilon, and refuses if nothing is sure of any. */
function review(values: readonly Approximation[], { method }: Outcome, accuracy: Accuracy): string[] {
  const useless = (one: Approximation): boolean =>
    !(one.error.size <= tolerance(accuracy, one.value) + UNDERFLOW || hasSureDigits(one));
  if (values.length > 0 && values.every(useless)) {
    throw new OutOfReachError(
      `The rounding error of the method ${method}, up to ${values[0].error.size.toPrecision(2)}, hides the answer. ` +
        "Try --method auto, or --absolute.",
    );
  }
  return shortfallWarnings(values, accuracy);
}
