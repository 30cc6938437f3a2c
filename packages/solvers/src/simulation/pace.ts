import { tuning } from "../core/index.js";
import type { Context } from "./series.js";

export interface Pace {
  /** The length of a run: a power of 2, whose parts suit a model that counts steps. */
  readonly horizon: number;
  /** The same without regard to slow transitions, for a technique that forces them. */
  readonly brief: number;
  readonly warning?: string;
}

/** Finds a first length for runs that are to show the long run: one in which the slow transitions have their chances. */
export function paceOf(context: Context): Pace {
  const { pilotRuns, leastEvents, mostEvents, firings, often } = tuning.simulation.longRun;
  const process = context.sampler.processOf(context.system.compile([], []));
  const { rates } = process.compiled;
  const [expected, enabled] = [rates.map(() => 0), rates.map(() => 0)];
  const stream = context.streams++;
  let [longest, states] = [0, 0];
  for (let run = 0; run < pilotRuns; run++) {
    process.random.seek(context.seed, stream, run);
    process.start(context.system.starts);
    do {
      const total = rates.reduce((sum, rate) => sum + rate, 0);
      for (let at = 0; at < rates.length; at++) {
        if (rates[at] === 0) continue;
        expected[at] += rates[at] / total;
        enabled[at]++;
      }
      states++;
    } while (!process.advance(Infinity, process.events + 1) && process.events < leastEvents);
    // A run that ends in a deadlock should do so within its warm-up.
    longest = Math.max(longest, process.isStuck ? firings * process.time : process.time);
  }
  const rarest = expected.reduce(
    (least, own, at) => (enabled[at] > often * states ? Math.min(least, own) : least),
    Infinity,
  );
  const gap = states / rarest;
  const events = Math.min(Math.max(firings * gap, leastEvents), mostEvents);
  const [horizon, brief] = [events / leastEvents, 1].map(
    (factor) => 2 ** Math.ceil(Math.log2(factor * longest || leastEvents)),
  );
  const warning = `a transition fires only once in about ${gap.toPrecision(1)} events, so the runs may be too short to show the long run`;
  return { horizon, brief, warning: gap > mostEvents ? warning : undefined };
}
