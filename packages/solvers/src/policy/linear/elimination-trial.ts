import { OutOfReachError } from "@sojourn/bdd";
import { type Monitor, type Resumable, tuning } from "../../core/index.js";
import { leastEliminationWork } from "../../direct/index.js";
import type { Chain } from "../../matrix/index.js";
import { type Terms, withTrials } from "../scheduler.js";

/** Iterates, and lets elimination try: first if that is cheap, then whenever the end is far, and as a last resort. */
export function* iterateOrEliminate<Solution>(
  chain: Chain,
  solving: Resumable<Solution>,
  eliminate: (budget: number) => Solution | undefined,
  monitor?: Monitor,
): Resumable<Solution> {
  const attempt = (budget: number) => eliminate(Math.min(budget, tuning.direct.limit));
  const trial = { method: "gth", terms: termsOfElimination(chain), attempt };
  try {
    return yield* withTrials({ method: "iteration", solving }, [trial], monitor);
  } catch (error) {
    // Elimination has had all the work that it would take by name, and its refusal would point back here.
    if (error instanceof OutOfReachError) Object.assign(error.refusal, { alternatives: [] });
    throw error;
  }
}

function termsOfElimination(chain: Chain): Terms {
  const { headStart, fillIn, quickSetUp, longestSetUp, narrow, growth } = tuning.linear.elimination;
  const setUp = leastEliminationWork(chain);
  const isNarrow = chain.transitions <= narrow * chain.size;
  return {
    leastBudget: (isNarrow ? fillIn.narrow : fillIn.wide) * setUp,
    headStart: isNarrow ? headStart.narrow : setUp <= quickSetUp ? headStart.wide : 0,
    share: isNarrow || setUp <= longestSetUp ? 1 : 0,
    lead: 1,
    growth,
    lastResort: tuning.direct.limit,
  };
}
