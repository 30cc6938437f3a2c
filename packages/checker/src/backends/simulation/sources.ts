// Where a simulated passage starts.
import { OutOfReachError } from "@sojourn/bdd";
import { type Expression, stateNamedBy } from "@sojourn/models";
import { DEFAULT_SEED, type Monitor, Process, tuning } from "@sojourn/solvers";
import type { ModelSystem, Starts } from "./system.js";

/** Several sources are weighted by how often one long run visits each, after a warm-up. */
export function sourcesIn(
  system: ModelSystem,
  from: Expression,
  { seed = DEFAULT_SEED, monitor }: { readonly seed?: number; readonly monitor?: Monitor },
): { starts: Starts; warning?: string } {
  const named = stateNamedBy(system.model, from);
  if (named) return { starts: [{ values: named, probability: 1 }] };
  const { events, mostVisits, mostStates, warmUp } = tuning.simulation.sources;
  const condition = system.condition(from);
  const process = new Process(system.compile([condition], []));
  const { watched, variables } = process.compiled;
  process.tick = () => monitor?.progress({ phase: "seeking the sources", fraction: process.events / events });
  process.random.seek(seed, -1, 0);
  process.start(system.starts);
  const visits = new Map<string, { values: number[]; probability: number }>();
  let [count, isWarm] = [0, false];
  do {
    if (watched[condition] === 0) continue;
    if (!isWarm && Math.max(process.events / events, count / mostVisits, visits.size / mostStates) > warmUp) {
      visits.clear();
      [count, isWarm] = [0, true];
    }
    const key = variables.join();
    const source = visits.get(key) ?? { values: [...variables], probability: 0 };
    visits.set(key, source);
    source.probability++;
    count++;
  } while (
    process.events < events &&
    count < mostVisits &&
    visits.size < mostStates &&
    !process.advance(Infinity, watched[condition] === 1 ? process.events + 1 : events)
  );
  if (visits.size === 1) return { starts: [...visits.values()] };
  if (!isWarm) {
    const cause = `a run of ${process.events} events did not keep returning to the sources, so they have no weights`;
    throw new OutOfReachError(`${cause}; give a value for each variable with \`from\``, {
      reason: "inapplicable",
      method: "simulation",
    });
  }
  const warning = `the ${visits.size} sources are weighted by ${count} visits of one run, whose error is not in the intervals`;
  return { starts: [...visits.values()], warning };
}
