// Single steps may end early, which no forecast shows. So they run until they have cost as much as squaring would.
import { OutOfReachError } from "@sojourn/bdd";
import { abandon, finish, type Monitor, type Resumable, tuning } from "../core/index.js";
import { follow, type StepRun, squaring, stepping, workOfSquaring, workOfStep } from "../discrete/index.js";
import { withTrials } from "./scheduler.js";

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
