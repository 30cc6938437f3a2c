import fc from "fast-check";
import { expect, it } from "vitest";
import { longestPaths, shortestPaths } from "../src/matrix/shortest-paths.js";

const SIZE = 5;
const vertex = fc.nat(SIZE - 1);
const entries = (edges) => (visit) => edges.map((edge) => visit(...edge));

/** The shortest of the paths with at most so many edges. */
function within(steps, edges, ends) {
  if (steps === 0) return ends;
  const rest = within(steps - 1, edges, ends);
  return ends.map((end, at) =>
    Math.min(end, ...edges.filter(([source]) => source === at).map(([, target, length]) => length + rest[target])),
  );
}

it("finds the shortest of all paths, or that a cycle makes them ever shorter", () => {
  const graphs = fc.array(fc.tuple(vertex, vertex, fc.integer({ min: -2, max: 6 })), { maxLength: 9 });
  const costs = fc.array(fc.constantFrom(0, 3, Infinity), { minLength: SIZE, maxLength: SIZE });
  const property = fc.property(graphs, costs, (edges, ends) => {
    const [simple, longer] = [SIZE, 3 * SIZE].map((steps) => within(steps, edges, Float64Array.from(ends)));
    const isBounded = simple.every((length, at) => length === longer[at]);
    expect(shortestPaths(entries(edges), Float64Array.from(ends))).toEqual(isBounded ? simple : undefined);
  });
  fc.assert(property);
});

it("finds the longest path past a cycle of length 0, and stops at a limit of passes", () => {
  // biome-ignore format: a table
  const edges = entries([[0, 1, 2], [1, 0, -2], [0, 2, 5], [1, 2, 4]]);
  expect(longestPaths(edges, Float64Array.of(-Infinity, -Infinity, 0))).toEqual(Float64Array.of(6, 4, 0));
  expect(shortestPaths(edges, Float64Array.of(Infinity, Infinity, 0), 1)).toBeUndefined();
});
