import { OutOfReachError, StateIndex } from "@sojourn/bdd";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { Chain, Workspace } from "../src/kernels/index.js";
import { analyse } from "./support/ask.js";
import { birthDeath, chainOf, independent } from "./support/chains.js";

const workspace = new Workspace();
afterAll(() => workspace[Symbol.dispose]());

/** Diagonal runs of all lengths, with equal or changing rates, on top of a leak from every state. */
const problems = fc.integer({ min: 1, max: 45 }).chain((size) => {
  const state = fc.nat(size - 1);
  const run = fc.tuple(state, state, fc.integer({ min: 1, max: 20 }), fc.constantFrom(0, 0, 0.25));
  const vector = fc.array(fc.nat(9), { minLength: size, maxLength: size });
  return fc.record({
    size: fc.constant(size),
    transitions: fc
      .array(run, { maxLength: 12 })
      .map((runs) => [
        ...Array.from({ length: size }, (_, source) => [source, -1, 0.5]),
        ...runs.flatMap(([source, target, length, slope]) =>
          Array.from({ length: Math.min(length, size - source, size - target) }, (_, i) => [
            source + i,
            target + i,
            1 + slope * i,
          ]),
        ),
      ]),
    pageSize: fc.integer({ min: 1, max: 64 }),
    side: fc.constantFrom("left", "right"),
    start: vector,
    gain: vector,
    omega: fc.constantFrom(1, 0.9, 1.3),
  });
});

/** Row `state` of the equations, computed from the plain list. */
function terms({ transitions, side }, x, state) {
  let inflow = 0;
  let exit = 0;
  for (const [source, target, rate] of transitions) {
    if (source === target) continue;
    if (source === state) exit += rate;
    if (target >= 0 && (side === "left" ? target : source) === state)
      inflow += rate * x[side === "left" ? source : target];
  }
  return { inflow, exit };
}

function relaxed(problem, x, state) {
  const { inflow, exit } = terms(problem, x, state);
  return (1 - problem.omega) * x[state] + (problem.omega * (inflow + problem.gain[state])) / exit;
}

function expectClose(actual, expected) {
  const scale = Math.max(1, ...expected.map(Math.abs));
  expect(Math.max(...expected.map((value, state) => Math.abs(actual[state] - value)))).toBeLessThan(1e-12 * scale);
}

test("products and Jacobi steps agree with the plain list, for every page size and side", () => {
  fc.assert(
    fc.property(problems, (problem) => {
      const { size, transitions, pageSize, side, start, omega } = problem;
      using chain = chainOf(workspace, size, transitions, pageSize);
      using arena = workspace.arena();
      const [x, y] = [arena.copyOf(start), arena.vector(size)];
      chain.multiply(side, x, y, 0.5, 3);
      const rows = start.map((_, state) => terms(problem, start, state));
      expectClose(
        y,
        rows.map(({ inflow, exit }, state) => 0.5 * (inflow + (3 - exit) * start[state])),
      );
      chain.relax({ side, omega, gain: chain.paged(arena, problem.gain) }, x, y);
      expectClose(
        y,
        start.map((_, state) => relaxed(problem, start, state)),
      );
      expect([...chain.leakRates.expand()]).toEqual(start.map(() => 0.5));
    }),
  );
});

test("a sweep is Gauss-Seidel, state by state, in either direction", () => {
  fc.assert(
    fc.property(problems, fc.constantFrom("forward", "backward"), (problem, direction) => {
      const { size, transitions, pageSize, side, start, omega } = problem;
      using chain = chainOf(workspace, size, transitions, pageSize);
      using arena = workspace.arena();
      const x = arena.copyOf(start);
      chain.sweep({ side, omega, gain: chain.paged(arena, problem.gain) }, direction, x);
      const expected = [...start];
      const states = [...start.keys()];
      for (const state of direction === "forward" ? states : states.reverse()) {
        expected[state] = relaxed(problem, expected, state);
      }
      expectClose(x, expected);
    }),
  );
});

test("vector operations agree with plain loops, at odd and even lengths", () => {
  const pairs = fc.array(fc.tuple(fc.integer({ min: -9, max: 9 }), fc.integer({ min: -9, max: 9 })), {
    minLength: 1,
    maxLength: 30,
  });
  fc.assert(
    fc.property(pairs, (values) => {
      using arena = workspace.arena();
      // The extra element shows a kernel that reads or writes past the end.
      const [x, y] = [0, 1].map((column) => arena.copyOf([...values.map((pair) => pair[column]), 77]));
      const [shortX, shortY] = [x.subarray(0, -1), y.subarray(0, -1)];
      const total = (term) => values.reduce((sum, [a, b]) => sum + term(a, b), 0);
      expect(workspace.dot(shortX, shortY)).toBe(total((a, b) => a * b));
      expect(workspace.norm(shortX)).toBe(total((a) => Math.abs(a)));
      expect(workspace.relativeChange(shortX, shortY)).toBe(
        Math.max(...values.map(([a, b]) => (b ? Math.abs((b - a) / b) : 0))),
      );
      using chain = Chain.ofEntries(workspace, values.length, () => {});
      expect(chain.weigh(chain.paged(arena, shortY), shortX)).toEqual({
        sum: total((a, b) => a * b),
        magnitude: total((a, b) => Math.abs(a * b)),
      });
      workspace.combine(shortX, 2, shortX, -3, shortY);
      expect([...x]).toEqual([...values.map(([a, b]) => 2 * a - 3 * b + 0), 77]);
    }),
  );
});

test("a page that reads more whole pages than a kernel can list gets them all", () => {
  const states = Array.from({ length: 80 }, (_, state) => state);
  const transitions = states.flatMap((source) =>
    states.map((target) => [source, target, 1 + ((3 * source + target) % 7)]),
  );
  using chain = chainOf(workspace, states.length, transitions, 1);
  using arena = workspace.arena();
  const y = arena.vector(states.length);
  chain.multiply("left", arena.copyOf(states), y);
  const rows = states.map((state) => terms({ transitions, side: "left" }, states, state));
  expectClose(
    y,
    rows.map(({ inflow, exit }, state) => inflow - exit * state),
  );
});

test("sweeps that are shared in runs of pages give the bits of one thread", () => {
  const modules = Array.from(
    { length: 18 },
    (_, i) => `module m${i} x${i} : bool; [] true -> (x${i} ? 1 : ${i + 2}) : (x${i}' = !x${i}); endmodule`,
  );
  const { manager, reachable, bits, rates } = analyse(`ctmc ${modules.join(" ")}`).space;
  const [alone, shared] = [1, 2].map((threads) => {
    using own = new Workspace({ threads });
    own.team.start();
    using chain = Chain.ofDiagram(own, new StateIndex(manager, reachable, bits), rates);
    using arena = own.arena();
    const x = arena.vector(chain.size).fill(1);
    return Array.from({ length: 40 }, (_, round) => {
      x[round * 6007] += chain.size;
      chain.sweep({ side: "left" }, round % 2 ? "forward" : "backward", x);
      return own.dot(x, x);
    });
  });
  expect(shared).toEqual(alone);
});

test("threads change no bit of a result", () => {
  const queue = {
    size: 4,
    transitions: birthDeath(
      4,
      (n) => 1 / (n + 1),
      () => 0.7,
    ),
  };
  const { size, transitions } = independent(...Array(8).fill(queue));
  const [alone, shared] = [1, 4].map((threads) => {
    using own = new Workspace({ threads });
    using chain = Chain.ofEntries(own, size, (visit) => {
      for (const entry of transitions) visit(...entry);
    });
    using arena = own.arena();
    const [x, y] = [arena.vector(size).fill(1), arena.vector(size)];
    // Enough rounds that the teammates have started, and too few for the sweeps to have forgotten a slip.
    return Array.from({ length: 150 }, (_, round) => {
      x[round] += size;
      chain.sweep({ side: "left" }, round % 2 ? "forward" : "backward", x);
      chain.multiply("left", x, y);
      return own.dot(x, y);
    });
  });
  expect(shared).toEqual(alone);
});

test("freed memory is reused and zero, and the limit is refused with figures", () => {
  using small = new Workspace({ threads: 1, maxMemory: 8 * 2 ** 20 });
  const room = small.heap.available;
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(3), fc.nat(5000)), { maxLength: 30 }), (requests) => {
      const arenas = [0, 1, 2, 3].map(() => small.arena());
      for (const [which, length] of requests) {
        if (length % 3 === 0) arenas[which][Symbol.dispose]();
        const vector = arenas[which].vector(length);
        expect(small.norm(vector)).toBe(0);
        vector.fill(1);
      }
      for (const arena of arenas) arena[Symbol.dispose]();
      expect(small.heap.available).toBe(room);
    }),
  );
  expect(() => small.arena().vector(2 ** 20)).toThrow(OutOfReachError);
  expect(() => small.require(3, 1e6)).toThrow(
    /1,000,000 states needs at least 24 MiB of memory, and the solver may take 8 MiB/,
  );
});
