import fc from "fast-check";
import { expect, test } from "vitest";
import { Workspace } from "../src/runtime/index.js";
import { chainOf, compressedOf } from "./support/chains.js";

test("the greatest degree and the predecessors are those of the list of transitions, in tiles and in rows", () => {
  using workspace = new Workspace({ threads: 1 });
  const SIZE = 23;
  const pairs = fc.uniqueArray(fc.nat(SIZE * SIZE - 1), { minLength: 5, maxLength: 120 });
  const property = fc.property(pairs, (codes) => {
    const transitions = codes
      .map((code) => [code % SIZE, Math.floor(code / SIZE), 0.5] as const)
      .filter(([source, target]) => source !== target);
    const degrees = [0, 1].flatMap((end) =>
      Array.from({ length: SIZE }, (_, state) => transitions.filter((one) => one[end] === state).length),
    );
    using tiled = chainOf(workspace, SIZE, transitions, 4);
    using compressed = compressedOf(workspace, { size: SIZE, transitions });
    expect([tiled.greatestDegree(), compressed.greatestDegree()]).toEqual(Array(2).fill(Math.max(...degrees)));
    for (const forEachSource of [tiled.predecessors(), compressed.predecessors()]) {
      const found = [];
      for (let state = 0; state < SIZE; state++) forEachSource(state, (source) => found.push(source + SIZE * state));
      expect(found.sort()).toEqual(transitions.map(([source, target]) => source + SIZE * target).sort());
    }
  });
  fc.assert(property, { numRuns: 30 });
});
