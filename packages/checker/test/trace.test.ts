import fc from "fast-check";
import { expect, test } from "vitest";
import { analyse } from "./support/ask.js";

const trace = (text, question, settings = {}) => [...analyse(text).trace(question, settings)];

/** A command for each edge, whose action names it. */
function modelOf(type, size, edges) {
  const commands = edges.map(([from, to], at) => `[e${at}] x=${from} -> 1 : (x'=${to});`);
  return `${type} module m x : [0..${size - 1}]; ${commands.join(" ")} endmodule`;
}

/** By Bellman and Ford. */
function distances(size, edges) {
  const known = Array.from({ length: size }, (_, state) => (state === 0 ? 0 : Infinity));
  for (const _ of known) for (const [from, to] of edges) known[to] = Math.min(known[to], known[from] + 1);
  return known;
}

const SIZE = 7;
const state = fc.nat(SIZE - 1);
const graphs = fc.array(fc.tuple(state, state), { minLength: 5, maxLength: 16 });

test("a shortest path follows the edges that its actions name, and is as short as any", () => {
  fc.assert(
    fc.property(fc.constantFrom("ctmc", "dtmc"), graphs, state, (type, edges, goal) => {
      const find = () => trace(modelOf(type, SIZE, edges), { to: `x=${goal}` });
      const distance = distances(SIZE, edges)[goal];
      if (distance === Infinity) return void expect(find).toThrow(/there is no path/);
      const states = find().map(({ state }) => state.x);
      expect([states[0], states.at(-1), states.length]).toEqual([0, goal, distance + 1]);
      const taken = find()
        .slice(1)
        .map(({ action }) => edges[Number(action.slice(1))]);
      expect(taken).toEqual(states.slice(1).map((to, at) => [states[at], to]));
    }),
    { numRuns: 40 },
  );
});

test("a path starts in the nearest of several initial states", () => {
  const line = "ctmc module m x : [0..9]; [] x<9 -> (x'=x+1); endmodule init x=0 | x=5 endinit";
  expect(trace(line, { to: "x=7" }).map(({ state }) => state.x)).toEqual([5, 6, 7]);
});

const clock = "ctmc module m n : int; odd : bool; [tick] true -> 50 : (n'=n+1) & (odd'=!odd); endmodule";

test("a path is found in a model without bounds", () => {
  expect(trace(clock, { to: "n>=2" })).toEqual([
    { action: "", state: { n: 0, odd: false } },
    { action: "tick", state: { n: 1, odd: true } },
    { action: "tick", state: { n: 2, odd: false } },
  ]);
});

test("a random run has a Poisson number of events up to its time, and repeats with its seed", () => {
  const run = trace(clock, { time: 50 }, { seed: 7 });
  expect(run.map(({ state }) => state.n)).toEqual(run.map((_, at) => at));
  expect(Math.abs(run.length - 2500)).toBeLessThan(4 * Math.sqrt(2500));
  expect(run.at(-1).time).toBeLessThanOrEqual(50);
  expect(trace(clock, { time: 50 }, { seed: 7 })).toEqual(run);
  expect(trace(clock, { time: 50 }, { seed: 8 })).not.toEqual(run);
});
