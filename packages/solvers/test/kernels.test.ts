import { OutOfReachError, StateIndex } from "@sojourn/bdd";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { analyse } from "../../checker/test/support/ask.js";
import { CompressedChain, TiledChain } from "../src/matrix/index.js";
import { Workspace } from "../src/runtime/index.js";
import { nodeHost } from "../src/runtime/node-host.js";
import { birthDeath, chainOf, independent } from "./support/chains.js";
import { expectSameOnThreads, workspaceWith } from "./support/threads.js";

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
    form: fc.constantFrom("tiled", "compressed"),
    side: fc.constantFrom("left", "right"),
    start: vector,
    gain: vector,
    omega: fc.constantFrom(1, 0.9, 1.3),
  });
});

function chainIn({ form, size, transitions, pageSize }) {
  if (form === "tiled") return chainOf(workspace, size, transitions, pageSize);
  return new CompressedChain(workspace, size, (visit) => {
    for (const entry of transitions) visit(...entry);
  });
}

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

test("products and Jacobi steps agree with the plain list, for every form, page size and side", () => {
  fc.assert(
    fc.property(problems, (problem) => {
      const { side, start, omega } = problem;
      using chain = chainIn(problem);
      using arena = workspace.arena();
      const [x, y] = [arena.copyOf(start), arena.vector(chain.size)];
      chain.multiply(side, x, y, 0.5, 3);
      const rows = start.map((_, state) => terms(problem, start, state));
      expectClose(
        y,
        rows.map(({ inflow, exit }, state) => 0.5 * (inflow + (3 - exit) * start[state])),
      );
      chain.relax({ side, omega, b: chain.paged(arena, problem.gain) }, x, y);
      expectClose(
        y,
        start.map((_, state) => relaxed(problem, start, state)),
      );
      expect([...chain.absorptionRates.expand()]).toEqual(start.map(() => 0.5));
    }),
  );
});

test("a sweep is Gauss-Seidel, state by state, in either direction", () => {
  fc.assert(
    fc.property(problems, fc.constantFrom("forward", "backward"), (problem, direction) => {
      const { side, start, omega } = problem;
      using chain = chainIn(problem);
      using arena = workspace.arena();
      const x = arena.copyOf(start);
      chain.sweep({ side, omega, b: chain.paged(arena, problem.gain) }, direction, x);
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
      using chain = new CompressedChain(workspace, values.length, () => {});
      expect(chain.dot(chain.paged(arena, shortY), shortX)).toEqual({
        sum: total((a, b) => a * b),
        magnitude: total((a, b) => Math.abs(a * b)),
      });
      workspace.axpby(shortX, 2, shortX, -3, shortY);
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

test("sweeps that are shared in runs of pages give the bits of one thread", async () => {
  const modules = Array.from(
    { length: 18 },
    (_, i) => `module m${i} x${i} : bool; [] true -> (x${i} ? 1 : ${i + 2}) : (x${i}' = !x${i}); endmodule`,
  );
  const { manager, reachable, bits, rates } = analyse(`ctmc ${modules.join(" ")}`).space;
  await expectSameOnThreads((own) => {
    using chain = new TiledChain(own, new StateIndex(manager, reachable, bits), rates);
    using arena = own.arena();
    const x = arena.vector(chain.size).fill(1);
    return Array.from({ length: 40 }, (_, round) => {
      x[round * 6007] += chain.size;
      chain.sweep({ side: "left" }, round % 2 ? "forward" : "backward", x);
      return own.dot(x, x);
    });
  });
});

test("threads change no bit of a result", async () => {
  const queue = {
    size: 4,
    transitions: birthDeath(
      4,
      (n) => 1 / (n + 1),
      () => 0.7,
    ),
  };
  const { size, transitions } = independent(...Array(8).fill(queue));
  await expectSameOnThreads((own) => {
    using chain = new CompressedChain(own, size, (visit) => {
      for (const entry of transitions) visit(...entry);
    });
    using arena = own.arena();
    const [x, y] = [arena.vector(size).fill(1), arena.vector(size)];
    // Too few rounds for the sweeps to have forgotten a slip.
    return Array.from({ length: 150 }, (_, round) => {
      x[round] += size;
      chain.sweep({ side: "left" }, round % 2 ? "forward" : "backward", x);
      chain.multiply("left", x, y);
      return own.dot(x, y);
    });
  }, 4);
});

test("a worker that fails is reported, and the calling thread does its share", async () => {
  const warnings = [];
  const host = { ...nodeHost('throw new Error("broken")'), warn: (message) => warnings.push(message) };
  using own = workspaceWith(2, host);
  expect((await own.pool.start()).map(({ message }) => message)).toEqual(["broken"]);
  expect(warnings).toEqual([expect.stringContaining("broken")]);
  expect(own.norm(own.arena().vector(1e6).fill(1))).toBe(1e6);
  expect(own.pool.itemsByWorkers).toBe(0);
});

test("a kernel that traps is named, and the pool goes on working", () => {
  using own = workspaceWith(1);
  const x = own.arena().vector(1e5).fill(1);
  expect(() => own.kernels.norm({ units: 1e8, cost: 1e8 }, { x })).toThrow("The kernel norm trapped");
  expect(own.norm(x)).toBe(1e5);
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
