import { OutOfReachError } from "@sojourn/bdd";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { CompressedChain } from "../src/matrix/index.js";
import { solveTransient } from "../src/methods/index.js";
import { Workspace } from "../src/runtime/index.js";
import { covers, fixed, transientCases } from "./support/transient-cases.js";

const workspace = new Workspace({ threads: 1 });
afterAll(() => workspace[Symbol.dispose]());

/** MODELS=n runs more, and prints the counts. */
const MODELS = Number(process.env.MODELS ?? 12);

// The methods whose work grows with the horizon get the shorter ones.
test.each([
  { methods: ["su", "lu", "chebyshev", "krylov", "expm", "resolvent", "auto"], switches: 6, jumps: 3 },
  { methods: ["ace", "modified-ace"], switches: 2, jumps: 1 },
  { methods: ["expm", "resolvent", "auto"], switches: 5, jumps: 25 },
])("the bounds of $methods hold over up to 1e$jumps jumps", ({ methods, switches, jumps }) => {
  const counts = Object.fromEntries(methods.map((method) => [method, { proved: 0, short: 0, refused: 0, wrong: 0 }]));
  const faults = [];
  for (const [number, problem] of fc.sample(transientCases(switches, jumps), MODELS).entries()) {
    const { size, transitions, weights, accumulated, epsilon, times } = problem;
    using arena = workspace.arena();
    using chain = new CompressedChain(workspace, size, (visit) => {
      for (const [source, target, rate] of transitions) visit(source, target, rate);
    });
    const measures = [{ weights: chain.paged(arena, weights), accumulated }];
    const exact = times.map(problem.exactAt);
    for (const method of methods) {
      try {
        const { values, warnings } = solveTransient(
          { ...problem, chain, measures },
          { method, epsilon, absolute: false },
        );
        const holds = values.every(([found], at) => found.error.kind === "bound" && covers(found, exact[at]));
        counts[method][holds ? (warnings.length > 0 ? "short" : "proved") : "wrong"]++;
        if (!holds) faults.push({ number, method, found: values.flat() });
      } catch (error) {
        if (!(error instanceof OutOfReachError)) throw error;
        counts[method].refused++;
        // Only a value near the end of the range of doubles is out of reach for auto.
        if (method === "auto" && exact[0] > fixed(1e-240)) faults.push({ number, method, found: error.message });
      }
    }
  }
  if (process.env.MODELS) console.table(counts);
  expect(faults).toEqual([]);
  for (const { proved } of Object.values(counts)) expect(proved).toBeGreaterThan(0);
});
