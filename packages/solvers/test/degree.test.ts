import fc from "fast-check";
import { expect, test } from "vitest";
import { Workspace } from "../src/runtime/index.js";
import { chainOf, compressedOf } from "./support/chains.js";

test("the greatest degree is that of a count over the transitions, in tiles and in rows", () => {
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
  });
  fc.assert(property, { numRuns: 30 });
});
