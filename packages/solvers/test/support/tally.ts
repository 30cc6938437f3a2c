import { OutOfReachError } from "@sojourn/bdd";
import { expect } from "vitest";

/** The rounding of a closed form. */
const TRUTH_ERROR = 1e-14;

/**
 * Runs a trial for so many seeds, or for MODELS of them. Every error must be a bound that covers the truth, and many must meet
 * epsilon. A trial gives `{ found, truth, truthError?, epsilon? }`.
 */
export function expectSound(name: string, seeds: number, trial) {
  const count = Number(process.env.MODELS ?? seeds);
  const tally = { proved: [], "proved above epsilon": [], estimated: [], refused: [], wrong: [] };
  for (let seed = 0; seed < count; seed++) {
    try {
      const { found, truth, truthError = TRUTH_ERROR, epsilon = 1e-6 } = trial(seed);
      if (!(Math.abs(found.value - truth) <= found.error.size + truthError)) tally.wrong.push(seed);
      else if (found.error.kind !== "bound") tally.estimated.push(seed);
      else tally[found.error.size <= epsilon ? "proved" : "proved above epsilon"].push(seed);
    } catch (error) {
      if (!(error instanceof OutOfReachError)) throw error;
      tally.refused.push(seed);
    }
  }
  const counts = Object.entries(tally).map(([outcome, { length }]) => `${length} ${outcome}`);
  if (process.env.MODELS) process.stdout.write(`${name}: ${counts.join(", ")}\n`);
  expect(tally).toMatchObject({ wrong: [], estimated: [], refused: [] });
  expect(tally.proved.length).toBeGreaterThan(count / 3);
}
