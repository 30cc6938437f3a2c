import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { ComplexElimination, eliminate, Factors, planElimination } from "../src/direct/index.js";
import { CompressedChain } from "../src/matrix/index.js";
import { Workspace } from "../src/runtime/index.js";
import { birthDeath, independent, type Transitions } from "./support/chains.js";
import { recorder } from "./support/monitor.js";

const workspace = new Workspace();
afterAll(() => workspace[Symbol.dispose]());

const compressed = (size, transitions: Transitions, space = workspace) =>
  new CompressedChain(space, size, (visit) => {
    for (const transition of transitions) visit(...transition);
  });

function solve({ size, transitions }, b?: number[], { budget = Infinity, space = workspace } = {}) {
  using chain = compressed(size, transitions, space);
  using arena = space.arena();
  const { monitor, told, explanations } = recorder();
  const solution = eliminate(chain, b && chain.paged(arena, b), budget, { monitor });
  return solution && { ...solution, told: told(), explanations };
}

const queue = (size, up, down) => ({
  size,
  transitions: birthDeath(
    size,
    () => up,
    () => down,
  ),
});

/** A double times 2^bits, which must be whole. */
function whole(value: number, bits = 1074): bigint {
  let shift = 0;
  for (; !Number.isInteger(value); shift++) value *= 2;
  return BigInt(value) << BigInt(bits - shift);
}
const abs = (value: bigint) => (value < 0n ? -value : value);

/** Bareiss's elimination in whole numbers. Each row ends in its right side; x[i] = tops[i] / bottom. */
function solveExactly(rows: bigint[][]) {
  let bottom = 1n;
  for (let column = 0; column < rows.length; column++) {
    const found = rows.findIndex((row, at) => at >= column && row[column] !== 0n);
    [rows[column], rows[found]] = [rows[found], rows[column]];
    const pivot = rows[column];
    rows = rows.map((row) =>
      row === pivot ? row : row.map((entry, at) => (entry * pivot[column] - row[column] * pivot[at]) / bottom),
    );
    bottom = pivot[column];
  }
  return { tops: rows.map((row) => row.at(-1) * (bottom < 0n ? -1n : 1n)), bottom: abs(bottom) };
}

function negatedGenerator({ size, transitions }): bigint[][] {
  const rows = Array.from({ length: size }, () => Array(size).fill(0n));
  for (const [source, target, rate] of transitions) {
    rows[source][source] += whole(rate);
    if (target >= 0) rows[source][target] -= whole(rate);
  }
  return rows;
}

function expectCovered({ values, errors }, { tops, bottom }) {
  for (const [state, value] of values.entries()) {
    const top = tops[state] << 1074n;
    if (Math.abs(value) === Infinity) expect(BigInt(Math.sign(value)) * top > whole(1e308) * bottom).toBe(true);
    else if (errors[state] < Infinity)
      expect(abs(whole(value) * bottom - top) <= whole(errors[state]) * bottom).toBe(true);
  }
}

/** Irreducible through a ring, with magnitudes from 10^-decades to 10^decades. */
function chains(decades: number) {
  const magnitude = fc
    .tuple(fc.integer({ min: 1, max: 999 }), fc.integer({ min: -decades, max: decades }))
    .map(([digits, exponent]) => digits * 10 ** exponent);
  return fc.integer({ min: 2, max: 7 }).chain((size) =>
    fc
      .record({
        rates: fc.array(fc.tuple(magnitude, fc.nat(2)), { minLength: size * size, maxLength: size * size }),
        b: fc.array(fc.tuple(magnitude, fc.constantFrom(-1, 0, 1)), { minLength: size, maxLength: size }),
        absorption: magnitude,
      })
      .map(({ rates, b, absorption }) => ({
        size,
        transitions: rates.flatMap(([rate, gap], at) => {
          const [source, target] = [Math.floor(at / size), at % size];
          return source !== target && (gap === 0 || target === (source + 1) % size) ? [[source, target, rate]] : [];
        }),
        b: b.map(([value, sign]) => sign * value),
        absorption,
      })),
  );
}

describe.each([3, 60, 300])("against exact fractions, with rates from 1e-%i to its inverse", (decades) => {
  const runs = { numRuns: 40 };

  test("the error covers a stationary distribution", () => {
    const check = (chain) => {
      const rows = negatedGenerator(chain);
      const balance = rows.map((_, column) =>
        column ? [...rows.map((row) => row[column]), 0n] : Array(chain.size + 1).fill(1n),
      );
      const solution = solve(chain);
      expectCovered(solution, solveExactly(balance));
      for (const [state, error] of solution.errors.entries()) {
        expect(error).toBeGreaterThan(0);
        expect(error).toBeLessThanOrEqual(1e-13 * solution.values[state] + 1e-323);
      }
    };
    fc.assert(fc.property(chains(decades), check), runs);
  });

  test("the error covers what is earned until absorption, with either sign", () => {
    const check = ({ size, transitions, b, absorption }, isSigned) => {
      const chain = { size, transitions: [...transitions, [0, -1, absorption]] };
      const given = isSigned ? b : b.map(Math.abs);
      const solution = solve(chain, given);
      expectCovered(solution, solveExactly(negatedGenerator(chain).map((row, at) => [...row, whole(given[at])])));
      if (isSigned) return;
      for (const [state, error] of solution.errors.entries()) {
        expect(error).toBeLessThanOrEqual(1e-13 * solution.values[state] + 1e-323);
      }
    };
    fc.assert(fc.property(chains(decades), fc.boolean(), check), runs);
  });
});

describe("beyond the range of doubles", () => {
  /** Both ends absorb, and the drift is to the middle, 3^1000 times as likely as they are. */
  const size = 2001;
  const inward = birthDeath(
    size,
    (state) => (state <= 1000 ? 3 : 1),
    (state) => (state >= 1000 ? 3 : 1),
  );
  const well = { size, transitions: [...inward, [0, -1, 1], [size - 1, -1, 1]] };
  const vector = (valueAt) => Array.from({ length: size }, (_, state) => valueAt(state));

  test("a deep well is left by either side alike", () => {
    const { values, errors, told } = solve(
      well,
      vector((state) => Number(state === 0)),
    );
    expect(Math.abs(values[1000] - 0.5)).toBeLessThanOrEqual(errors[1000]);
    expect(errors[1000]).toBeLessThan(1e-11);
    expect(told).toEqual(["chose elimination", "left elimination in doubles", "proved elimination"]);
  });

  test.each([1, -1])("a mean of the sign %i overflows to that sign", (sign) => {
    const b = vector(() => sign);
    expect(solve(well, b).values[1000]).toBe(sign * Infinity);
  });

  test("means that overflow and cancel have no sign", () => {
    const { values, errors } = solve(
      well,
      vector((state) => Math.sign(state - 1000)),
    );
    expect(errors.every((error) => error === Infinity)).toBe(true);
    expect(values.every(Number.isFinite)).toBe(true);
  });

  test("a value that underflows keeps an error, and a true 0 has none", () => {
    const { transitions } = queue(1000, 1, 10);
    const b = [...Array(999).fill(0), 1, 0];
    const { values, errors } = solve({ size: 1001, transitions: [...transitions, [0, -1, 1], [1000, -1, 1]] }, b);
    expect([values[0], errors[0], values[1000], errors[1000]]).toEqual([0, Number.MIN_VALUE, 0, 0]);
  });

  test("subnormal rates are no obstacle", () => {
    const { values } = solve(queue(2, 5e-324, 1.5e-323));
    expect([...values]).toEqual([0.75, 0.25]);
  });
});

describe("product forms, with fill-in and a dense rest", () => {
  test.each([
    { name: "a grid", sizes: [30, 40], load: 0.5, inDoubles: true },
    { name: "a cube", sizes: [9, 8, 7], load: 2, inDoubles: true },
    { name: "a cube of rare states", sizes: [9, 8, 7], load: 2 ** -100, inDoubles: false },
  ])("$name", ({ sizes, load, inDoubles }) => {
    const chain = independent(...sizes.map((size, at) => queue(size, load * (at + 1), at + 1)));
    const { values, errors, told, explanations } = solve(chain);
    const total = sizes.reduce((product, size) => (product * (1 - load ** size)) / (1 - load), 1);
    for (const [state, value] of values.entries()) {
      const { jobs } = sizes.reduceRight(
        ({ jobs, rest }, size) => ({ jobs: jobs + (rest % size), rest: Math.floor(rest / size) }),
        { jobs: 0, rest: state },
      );
      expect(Math.abs(value - load ** jobs / total)).toBeLessThanOrEqual(errors[state]);
    }
    expect(errors[0] / values[0]).toBeLessThan(1e-9);
    expect(explanations[0].figures["dense states"]).toBeGreaterThan(32);
    expect(told.includes("left elimination in doubles")).toBe(!inDoubles);
  });
});

describe("the plan", () => {
  const cube = independent(queue(12, 1, 2), queue(12, 1, 2), queue(12, 1, 2));

  test("has no fill-in on a line or an acyclic chain", () => {
    const links = (chain, b?) => solve(chain, b).entries - 2 * chain.size;
    expect(links(queue(500, 1, 2))).toBe(2 * 499);
    const { size, transitions } = independent(queue(20, 1, 0), queue(20, 1, 0));
    expect(links({ size, transitions: [...transitions, [size - 1, -1, 1]] }, Array(size).fill(1))).toBe(2 * 20 * 19);
  });

  test("stops at the budget that it tells, or at the memory", () => {
    const { work, bytes } = solve(cube).explanations[0].figures;
    expect(solve(cube, undefined, { budget: 2 * work })).toBeDefined();
    expect(solve(cube, undefined, { budget: 0.99 * work })).toBeUndefined();
    using space = new Workspace({ threads: 1, maxMemory: workspace.heap.used + bytes / 2 });
    const before = space.heap.used;
    expect(solve(cube, undefined, { space })).toBeUndefined();
    expect(space.heap.used).toBe(before);
  });
});

test("a transient state has the probability 0, and two closed classes are refused", () => {
  const transitions = [...queue(2, 1, 3).transitions, [2, 0, 1], [2, 3, 1]];
  expect([...solve({ size: 4, transitions: [...transitions, [3, 2, 1]] }).values]).toEqual([0.75, 0.25, 0, 0]);
  expect(() => solve({ size: 4, transitions })).toThrow(/2 closed classes/);
  expect(() => solve({ size: 4, transitions }, [1, 1, 1, 1])).toThrow(/never absorbed/);
});

test.each(["left", "right"] as const)("the factors invert shift I - Q from the %s", (side) => {
  const { size, transitions } = independent(queue(30, 1, 1000), queue(9, 3, 2), queue(3, 1e-3, 1));
  using chain = compressed(size, [...transitions, [5, -1, 0.3]]);
  using arena = workspace.arena();
  const factors = Factors.of(arena, chain, 0.7, Infinity, {});
  const given = Array.from({ length: size }, (_, state) => Math.sin(state));
  const [x, image] = [arena.copyOf(given), arena.vector(size)];
  factors.solve(side, x);
  chain.multiply(side, x, image, -1, -0.7);
  expect(Math.max(...image.map((value, state) => Math.abs(value - given[state])))).toBeLessThan(1e-11);
  factors.free();
  expect(arena.bytes).toBeLessThan(17 * size);
});

describe("complex systems", () => {
  /** The pattern of some transitions, and the transitions in its order. A negative target is absorption. */
  function system(size, transitions) {
    const sorted = transitions.toSorted(([a], [b]) => a - b);
    const starts = Array.from({ length: size + 1 }, (_, state) => sorted.filter(([source]) => source < state).length);
    const columns = sorted.map(([, target]) => (target < 0 ? size : target));
    const plan = planElimination({ starts, columns }, "complex", Infinity, workspace);
    return { sorted, elimination: new ComplexElimination(workspace, plan) };
  }

  test("one plan serves many points, with repeated pairs and self-loops", () => {
    const { size, transitions } = independent(queue(6, 1, 2), queue(5, 1, 2), queue(4, 1, 2));
    const made = system(size, [...transitions, [3, 3, 1], [0, 1, 1], [7, -1, 1]]);
    using elimination = made.elimination;
    for (const turn of [0.1, 0.4]) {
      const { rates, absorptionRates, x } = elimination;
      for (const [at, [, , rate]] of made.sorted.entries()) {
        rates.set([rate * Math.cos(turn * Math.sin(at)), rate * Math.sin(turn * Math.sin(at))], 2 * at);
      }
      absorptionRates.fill(turn);
      const b = x.map((_, at) => Math.cos(at));
      x.set(b);
      expect(elimination.solve()).toBe(true);
      const subtract = (state, re, im, other) => {
        const [dRe, dIm] = [0, 1].map((part) => x[2 * state + part] - (other < 0 ? 0 : x[2 * other + part]));
        b[2 * state] -= re * dRe - im * dIm;
        b[2 * state + 1] -= re * dIm + im * dRe;
      };
      for (const [at, [source, target]] of made.sorted.entries())
        subtract(source, rates[2 * at], rates[2 * at + 1], target);
      for (let state = 0; state < size; state++) subtract(state, turn, turn, -1);
      expect(Math.max(...b.map(Math.abs))).toBeLessThan(1e-12);
    }
  });

  test.each([
    [0.99, true],
    [1, false],
    [1.01, false],
  ])("a cycle with the factor %f for each step converges: %s", (factor, converges) => {
    using elimination = system(2, queue(2, 1, 1).transitions).elimination;
    elimination.rates.set([factor, 0, factor, 0]);
    elimination.absorptionRates.set([1 - factor, 0, 1 - factor, 0]);
    expect(elimination.solve()).toBe(converges);
  });

  test("a well that is too deep for doubles is noticed", () => {
    const inward = birthDeath(
      81,
      (state) => (state <= 40 ? 1 : 1e-10),
      (state) => (state >= 40 ? 1 : 1e-10),
    );
    const made = system(81, [...inward, [0, -1, 1], [80, -1, 1]]);
    using elimination = made.elimination;
    for (const [at, [, , rate]] of made.sorted.entries()) elimination.rates[2 * at] = rate;
    expect(elimination.solve()).toBe(false);
  });
});
