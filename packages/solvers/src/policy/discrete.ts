// The choices for a chain that moves in steps.
import { OutOfReachError } from "@sojourn/bdd";
import { abandon, finish, type Monitor, type Resumable, type SolverOptions, tuning } from "../core/index.js";
import {
  type DiagramProblem,
  type DiagramSolution,
  follow,
  ON_DIAGRAMS,
  type StepRun,
  solveOnDiagrams,
  solveTopologically,
  squaring,
  stepping,
  workOfSquaring,
  workOfStep,
} from "../discrete/index.js";
import {
  type AbsorptionProblem,
  type AbsorptionSolution,
  type LinearOptions,
  unexplained,
  worstWanted,
} from "../linear/index.js";
import type { Workspace } from "../runtime/index.js";
import { autoAbsorption } from "./linear/index.js";
import { Scheduler, withTrials } from "./scheduler.js";

/** Single steps may end early, which no forecast shows. So they run until they have cost as much as squaring would. */
export function autoSteps<Result>(run: StepRun<Result>, monitor?: Monitor) {
  const { chain } = run.evolution;
  const latest = run.times[run.times.length - 1];
  const { limit, negligible } = tuning.work;
  const terms = {
    leastBudget: workOfSquaring(chain, latest, run.times.length),
    // A few single steps round less than squaring does.
    headStart: latest * workOfStep(chain) > negligible ? negligible : 0,
    share: 1,
    lead: 1,
    growth: Infinity,
    lastResort: limit,
  };
  const trial = { method: squaring.name, terms, attempt: () => finish(follow(squaring, run, monitor)) };
  const solving = unlessHopeless(follow(stepping, run, monitor), latest, chain.size);
  return finish(withTrials({ method: stepping.name, solving }, [trial], monitor));
}

function* unlessHopeless<Result>(solving: Resumable<Result>, steps: number, states: number): Resumable<Result> {
  try {
    for (let spent = 0; ; ) {
      const next = solving.next();
      if (next.done) return next.value;
      yield next.value;
      spent += next.value.spent;
      if (spent < tuning.discrete.patience || next.value.remaining < tuning.work.limit) continue;
      const [count, size] = [steps, states].map((number) => number.toLocaleString("en-US"));
      const message = `${count} steps on ${size} states would take hours, and the chain has not settled so far.`;
      throw new OutOfReachError(message, { reason: "work", method: stepping.name });
    }
  } finally {
    abandon(solving);
  }
}

/** Protocols are largely acyclic, so their components are tried first. */
export function autoAbsorptionInSteps(problem: AbsorptionProblem, options: LinearOptions): AbsorptionSolution {
  const { size, transitions, cost } = problem.chain;
  const { fewTransitions, narrow } = tuning.discrete.components;
  const { epsilon, monitor } = options;
  const solveComponent = (component: AbsorptionProblem, among: number): AbsorptionSolution =>
    autoAbsorption(component, {
      ...unexplained(options),
      epsilon: Math.min(epsilon, 1) / (2 * among),
      absolute: false,
    });
  const attempt = (): AbsorptionSolution => {
    const found = solveTopologically(problem, solveComponent, monitor);
    const { excess, worst } = worstWanted(problem, found.values, found.errors, options);
    if (excess <= 1 && !found.values.includes(Infinity)) return found;
    throw new OutOfReachError(`The sweep leaves an error of ${worst.error.size.toPrecision(2)}.`, {
      reason: "accuracy",
    });
  };
  const isCheap = options.stop !== "iterates" && transitions <= Math.max(fewTransitions, narrow * size);
  const terms = { leastBudget: cost, headStart: isCheap ? cost : 0, share: 0, lead: 1, growth: Infinity };
  const trial = { method: "topological", terms, attempt };
  return new Scheduler([trial], monitor).headStart() ?? autoAbsorption(problem, options);
}

/** Comes before any vector is laid out, where those would be very long or would not fit. Undefined if it fails. */
export function tryOnDiagrams(
  problem: DiagramProblem,
  workspace: Workspace,
  options: SolverOptions,
): DiagramSolution | undefined {
  const { leastStates, stepsPerState, leastVectors, mostSteps } = tuning.discrete.diagrams;
  const states = Number(problem.manager.countStates(problem.region, problem.bits));
  const besideVectors = states >= leastStates ? stepsPerState * states : 0;
  const headStart = workspace.roomFor(states) < leastVectors ? mostSteps : besideVectors;
  const attempt = (budget: number) =>
    solveOnDiagrams(problem, { budget, maxMemory: workspace.heap.available }, options);
  const terms = { leastBudget: 0, headStart, share: 0, lead: 1, growth: Infinity };
  return new Scheduler([{ method: ON_DIAGRAMS, terms, attempt }], options.monitor).headStart();
}
