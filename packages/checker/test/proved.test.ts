// What an iteration proves reaches the row, through closed classes, sojourn times and refusals.
import { describe, expect, test } from "vitest";
import { analyse, check } from "./support/ask.js";

const ROOM = 12;
const geometric = (load) => {
  const weights = Array.from({ length: ROOM + 1 }, (_, n) => load ** n);
  return weights.map((weight) => weight / weights.reduce((a, b) => a + b));
};

/** A queue with the load 1/2 or 2, as a first step decides by 1 to 3. */
const reducible = `ctmc module m kind : [0..2]; n : [0..${ROOM}];
  [] kind=0 -> 1 : (kind'=1) + 3 : (kind'=2);
  [] kind>0 & n<${ROOM} -> (kind=1 ? 0.5 : 2) : (n'=n+1); [] n>0 -> (n'=n-1); endmodule
  rewards true : n - 5; endrewards`;
const reducibleShare = ([kind, n]) => [0, geometric(0.5)[n] / 4, (3 * geometric(2)[n]) / 4][kind];

/** The embedded chain is a walk that stays put at its ends, and a visit to n takes n + 1 on average. */
const semiMarkov = `smp module m kind : [1..1]; n : [0..${ROOM}];
  [] true -> 1 : (n'=min(n+1, ${ROOM})) after det(n+1) + 2 : (n'=max(n-1, 0)) after uniform(0, 2*n+2); endmodule
  rewards true : n - 5; endrewards`;
const times = geometric(0.5).map((visits, n) => visits * (n + 1));
const semiMarkovShare = ([, n]) => times[n] / times.reduce((a, b) => a + b);

describe.each([
  ["a reducible chain", reducible, reducibleShare],
  ["an smp", semiMarkov, semiMarkovShare],
])("on %s, an iteration gives a bound", (_, model, shareOf) => {
  const analysis = analyse(model);
  const states = [...analysis.space.valuations(analysis.space.reachable)].map((values) => [...values]);
  const meanOf = (weight) => states.reduce((sum, state) => sum + shareOf(state) * weight(state[1]), 0);

  test.each([
    ["S=? [ n>3 ]", (n) => Number(n > 3)],
    ["R=? [ S ]", (n) => n - 5],
  ])("for %s", (property, weight) => {
    const [{ value, error, method }] = check(analysis, property, { method: "gs" });
    expect([error.kind, method.includes("gth")]).toEqual(["bound", false]);
    expect(Math.abs(value - meanOf(weight))).toBeLessThanOrEqual(error.size);
    expect(error.size).toBeLessThanOrEqual(1e-6 * Math.abs(value));
  });

  test("for the distribution", () => {
    const [{ probabilities, error }] = analysis.distributions(undefined, { method: "gs" });
    const distance = states.reduce((sum, state, at) => sum + Math.abs(probabilities[at] - shareOf(state)), 0);
    expect(error.kind).toBe("bound");
    expect(distance).toBeLessThanOrEqual(error.size);
    expect(error.size).toBeLessThanOrEqual(1e-6);
  });
});
