// What a steady state comes to where its proof closes, where it does not, and where none is asked for.
import { expect, test } from "vitest";
import { tuning } from "../src/core/index.js";
import { Unfinished } from "../src/linear/index.js";
import { solveStationary } from "../src/methods/index.js";
import { Workspace } from "../src/runtime/index.js";
import { recorder } from "./support/monitor.js";
import { line, ProductForm, ring } from "./support/product-forms.js";

const switches = Array(6).fill(line([0.6], 3));
const queues = new ProductForm([line(Array(9).fill(0.5)), ...switches]);
const barrier = [...Array(5).fill(1e-6), ...Array(5).fill(1e6)];
/** They defeat the hitting times. With room for `FEW` vectors, there is none for the spanning tree. */
const wells = new ProductForm([line(barrier), ...switches, ...switches.slice(4)]);
const FEW = 25;

function solve(form, settings = {}, { limit = 1e4, factor = (state) => Number(state >= 5), vectors = 0 } = {}) {
  Object.assign(tuning.direct, { limit });
  using workspace = new Workspace({ threads: 1, maxMemory: 2 ** 24 });
  using chain = form.chain(workspace);
  const { values, mean } = form.measure([factor]);
  const { monitor, explanations } = recorder();
  const problem = { chain, measures: [chain.paged(workspace.arena(), values)], start: 0 };
  if (vectors > 0) {
    // A first solve builds all that the chain keeps.
    solveStationary(problem, { epsilon: 1e-6, absolute: false, certify: false });
    workspace.arena().records(workspace.heap.available - vectors * 8 * chain.size);
  }
  const solution = solveStationary(problem, { epsilon: 1e-6, absolute: false, monitor, ...settings });
  const [{ value, error }] = solution.values;
  expect(Math.abs(value - mean)).toBeLessThanOrEqual(error.size);
  return { ...solution, kind: error.kind, size: error.size, explanations };
}

test.each(["auto", "gs", "jor", "power"])("%s gives a bound, unless it is told to skip the proof", (method) => {
  const proved = solve(queues, { method });
  expect(proved).toMatchObject({ kind: "bound", warnings: [] });
  expect(proved.explanations.at(-1)).toMatchObject({ event: "proved", reason: expect.stringContaining("hitting") });
  const skipped = solve(queues, { method, certify: false });
  expect(skipped).toMatchObject({ kind: "estimate", warnings: [], stats: { certificateSweeps: undefined } });
});

test("a mean that cancels to 0 gets an absolute bound, and a warning", () => {
  const form = new ProductForm([ring([1, 1]), line(Array(9).fill(0.5)), ...switches]);
  const { kind, size, warnings } = solve(form, {}, { factor: (state) => 1 - 2 * state });
  expect([kind, warnings.length]).toEqual(["bound", 1]);
  expect(size).toBeLessThan(1e-9);
});

test("a long tail that sweeps cross one step at a time is proved from distances", () => {
  // The odd states lie in the upper half, so the way down turns round at every step.
  const length = 2000;
  const place = (state) => (state >> 1) + (state % 2) * (length / 2);
  const { transitions, weights } = line(Array(length - 1).fill(0.1));
  const zigzag = {
    size: length,
    transitions: transitions.map(([source, target, rate]) => [place(source), place(target), rate]),
    weights: weights.map((_, at) => weights[at < length / 2 ? 2 * at : 2 * at - length + 1]),
  };
  const { kind, stats } = solve(new ProductForm([zigzag, line([0.6], 3)]), {}, { limit: 1 });
  expect(kind).toBe("bound");
  expect(stats.certificateSweeps).toBeLessThan(40);
});

test("where no proof closes, an estimate names the interval that was proved", () => {
  const { kind, warnings } = solve(wells, {}, { vectors: FEW });
  expect(kind).toBe("estimate");
  expect(warnings).toEqual([expect.stringMatching(/only proved to lie between 0 and 1\.$/)]);
});

test("where no proof closes, certify refuses", () => {
  expect(() => solve(wells, { certify: true }, { vectors: FEW })).toThrow(Unfinished);
});

test("where no proof closes, auto eliminates before it estimates", () => {
  // Elimination gets no other trial.
  const { headStart, longestSetUp } = tuning.linear.elimination;
  Object.assign(tuning.linear.elimination, { headStart: 0, longestSetUp: 0 });
  const { method, kind, explanations } = solve(queues, { epsilon: 1e-14 }, { limit: 1e10 });
  Object.assign(tuning.linear.elimination, { headStart, longestSetUp });
  expect([method, kind]).toEqual(["gth", "bound"]);
  expect(explanations).toContainEqual(expect.objectContaining({ event: "left", reason: "it does not close" }));
});

test("certify gives the bound that rounding allows, where epsilon is beyond it", () => {
  const { kind, size, warnings } = solve(queues, { certify: true, epsilon: 1e-15 });
  expect([kind, warnings.length]).toEqual(["bound", 1]);
  expect(size).toBeLessThan(1e-11);
});

test("without room for a proof, the error is an estimate, and a warning says why", () => {
  const form = new ProductForm([line(Array(9).fill(0.5)), line(Array(9).fill(0.5)), ...switches]);
  const { kind, warnings } = solve(form, {}, { vectors: 7 });
  expect([kind, warnings.at(-1)]).toEqual(["estimate", expect.stringContaining("no room")]);
});

test("wells are not estimated where probabilities underflow, as another may hide there", () => {
  const form = new ProductForm([line([...barrier, ...Array(12).fill(1e-30)]), ...switches]);
  expect(() => solve(form)).toThrow(/below 1e-260/);
});
