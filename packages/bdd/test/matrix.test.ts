import fc from "fast-check";
import { expect, test } from "vitest";
import { forEachEntry, LabelledMatrix, Manager, pageOf, StateIndex, tileDiagram, tileEntries } from "../src/index.js";

const BITS = 4;
const CODES = 2 ** BITS;

/** The diagram of a table, where `levels` lists the bits of the table's index, most significant first. */
function tabulate(manager, levels, valueAt, depth = 0, code = 0) {
  if (depth === levels.length) return manager.constant(valueAt(code));
  const [low, high] = [0, 1].map((bit) => tabulate(manager, levels, valueAt, depth + 1, 2 * code + bit));
  return manager.ite(manager.variable(levels[depth]), high, low);
}

const sources = [0, 2, 4, 6];
const table = (length, values) => fc.array(fc.constantFrom(...values), { minLength: length, maxLength: length });
const setups = fc.tuple(table(CODES, [0, 1, 1]), fc.integer({ min: 1, max: CODES })).map(([members, pageSize]) => {
  const manager = new Manager();
  const set = tabulate(manager, sources, (code) => members[code]);
  const codes = members.flatMap((member, code) => (member ? [code] : []));
  return { manager, codes, index: new StateIndex(manager, set, BITS, pageSize) };
});
const matrices = table(CODES * CODES, [0, 0, 0, 1, 2.5]);
const labelled = ({ manager, index }, cells) =>
  new LabelledMatrix(
    index,
    tabulate(manager, [...sources, 1, 3, 5, 7], (cell) => cells[cell]),
  );
const zeros = (size) => Array.from({ length: size }, () => Array(size).fill(0));

test("an index numbers the states in order, and carries functions to vectors and back", () => {
  fc.assert(
    fc.property(setups, table(CODES, [0, 3, 7]), ({ manager, codes, index }, values) => {
      const diagram = tabulate(manager, sources, (code) => values[code]);
      const expected = codes.map((code) => values[code]);
      expect([...index.toVector(diagram)]).toEqual(expected);
      expect(index.toDiagram((state) => expected[state])).toBe(manager.times(diagram, index.states));

      const { offsets, pool } = index.toPages(diagram);
      const pages = codes.map((_, state) => pageOf(index.pageStarts, state));
      expect(pages.map((page, state) => pool[offsets[page] + state - index.pageStarts[page]])).toEqual(expected);

      const sparse = codes.map(() => 0);
      index.forEachNonZero(diagram, (state, value) => (sparse[state] += value));
      expect(sparse).toEqual(expected);
    }),
  );
});

test("every cut into tiles gives back the matrix, and no tile leaves its page", () => {
  fc.assert(
    fc.property(setups, matrices, (setup, cells) => {
      const { codes, index } = setup;
      const fromDiagram = tileDiagram(labelled(setup, cells));
      const fromEntries = tileEntries(codes.length, (visit) => forEachEntry(fromDiagram, visit), index.pageSize);
      for (const tiled of [fromDiagram, fromEntries]) {
        const dense = zeros(codes.length);
        forEachEntry(tiled, (row, column, value) => (dense[row][column] += value));
        expect(dense).toEqual(codes.map((row) => codes.map((column) => cells[row * CODES + column])));
        tiled.tileBlocks.forEach((block, tile) => {
          const { rows, columns } = tiled.blocks[block];
          const page = (state) => pageOf(tiled.pageStarts, state);
          expect(page(tiled.tileRows[tile] + Math.max(...rows))).toBe(page(tiled.tileRows[tile]));
          expect(page(tiled.tileColumns[tile] + Math.max(...columns))).toBe(page(tiled.tileColumns[tile]));
        });
      }
    }),
  );
});

test("the offsets of an aggregated chain number the distinct prefixes", () => {
  fc.assert(
    fc.property(setups, matrices, fc.integer({ min: 0, max: BITS }), (setup, cells, depth) => {
      const { codes, index } = setup;
      const prefixes = [...new Set(codes.map((code) => code >> (BITS - depth)))];
      const aggregateOf = (code) => prefixes.indexOf(code >> (BITS - depth));
      const expected = zeros(prefixes.length);
      for (const row of codes) {
        for (const column of codes) expected[aggregateOf(row)][aggregateOf(column)] += cells[row * CODES + column];
      }
      const matrix = labelled(setup, cells);
      const sums = zeros(prefixes.length);
      const reaches = (bit) => (node) => matrix.bit(node) === bit;
      matrix.forEachInBand(matrix.root, reaches(depth), index.prefixCounts(depth), (row, column, node) => {
        matrix.forEachInBand(node, reaches(BITS), index.counts, (_row, _column, entry) => {
          sums[row][column] += matrix.value(entry);
        });
      });
      expect(sums).toEqual(expected);
    }),
  );
});
