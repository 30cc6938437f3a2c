import type { Monitor, Provenance, Resumable } from "../core/index.js";
import type { StepEvolution, StepMethod } from "./problem.js";
import type { Reader } from "./reading.js";
import { workOfStep } from "./stepping.js";

export interface StepRun<Result> {
  readonly evolution: StepEvolution;
  /** Whole, ascending, and at least one. */
  readonly times: readonly number[];
  readonly needsSum: boolean;
  readonly reader: Reader<Result>;
}

/** Takes a method's iterates until there is a result for each time. The effort is that of single steps. */
export function* follow<Result>(
  method: StepMethod,
  { evolution, times, needsSum, reader }: StepRun<Result>,
  monitor?: Monitor,
): Resumable<Provenance & { readonly results: Result[] }> {
  const results: Result[] = [];
  const perStep = workOfStep(evolution.chain);
  let steps = 0;
  for (const iterate of method.iterates(evolution, times, needsSum, monitor)) {
    const spent = (iterate.steps - steps) * perStep;
    const read = reader(iterate);
    steps = iterate.steps;
    while (results.length < times.length) {
      const result = read(times[results.length]);
      if (result === undefined) break;
      results.push(result);
    }
    if (results.length === times.length) break;
    yield { spent, remaining: (times[times.length - 1] - steps) * perStep };
  }
  return { results, method: method.name, stats: { iterations: steps } };
}
