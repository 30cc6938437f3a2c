import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { CompressedChain } from "../src/matrix/index.js";
import { solveAbsorption, solveStationary } from "../src/methods/linear.js";
import {
  blockAggregation,
  Coarsening,
  faultOfLevels,
  LeftCycles,
  MetastableSets,
  SymbolicCycles,
} from "../src/multilevel/index.js";
import { chooseDepths } from "../src/multilevel/symbolic/levels.js";
import { Workspace } from "../src/runtime/index.js";
import { birthDeath, chainOf, independent } from "./support/chains.js";
import { expectSameOnThreads } from "./support/threads.js";

const workspace = new Workspace();
afterAll(() => workspace[Symbol.dispose]());
const accuracy = { epsilon: 1e-6, absolute: false };

const sum = (values) => values.reduce((total, value) => total + value, 0);
const geometric = (size, load, state) => (load ** state * (1 - load)) / (1 - load ** size);
const queue = (size, load, speed = 1) => ({
  size,
  transitions: birthDeath(
    size,
    () => speed * load,
    () => speed,
  ),
});

/** The distribution after some steps from the uniform one. */
function afterSteps(chain, iteration, steps) {
  using arena = chain.workspace.arena();
  const iterate = { current: arena.vector(chain.size).fill(1 / chain.size), spare: arena.vector(chain.size) };
  for (let step = 0; step < steps; step++) iteration.step(iterate);
  const total = sum(iterate.current);
  return Array.from(iterate.current, (value) => value / total);
}

function symbolic(chain, sparse, levels, steps) {
  using cycles = new SymbolicCycles(chain, chain.tiles.diagram, { omega: 0.9, sparse, levels });
  return afterSteps(chain, cycles, steps);
}

const greatestRelativeError = (values, exact) =>
  values.reduce((most, value, state) => Math.max(most, Math.abs(value / exact(state) - 1)), 0);

/** The paper's V-cycle on lists of transitions. An aggregate is `width` consecutive states, for each of `widths`. */
function plainCycle(transitions, start, [width, ...widths], steps) {
  const smooth = (from) => {
    let x = from;
    for (let step = 0; step < steps; step++) {
      const [inflows, exits] = [x.map(() => 0), x.map(() => 0)];
      for (const [source, target, rate] of transitions.filter(([source, target]) => source !== target)) {
        inflows[target] += x[source] * rate;
        exits[source] += rate;
      }
      x = x.map((value, state) => (exits[state] > 0 ? 0.1 * value + (0.9 * inflows[state]) / exits[state] : value));
    }
    return x;
  };
  const x = smooth(start);
  if (!width) return smooth(x);
  const of = (state) => Math.floor(state / width);
  const masses = Array.from({ length: of(x.length - 1) + 1 }, (_, at) => sum(x.slice(at * width, (at + 1) * width)));
  const coarse = transitions.map(([from, to, rate]) => [of(from), of(to), (rate * x[from]) / masses[of(from)]]);
  const solved = plainCycle(coarse, masses, widths, 8);
  return smooth(x.map((value, state) => (value * solved[of(state)]) / masses[of(state)]));
}

/** Irreducible chains: a ring with chords. */
const rate = fc.double({ min: 0.1, max: 10, noNaN: true });
const chains = fc
  .tuple(
    fc.array(rate, { minLength: 2, maxLength: 700, size: "max" }),
    fc.array(fc.tuple(fc.nat(), fc.nat(), rate), { maxLength: 500, size: "max" }),
  )
  .map(([ring, chords]) => ({
    size: ring.length,
    transitions: [...ring.map((value, state) => [state, state + 1, value]), ...chords].map(
      ([source, target, value]) => [source % ring.length, target % ring.length, value] as const,
    ),
  }));

describe("ml and mls", () => {
  test("give the same iterates, which are those of the paper's cycle", () => {
    fc.assert(
      fc.property(chains, fc.subarray([10, 9, 8, 7, 6, 5, 4, 3, 2]), ({ size, transitions }, wanted) => {
        using chain = chainOf(workspace, size, transitions);
        const { bits } = chain.tiles.diagram.index;
        const levels = wanted.filter((level) => level <= bits);
        const widths = levels.map((level, position) => 2 ** ((levels[position - 1] ?? bits + 1) - level));
        const once = plainCycle(transitions, Array(size).fill(1), widths, 4);
        const twice = plainCycle(transitions, once, widths, 4);
        const total = sum(twice);
        const ml = symbolic(chain, false, levels, 2);
        expect(symbolic(chain, true, levels.toReversed(), 2)).toEqual(ml);
        expect(greatestRelativeError(ml, (state) => twice[state] / total)).toBeLessThan(1e-11);
      }),
      { numRuns: 40, endOnFailure: true },
    );
  });

  test("give the same iterates on any number of threads", async () => {
    const { size, transitions } = independent(queue(100, 0.9), queue(200, 1.1));
    await expectSameOnThreads((own) => {
      using chain = chainOf(own, size, transitions);
      return symbolic(chain, true, [15, 13, 9], 10);
    });
  });

  test.each(["error", "iterates"] as const)("stop by the %s though most aggregates underflow", (stop) => {
    const { size, transitions } = independent(queue(300, 1e-3), queue(16, 0.5));
    using chain = chainOf(workspace, size, transitions);
    const distribution = new Float64Array(size);
    solveStationary({ chain, measures: [], distribution }, { ...accuracy, method: "mls", stop });
    const exact = (state) => geometric(300, 1e-3, state >> 4) * geometric(16, 0.5, state & 15);
    expect(greatestRelativeError(distribution.subarray(0, 16), exact)).toBeLessThan(1e-4);
    expect(distribution[size - 1]).toBe(0);
  });

  test("need a fraction of the sweeps of jor, and report their work", () => {
    const { size, transitions } = independent(queue(64, 0.9, 0.1), queue(8, 0.5));
    using chain = chainOf(workspace, size, transitions);
    const [jor, mls] = ["jor", "mls"].map(
      (method) => solveStationary({ chain, measures: [] }, { ...accuracy, method, levels: [5, 8] }).stats,
    );
    expect(mls.iterations).toBeLessThan(jor.iterations / 10);
    expect(mls).toMatchObject({ steps: mls.iterations, cycles: mls.iterations / 8, levels: [8, 5] });
    expect(mls.residual).toBeGreaterThan(0);
    expect(mls.residual).toBeLessThan(1e-8);
    expect(mls.memory).toBeGreaterThan(jor.memory);
  });

  test("leave to jor, by name, what they cannot aggregate", () => {
    const options = { ...accuracy, method: "ml" };
    using absorbing = chainOf(workspace, 3, [...queue(3, 1).transitions, [2, -1, 1]]);
    using arena = workspace.arena();
    const times = solveAbsorption({ chain: absorbing, b: absorbing.paged(arena, [1, 1, 1]) }, options);
    expect(times.method).toBe("jor");
    expect(times.values[0]).toBeCloseTo(6, 4);

    using explicit = new CompressedChain(workspace, 4, (visit) => {
      for (const transition of queue(4, 0.5).transitions) visit(...transition);
    });
    const empty = solveStationary({ chain: explicit, measures: [explicit.paged(arena, [1, 0, 0, 0])] }, options);
    expect(empty.method).toBe("jor");
    expect(empty.values[0].value).toBeCloseTo(8 / 15, 5);
  });
});

describe("levels", () => {
  // 4,095 states take 12 bits, and each bit halves their number.
  const depths = (modules, variables) => {
    using chain = chainOf(workspace, 4095, queue(4095, 1).transitions);
    return chooseDepths(chain.tiles.diagram.index, { modules, variables });
  };

  test("lie at the module boundaries that shrink the chain enough", () => {
    expect(depths([0, 3, 7, 8, 10], [0, 3, 7, 8, 10])).toEqual([10, 8, 3]);
  });

  test("lie inside wide variables", () => {
    expect(depths([0, 4], [0, 4])).toEqual([9, 6, 4]);
  });

  test("bridge a large module of narrow variables", () => {
    expect(depths([0], [0, 2, 4, 6, 8, 10])).toEqual([10, 4]);
  });

  test.each([
    [[2, 12], 12, undefined],
    [[1], 12, "`levels` cannot be 1: the states of this model have 12 bits, so a level is a whole number from 2 to 12"],
    [[5, 13], 12, expect.stringContaining("cannot be 13")],
    [[2.5], 12, expect.stringContaining("cannot be 2.5")],
    [[2], 1, expect.stringContaining("nothing to aggregate")],
    [[5, 3, 5], 12, "`levels` names 5 twice"],
  ])("%j are checked against %d bits", (levels, bits, fault) => {
    expect(faultOfLevels(levels, bits)).toEqual(fault);
  });
});

describe("cycles that follow the flows", () => {
  function flowing({ size, transitions }, overCorrect, steps) {
    using chain = chainOf(workspace, size, transitions);
    const system = { chain, side: "left" } as const;
    using coarsening = new Coarsening(system);
    return afterSteps(chain, new LeftCycles(system, coarsening).iteration(overCorrect), steps);
  }

  test("agree with elimination, and free their memory", () => {
    const { used } = workspace.heap;
    fc.assert(
      fc.property(chains, (model) => {
        using chain = chainOf(workspace, model.size, model.transitions);
        const distribution = new Float64Array(model.size);
        solveStationary({ chain, measures: [], distribution }, { ...accuracy, method: "gth" });
        expect(greatestRelativeError(flowing(model, false, 80), (state) => distribution[state])).toBeLessThan(1e-8);
      }),
      { numRuns: 20, endOnFailure: true },
    );
    expect(workspace.heap.used).toBe(used);
  });

  test("solve a random walk in a few cycles, and sooner with over-correction", () => {
    const walk = independent(queue(100, 0.98), queue(100, 1.01));
    const exact = (state) => geometric(100, 0.98, Math.floor(state / 100)) * geometric(100, 1.01, state % 100);
    const [plain, overCorrected] = [false, true].map((over) => greatestRelativeError(flowing(walk, over, 15), exact));
    expect(overCorrected).toBeLessThan(1e-4);
    expect(overCorrected).toBeLessThan(plain / 10);
  });

  test("do not aggregate across weak links, wherever the slow variable lies", () => {
    const model = independent(queue(10, 0.9), queue(3, 0.25, 1e-12), queue(10, 1.2));
    const exact = (state) =>
      geometric(10, 0.9, Math.floor(state / 30)) *
      geometric(3, 0.25, Math.floor(state / 10) % 3) *
      geometric(10, 1.2, state % 10);
    expect(greatestRelativeError(flowing(model, false, 40), exact)).toBeLessThan(1e-8);
  });

  test("are what auto turns to on a walk that is too wide to eliminate", () => {
    const { size, transitions } = independent(queue(24, 0.9, 1e-3), queue(24, 1.05), queue(24, 0.95));
    using chain = chainOf(workspace, size, transitions);
    using arena = workspace.arena();
    const isLast = Array.from({ length: size }, (_, state) => Number(state >= 23 * 24 * 24));
    const problem = { chain, measures: [chain.paged(arena, isLast)] };
    const { method, values, stats } = solveStationary(problem, accuracy);
    expect(method).toBe("multilevel");
    expect(stats.iterations).toBeLessThan(500);
    expect(Math.abs(values[0].value - geometric(24, 0.9, 23))).toBeLessThanOrEqual(values[0].error.size);
  });

  test("keep a far tail exact where the rest underflows", () => {
    const distribution = flowing(queue(500, 0.01), true, 60);
    expect(greatestRelativeError(distribution.slice(0, 125), (state) => geometric(500, 0.01, state))).toBeLessThan(
      1e-6,
    );
    expect(distribution[499]).toBe(0);
  });
});

describe("block aggregation", () => {
  const exactly = (chain) => {
    const distribution = new Float64Array(chain.size);
    solveStationary({ chain, measures: [], distribution }, { ...accuracy, method: "gth" });
    return distribution;
  };

  /** Two wells below a barrier of 10^-depth. The second is 3 times as likely, but begins with next to nothing. */
  function balanced(depth) {
    const half = depth / 10;
    const up = (state) => (state < half ? 1 : 1e10 * (state === 2 * half - 1 ? 3 : 1));
    using chain = chainOf(
      workspace,
      2 * half + 1,
      birthDeath(2 * half + 1, up, (state) => (state <= half ? 1e10 : 1)),
    );
    using arena = workspace.arena();
    const iterate = { current: arena.vector(chain.size).fill(1e-20).fill(1, 0, 2), spare: arena.vector(chain.size) };
    const iteration = blockAggregation(chain, exactly);
    for (let step = 0; step < 60; step++) iteration.step(iterate);
    using sets = new MetastableSets(chain, iterate.current, iterate.spare);
    return { ...sets.correct(exactly), ratio: iterate.current.at(-1) / iterate.current[0] };
  }

  test.each([20, 160, 260])("weighs wells to rounding across a barrier of 1e-%d", (depth) => {
    const { ratio, largest, undetermined } = balanced(depth);
    expect(ratio).toBeCloseTo(3, 11);
    expect(largest).toBeLessThan(1e-11);
    expect(undetermined).toBe(0);
  });

  test("keeps wells beyond the range of doubles, and says that they may have any share", () => {
    const { ratio, undetermined } = balanced(400);
    expect(ratio).toBeGreaterThan(1e-100);
    expect(undetermined).toBe(1);
  });
});
