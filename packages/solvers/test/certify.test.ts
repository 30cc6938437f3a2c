// Each check is handed vectors that are spoilt on purpose. Its interval may be wide, but it must hold the truth.
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { boundByHittingTimes, boundBySpanningTree, Residuals } from "../src/certify/index.js";
import { ExactSum } from "../src/certify/rounding.js";
import { CompressedChain } from "../src/matrix/index.js";
import { solveAbsorption } from "../src/methods/index.js";
import { Workspace } from "../src/runtime/index.js";
import { line, ProductForm, ring } from "./support/product-forms.js";

const workspace = new Workspace({ threads: 1 });
const arena = workspace.arena();
afterAll(() => workspace[Symbol.dispose]());

/** A chain with its exact distribution, and measures with their exact means. */
function exampleOf(form, ...factors) {
  const chain = form.chain(workspace);
  const exact = factors.map((factor) => form.measure(factor));
  const measures = exact.map(({ values }) => chain.paged(arena, values));
  return { chain, measures, exact, pi: form.distribution() };
}

function expectCovered({ exact, pi }, { values }, x?) {
  values.forEach(({ value, error }, index) => {
    expect(Math.abs(value - exact[index].mean)).toBeLessThanOrEqual(error.size);
    if (!x) return;
    const total = x.reduce((sum, element) => sum + element);
    const terms = pi.map((share, state) => Math.abs(exact[index].values[state] * (x[state] / total - share)));
    expect(terms.reduce((sum, term) => sum + term)).toBeLessThanOrEqual(error.size);
  });
}

const relativeErrors = ({ values }) => values.map(({ value, error }) => error.size / Math.abs(value));

/** Scales a run of elements by 1 + 10^-digits, or by its inverse. A long run leaves a residual at its ends alone. */
const spoiler = fc
  .record({ from: fc.nat(99), length: fc.nat(99), digits: fc.integer({ min: -1, max: 14 }), up: fc.boolean() })
  .map(({ from, length, digits, up }) => (vector) => {
    const factor = (1 + 10 ** -digits) ** (up ? 1 : -1);
    const isSpoilt = (percent) => percent >= from && percent <= from + length;
    return vector.map((value, state) => (isSpoilt((100 * state) / vector.length) ? factor * value : value));
  });

describe("the bound by hitting times", () => {
  const example = exampleOf(
    new ProductForm([line(Array(10).fill(1e-3)), ring([1, 2, 5])], (_, length) => 2 ** (length % 3)),
    [undefined, (state) => Number(state === 1)],
    [(length) => length, (state) => (state === 0 ? 2 : -3)],
    [(length) => Number(length === 10)],
  );
  const { chain, measures, exact, pi } = example;
  const [residuals, scratch] = [new Residuals(chain), arena.vector(chain.size)];

  /** What is gained at these rates until the chain is in state 0. */
  function gainsOf(rates) {
    using cut = new CompressedChain(workspace, chain.size, (visit) => {
      visit(0, -1, 1);
      chain.forEachTransition((source, target, rate) => source > 0 && visit(source, target > 0 ? target : -1, rate));
    });
    const b = cut.paged(arena, Float64Array.from(rates).fill(0, 0, 1));
    return solveAbsorption({ chain: cut, b }, { epsilon: 1e-9, absolute: false, method: "gth" }).values;
  }
  const times = gainsOf(Array(chain.size).fill(1));
  const weights = exact[2].values.map((value) => value / exact[2].mean);
  const gains = gainsOf(gainsOf(weights).map((gain, state) => weights[state] + 1e-3 * gain));

  function bound(x, { spoilTimes = (v) => v, spoilGains = (v) => v, coversVector = false } = {}) {
    const weighted = { weights: chain.paged(arena, weights), gains: arena.copyOf(spoilGains(gains)) };
    const given = { home: 0, times: arena.copyOf(spoilTimes(times)), weighted };
    return boundByHittingTimes(residuals, { measures, coversVector }, given, scratch)(arena.copyOf(x), scratch);
  }

  test("is narrow at the solution, also for a mean of 1e-30", () => {
    expect(exact[2].mean).toBeLessThan(1e-30);
    expectCovered(example, bound(pi));
    expect(Math.max(...relativeErrors(bound(pi)))).toBeLessThan(1e-9);
  });

  test("holds the truth whatever is spoilt", () => {
    fc.assert(
      fc.property(spoiler, spoiler, spoiler, fc.boolean(), (spoil, spoilTimes, spoilGains, coversVector) => {
        const x = spoil(pi);
        expectCovered(example, bound(x, { coversVector }), coversVector && x);
        expectCovered(example, bound(x, { spoilTimes, spoilGains, coversVector }), coversVector && x);
      }),
    );
  });

  test("makes up for times and gains that are too small", () => {
    const x = pi.map((share, state) => (state >= 15 || state % 3 === 1 ? 1.001 * share : share));
    const shrink = (vector) => vector.map((value) => value / 1e6);
    expectCovered(example, bound(x, { spoilTimes: shrink, spoilGains: shrink }));
  });

  test.each([
    ["times without a drift", pi, (v) => v.map(() => 1)],
    ["negative times", pi, (v) => v.map((time) => time - 1e3)],
    ["a NaN among the times", pi, (v) => v.with(4, Number.NaN)],
    ["a negative probability", pi.with(7, -1e-20), (v) => v],
  ])("proves nothing from %s", (_, x, spoilTimes) => {
    expect(bound(x, { spoilTimes }).values.map(({ error }) => error.size)).toEqual(Array(3).fill(Infinity));
  });
});

describe("the bound by a spanning tree", () => {
  const example = exampleOf(
    new ProductForm([line([...Array(10).fill(1e-20), ...Array(10).fill(1e20), 3]), ring([1e-9, 2, 5e9])]),
    [(position) => Number(position > 10)],
    [(position) => Number(position === 9), (state) => state - 1],
  );
  const { chain, measures, pi } = example;

  test("is narrow at the solution, across a barrier of 1e-200", () => {
    const bound = boundBySpanningTree(chain, measures, pi);
    expectCovered(example, bound, pi);
    expect(Math.max(...relativeErrors(bound))).toBeLessThan(1e-12);
  });

  test("sees a well that is too heavy, though no residual exceeds rounding in any norm", () => {
    const x = pi.map((share, state) => (state >= 33 ? 1.001 * share : share));
    const bound = boundBySpanningTree(chain, measures, x);
    expectCovered(example, bound, x);
    expect(relativeErrors(bound)[0]).toBeLessThan(0.01);
  });

  test("holds the truth whatever is spoilt", () => {
    fc.assert(
      fc.property(spoiler, spoiler, (first, second) => {
        const x = second(first(pi));
        expectCovered(example, boundBySpanningTree(chain, measures, x), x);
      }),
    );
  });

  test.each([0, 1e-320, Number.NaN, Infinity])("proves nothing if an element on the barrier is %d", (element) => {
    expect(boundBySpanningTree(chain, measures, pi.with(30, element)).values[0].error.size).toBe(Infinity);
  });
});

test("an exact sum keeps what larger terms would round away", () => {
  const term = fc.double({ min: -1e300, max: 1e300, noNaN: true });
  fc.assert(
    fc.property(fc.array(term), (terms) => {
      const [sum, opposite] = [new ExactSum(), new ExactSum()];
      sum.add(3e-290);
      for (const value of terms) sum.add(value);
      for (const value of terms.toSorted()) opposite.add(-value);
      sum.addAll(opposite);
      expect(sum.magnitude / 3e-290).toBeCloseTo(1, 12);
    }),
  );
});
