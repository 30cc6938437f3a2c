// Chains that stay for long in regions which are joined only by unlikely states. No rate is tiny, and an iteration that
// has not noticed a well looks converged. Independent switches make each chain too large for the budget of elimination.
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { tuning } from "../src/core/index.js";
import { CompressedChain } from "../src/matrix/index.js";
import { solveStationary } from "../src/methods/linear.js";
import { Workspace } from "../src/runtime/index.js";
import { birthDeath, independent, toggle } from "./support/chains.js";

Object.assign(tuning.direct, { limit: 1e4 });

const workspace = new Workspace({ threads: 1 });
afterAll(() => workspace[Symbol.dispose]());

/** Each slope is a number of steps, and how much likelier each state is than the last. The slower way has rate 1. */
function solveFirstState(slopes, speed, switchesFirst = false) {
  const ratios = slopes.flatMap(([steps, ratio]) => Array(steps).fill(ratio));
  const weights = [1];
  for (const ratio of ratios) weights.push(weights.at(-1) * ratio);
  const exact = 1 / weights.reduce((sum, weight) => sum + weight);
  const up = (state) => Math.max(1, ratios[state]);
  const down = (state) => Math.max(1, 1 / ratios[state - 1]);
  const line = { size: weights.length, transitions: birthDeath(weights.length, up, down) };
  const switches = independent(...Array(6).fill(toggle(3 * speed, 5 * speed)));
  const { size, transitions } = switchesFirst ? independent(switches, line) : independent(line, switches);

  using chain = new CompressedChain(workspace, size, (visit) => {
    for (const transition of transitions) visit(...transition);
  });
  using arena = workspace.arena();
  const isFirst = (_, state) => Number(switchesFirst ? state % line.size === 0 : state < switches.size);
  const measures = [chain.paged(arena, Array.from({ length: size }, isFirst))];
  return { exact, ...solveStationary({ chain, measures, start: 0 }, { epsilon: 1e-6, absolute: false }) };
}

function expectFirstState(...landscape) {
  const { exact, values, method, warnings } = solveFirstState(...landscape);
  const [{ value, error }] = values;
  expect(Math.abs(value - exact)).toBeLessThanOrEqual(error.size + 1e-13 * exact);
  expect(error.size).toBeLessThanOrEqual(1.01e-6 * exact);
  expect([error.kind, warnings]).toEqual(["bound", []]);
  return method;
}

// biome-ignore format: a table reads best with a row on a line
test.each([
  ["behind a high barrier", [[7, 0.01], [6, 100], [1, 300]], 10],
  ["whose basin ends below the top of its barrier", [[9, 0.05], [8, 20], [1, 60]], 1],
  ["that fills too slowly for any element to change", [[9, 0.01], [8, 100], [1, 300]], 1],
  ["that has no peak yet when the rest has converged", [[4, 1 / 80], [8, 5], [8, 1 / 2]], 5],
])("finds a well %s", (_, slopes, speed) => {
  expect(expectFirstState(slopes, speed)).not.toBe("gth");
});

/** Two wells, with a barrier of ratio^-10 between them. */
const across = (ratio) => [
  [10, 1 / ratio],
  [10, ratio],
  [1, 3],
];

test("weighs wells across a barrier of 1e-120", () => {
  expectFirstState(across(1e12), 1);
});

test("refuses a barrier that is beyond doubles, and does not name the elimination that it has tried", () => {
  expect(() => solveFirstState(across(1e40), 1)).toThrow(
    expect.objectContaining({ refusal: expect.objectContaining({ reason: "range", alternatives: [] }) }),
  );
});

test("is right on random landscapes", () => {
  const slope = fc.tuple(fc.integer({ min: 2, max: 8 }), fc.constantFrom(2, 5, 12, 30, 80));
  fc.assert(
    fc.property(
      fc.array(slope, { minLength: 2, maxLength: 3 }),
      fc.constantFrom(0.1, 1, 5),
      fc.boolean(),
      (slopes, ...rest) => {
        expectFirstState(
          slopes.map(([steps, ratio], at) => [steps, at % 2 === 0 ? 1 / ratio : ratio]),
          ...rest,
        );
      },
    ),
    { numRuns: 20 },
  );
});
