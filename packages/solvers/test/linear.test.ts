import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { linearMethods, solveAbsorption, solveStationary } from "../src/methods/linear.js";
import { Workspace } from "../src/runtime/index.js";
import { birthDeath, chainOf, independent, toggle } from "./support/chains.js";

const workspace = new Workspace();
afterAll(() => workspace[Symbol.dispose]());
const accuracy = { epsilon: 1e-6, absolute: false };

function mean({ size, transitions }, measure, options = {}, start = 0) {
  using chain = chainOf(workspace, size, transitions);
  using arena = workspace.arena();
  const measures = [
    chain.paged(
      arena,
      Array.from({ length: size }, (_, state) => Number(measure(state))),
    ),
  ];
  const solution = solveStationary({ chain, measures, start }, { ...accuracy, ...options });
  return { ...solution.values[0], ...solution };
}

function earned({ size, transitions }, rewardAt, state, options = {}) {
  using chain = chainOf(workspace, size, transitions);
  using arena = workspace.arena();
  const b = chain.paged(
    arena,
    Array.from({ length: size }, (_, source) => rewardAt(source)),
  );
  const solution = solveAbsorption({ chain, b, wanted: [state] }, { ...accuracy, ...options });
  return { ...solution, value: solution.values[state], error: { kind: solution.kind, size: solution.errors[state] } };
}

/** The reported error covers the real one, and is within epsilon. */
function expectHonest({ value, error }, exact, epsilon = 1e-6) {
  expect(Math.abs(value - exact)).toBeLessThanOrEqual(error.size + 1e-13 * exact);
  expect(error.size).toBeLessThanOrEqual(1.01 * epsilon * exact);
}

const queue = (size, load, service = 1) => ({
  size,
  transitions: birthDeath(
    size,
    () => load * service,
    () => service,
  ),
});
const geometric = (size, load, state) => (load ** state * (1 - load)) / (1 - load ** size);
const ring = (rates, step) => ({
  size: rates.length,
  transitions: rates.map((rate, state) => [state, (state + step + rates.length) % rates.length, rate]),
});
/** A chain with odd cycles, on which even plain Jacobi converges. */
const triangle = { size: 3, transitions: [...ring([1, 1, 1], 1).transitions, ...ring([2, 2, 2], -1).transitions] };
/** Too much fill-in for the elimination that `auto` tries first. */
const noise = independent(...Array.from({ length: 13 }, (_, bit) => toggle(1 + bit / 7, 2)));

describe.each(Object.keys(linearMethods))("%s", (method) => {
  test("finds a product form, also in its far tail", () => {
    const chain = independent(queue(12, 0.01), triangle, queue(5, 0.8));
    expectHonest(
      mean(chain, (state) => state % 5 === 4, { method }),
      geometric(5, 0.8, 4),
    );
    expectHonest(
      mean(chain, (state) => state >= 11 * 15, { method }),
      geometric(12, 0.01, 11),
    );
  });

  test("proves the gambler's ruin, also when it is 1e-29", () => {
    const size = 30;
    const transitions = [
      ...birthDeath(
        size,
        () => 1,
        () => 10,
      ),
      [0, -1, 10],
      [size - 1, -1, 1],
    ];
    const result = earned({ size, transitions }, (state) => Number(state === size - 1), 1, { method });
    expectHonest(result, (10 ** 2 - 1) / (10 ** (size + 1) - 1));
    expect(result.error.kind).toBe("bound");
  });

  test.each([1, -1])("solves a periodic ring that turns by %d", (step) => {
    expectHonest(
      mean(ring([1, 2, 4, 8, 16], step), (state) => state === 0, { method }),
      16 / 31,
    );
  });

  test("certifies a mean", () => {
    const result = mean(independent(queue(6, 0.5), triangle), (state) => state < 3, { method, certify: true });
    expectHonest(result, geometric(6, 0.5, 0));
    expect(result.error.kind).toBe("bound");
  });
});

test("elimination gives detailed balance on random graphs, with weights over twelve orders of magnitude", () => {
  const magnitude = fc.double({ min: -6, max: 6, noNaN: true }).map((power) => 10 ** power);
  const graphs = fc.tuple(
    fc.array(magnitude, { minLength: 2, maxLength: 90, size: "max" }),
    fc.array(fc.tuple(fc.nat(), fc.nat(), magnitude), { maxLength: 150, size: "max" }),
  );
  fc.assert(
    fc.property(graphs, ([weights, chords]) => {
      const size = weights.length;
      const edges = [...weights.map((_, state) => [state, state + 1, 1]), ...chords].map(([a, b, flow]) => [
        a % size,
        b % size,
        flow,
      ]);
      const transitions = edges.flatMap(([a, b, flow]) => [
        [a, b, flow / weights[a]],
        [b, a, flow / weights[b]],
      ]);
      const total = weights.reduce((sum, weight) => sum + weight);
      expectHonest(
        mean({ size, transitions }, (state) => state === 1, { method: "gth" }),
        weights[1] / total,
        1e-11,
      );

      // Kac's lemma: the mean time from one visit of state 0 to the next is the inverse of the flow through it.
      const out = transitions.filter(([a, b]) => a === 0 && b !== 0);
      const rest = transitions.filter(([a]) => a !== 0).map(([a, b, rate]) => [a - 1, b - 1, rate]);
      const { values } = earned({ size: size - 1, transitions: rest }, () => 1, 0, { method: "gth" });
      const cycle = out.reduce((sum, [, b, rate]) => sum + rate * values[b - 1], 1);
      expect((cycle * weights[0]) / total).toBeCloseTo(1, 11);
    }),
  );
});

test.each([0.01, 100])("elimination copes with a distribution that spans more than doubles do (load %d)", (load) => {
  const top = load < 1 ? 0 : 999;
  expectHonest(
    mean(queue(1000, load), (state) => state === top, { method: "gth" }),
    0.99,
    1e-11,
  );
});

describe("auto, on chains too large for elimination", () => {
  const slow = toggle(1e-11, 4e-11);

  test.each([
    ["first", independent(slow, noise), (state) => state >= noise.size],
    ["last", independent(noise, slow), (state) => state % 2 === 1],
  ])("finds a slow variable that comes %s", (_, chain, measure) => {
    expectHonest(mean(chain, measure), 0.2);
  });

  test("tells a metastable set from the hundreds of small peaks around it", () => {
    // Every tenth state of the cycle is a peak of the flow, on either side of the slow switch.
    const length = 6000;
    const steps = [1, 7, 211, 1493].flatMap((step) => [step, length - step]);
    const transitions = Array.from({ length }, (_, from) =>
      steps.map((step) => [from, (from + step) % length, (from + step) % 10 === 0 ? 9 : 1]),
    ).flat();
    const bumps = { size: length, transitions };
    const chain = independent(slow, bumps);
    const found = mean(chain, (state) => state >= chain.size / 2);
    expectHonest(found, 0.2);
    expect(found.method).not.toBe("gth");
  });

  test("crosses a barrier that has no tiny rate", () => {
    // Two wells at the ends of a line, 1e-14 of the way down between them; the far one is three times as deep.
    const wells = birthDeath(
      15,
      (state) => (state < 7 ? 1 : state === 13 ? 300 : 100),
      (state) => (state <= 7 ? 100 : 1),
    );
    const weights = [1];
    for (const [a, b, up] of wells) if (b > a) weights.push((weights[a] * up) / (a < 7 ? 100 : 1));
    const chain = independent({ size: 15, transitions: wells }, independent(...Array(10).fill(toggle(30, 50))));
    expectHonest(
      mean(chain, (state) => state < 1024),
      weights[0] / weights.reduce((sum, weight) => sum + weight),
    );
  });

  test("keeps the relative error of a rare measure", () => {
    const result = mean(independent(queue(8, 1e-5, 30), noise), (state) => state >= 7 * noise.size);
    expectHonest(result, geometric(8, 1e-5, 7));
    expect(result.method).not.toBe("gth");
  });

  test("estimates a mean time that no single state regenerates", () => {
    const chain = independent(slow, toggle(1e-9, 1e-9), ...Array(11).fill(toggle(1, 2)));
    const exits = Array.from({ length: chain.size / 2 }, (_, state) => [chain.size / 2 + state, -1, 1e-11]);
    const result = earned({ size: chain.size, transitions: [...chain.transitions, ...exits] }, () => 1, 0);
    // Five visits of 1e11 to the first mode, and 1e11 in the second.
    expectHonest(result, 6e11);
    expect(result.method).toMatch(/^restarts/);
  });

  test("bounds a mean time to failure that takes 1e12 steps", () => {
    const [fail, repair] = [1e-6, 1];
    const chain = independent(
      {
        size: 2,
        transitions: birthDeath(
          2,
          () => 2 * fail,
          () => repair,
        ),
      },
      noise,
    );
    const exits = Array.from({ length: noise.size }, (_, state) => [noise.size + state, -1, fail]);
    const result = earned({ size: chain.size, transitions: [...chain.transitions, ...exits] }, () => 1, 0);
    expectHonest(result, (3 * fail + repair) / (2 * fail * fail));
  });
});

test("accelerates with whatever memory is left, and gives all of it back", () => {
  const { size, transitions } = independent(...Array(4).fill(queue(16, 0.6)));
  const sweepsWith = (vectors) => {
    using tight = new Workspace({ threads: 1, maxMemory: 2 ** 25 });
    using chain = chainOf(tight, size, transitions);
    using arena = tight.arena();
    const measures = [
      chain.paged(
        arena,
        Array.from({ length: size }, (_, state) => Number(state % 16 === 0)),
      ),
    ];
    arena.vector(Math.floor(tight.heap.available / 8 - vectors * size));
    const others = tight.heap.used - chain.bytes;
    const { values, stats } = solveStationary({ chain, measures, start: 0 }, accuracy);
    expectHonest(values[0], geometric(16, 0.6, 0));
    // The layout of the matrix stays with the chain.
    expect(tight.heap.used - chain.bytes).toBe(others);
    return stats.iterations;
  };
  expect(sweepsWith(5.5)).toBeLessThan(sweepsWith(4.5));
});

test("a named method refuses a nearly decomposable chain rather than answer wrongly", () => {
  const chain = independent(toggle(1e-13, 4e-13), queue(4, 0.5));
  expect(() => mean(chain, (state) => state >= 4, { method: "jor" })).toThrow(/no sure digit.*nearly decomposable/);
});

test("an epsilon below the rounding level gives the real error and a warning", () => {
  const result = mean(queue(9, 0.5), (state) => state === 0, { method: "jor", epsilon: 1e-17 });
  expectHonest(result, geometric(9, 0.5, 0), 1e-12);
  expect(result.warnings.join()).toMatch(/out of reach/);
});
