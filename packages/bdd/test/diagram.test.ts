import { type Diagram, Manager, ONE, OutOfReachError, sourceLevels, ZERO } from "@sojourn/bdd";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const LEVELS = [0, 1, 2, 3, 4, 5];
const SIZE = 2 ** LEVELS.length;
const mask = (level: number) => SIZE >> (level + 1);
const bitOf = (index: number, level: number) => Number((index & mask(level)) !== 0);

/** The diagram of a table whose index has its most significant bit at `first`. */
function fromTable(manager: Manager, table: readonly number[], first = 0, stride = 1): Diagram {
  if (table.length === 1) return manager.constant(table[0]);
  const halves = [table.slice(0, table.length / 2), table.slice(table.length / 2)];
  const [low, high] = halves.map((half) => fromTable(manager, half, first + stride, stride));
  return manager.node(first, low, high);
}

const tabulate = (at: (index: number) => number) => Array.from({ length: SIZE }, (_, index) => at(index) + 0);
const toTable = (manager: Manager, d: Diagram) => tabulate((i) => manager.evaluate(d, (level) => bitOf(i, level)));

/** Tables that ignore some of their bits, so that their diagrams skip levels. */
const tables = (...values: number[]) =>
  fc
    .tuple(fc.array(fc.constantFrom(...values), { minLength: SIZE, maxLength: SIZE }), fc.nat(SIZE - 1))
    .map(([table, ignored]) => tabulate((index) => table[index & ~ignored]));
const sets = tables(0, 1);
const functions = tables(0, 0, 1, 2, -3, 0.5);
const someLevels = fc.shuffledSubarray(LEVELS);

/** Folds a table over all assignments to the levels. */
const over = (table: number[], levels: number[], combine: (a: number, b: number) => number) =>
  levels.reduce((t, level) => tabulate((i) => combine(t[i & ~mask(level)], t[i | mask(level)])), table);
const add = (a: number, b: number) => a + b;

type Case = [
  name: string,
  operands: fc.Arbitrary<number[]>,
  symbolic: (manager: Manager, operands: Diagram[], levels: number[]) => Diagram,
  explicit: (operands: number[][], levels: number[]) => number[],
];

const each =
  (at: (...values: number[]) => number): Case[3] =>
  (operands) =>
    tabulate((i) => at(...operands.map((table) => table[i])));
const product = each((a, b) => a * b);
/** Sends the listed levels to one another in the order of the list, and leaves the others. */
const permutation = (levels: number[]) => (level: number) => levels[levels.toSorted().indexOf(level)] ?? level;

const cases: Case[] = [
  ["and", sets, (m, [f, g]) => m.and(f, g), each((a, b) => a & b)],
  ["or", sets, (m, [f, g]) => m.or(f, g), each((a, b) => a | b)],
  ["xor", sets, (m, [f, g]) => m.xor(f, g), each((a, b) => a ^ b)],
  ["not", sets, (m, [f]) => m.not(f), each((a) => 1 - a)],
  ["without", functions, (m, [f, g]) => m.without(f, g), each((a, b) => (b ? 0 : a))],
  ["ite", functions, (m, [f, g, h]) => m.ite(f, g, h), each((a, b, c) => (a ? b : c))],
  ["plus", functions, (m, [f, g]) => m.plus(f, g), each(add)],
  ["times", functions, (m, [f, g]) => m.times(f, g), product],
  ["min", functions, (m, [f, g]) => m.min(f, g), each((a, b) => Math.min(a, b))],
  ["max", functions, (m, [f, g]) => m.max(f, g), each((a, b) => Math.max(a, b))],
  ["apply", functions, (m, [f, g]) => m.apply((a, b) => a - 2 * b, f, g), each((a, b) => a - 2 * b)],
  ["map", functions, (m, [f]) => m.map(f, (a) => a + 1), each((a) => a + 1)],
  ["where", functions, (m, [f]) => m.where(f, (a) => a < 1), each((a) => Number(a < 1))],
  ["nonZero", functions, (m, [f]) => m.nonZero(f), each((a) => Number(a !== 0))],
  ["exists", sets, (m, [f], l) => m.exists(f, l), ([f], l) => over(f, l, Math.max)],
  ["forAll", sets, (m, [f], l) => m.forAll(f, l), ([f], l) => over(f, l, Math.min)],
  ["sumOver", functions, (m, [f], l) => m.sumOver(f, l), ([f], l) => over(f, l, add)],
  ["minOver", functions, (m, [f], l) => m.minOver(f, l), ([f], l) => over(f, l, Math.min)],
  ["maxOver", functions, (m, [f], l) => m.maxOver(f, l), ([f], l) => over(f, l, Math.max)],
  ["andExists", sets, (m, [f, g], l) => m.andExists(f, g, l), (t, l) => over(product(t, l), l, Math.max)],
  ["multiply", functions, (m, [f, g], l) => m.multiply(f, g, l), (t, l) => over(product(t, l), l, add)],
  ["rowSums", functions, (m, [f]) => m.rowSums(f, 3), ([f]) => over(f, [1, 3, 5], add)],
  [
    "restrict",
    functions,
    (m, [f], [a = 0, b = 1]) => m.restrict(m.restrict(f, a, 1), b, 0),
    ([f], [a = 0, b = 1]) => tabulate((i) => f[(i & ~mask(b)) | mask(a)]),
  ],
  [
    "rename",
    functions,
    (m, [f], l) => m.rename(f, permutation(l)),
    ([f], l) => tabulate((i) => f[LEVELS.reduce((j, level) => 2 * j + bitOf(i, permutation(l)(level)), 0)]),
  ],
  [
    "transpose",
    functions,
    (m, [f]) => m.transpose(f),
    ([f]) => tabulate((i) => f[((i & 0b101010) >> 1) | ((i & 0b010101) << 1)]),
  ],
];

describe("against tables", () => {
  // One manager serves all cases, so that they meet one another's cache entries and reuse collected nodes.
  const manager = new Manager();

  test.each(cases)("%s", (_, operand, symbolic, explicit) => {
    fc.assert(
      fc.property(fc.tuple(operand, operand, operand), someLevels, fc.nat(9), (operands, levels, chance) => {
        const diagrams = operands.map((table) => fromTable(manager, table));
        if (chance === 5) manager.collect(diagrams);
        const result = symbolic(manager, diagrams, levels);
        const expected = explicit(operands, levels);
        expect(toTable(manager, result).join()).toBe(expected.join());
        expect(result).toBe(fromTable(manager, expected));
      }),
      { numRuns: 60 },
    );
  });

  test("count, entries, values and support", () => {
    fc.assert(
      fc.property(functions, (table) => {
        const f = fromTable(manager, table);
        const entries = table.flatMap((value, i) => (value ? [{ bits: LEVELS.map((l) => bitOf(i, l)), value }] : []));
        expect([...manager.entries(f, LEVELS)]).toEqual(entries);
        expect(manager.count(f, [...LEVELS, 70, 71])).toBe(4n * BigInt(entries.length));
        expect(manager.values(f)).toEqual([...new Set(table)].sort((a, b) => a - b));
        expect(manager.support(f)).toEqual(
          LEVELS.filter((l) => table.some((value, i) => value !== table[i ^ mask(l)])),
        );
      }),
    );
  });
});

describe("partitioned relations", () => {
  const BITS = 3;
  const manager = new Manager();
  const states = fc.array(fc.constantFrom(0, 0, 0, 1), { minLength: 2 ** BITS, maxLength: 2 ** BITS });
  const sparse = tables(0, 0, 0, 0, 0, 1);
  /** Part b is the start of its table, over the bits from b on. */
  const partsOf = (tables: number[][]) =>
    tables.map((table, b) => fromTable(manager, table.slice(0, 4 ** (BITS - b)), 2 * b));
  const sumOf = (parts: Diagram[]) =>
    parts.reduce((sum, part, b) => manager.plus(sum, manager.times(manager.identity(b), part)), ZERO);

  test("saturation finds what breadth-first search finds, in both directions", () => {
    fc.assert(
      fc.property(
        states,
        fc.array(sparse, { maxLength: BITS }),
        fc.constantFrom("forward", "backward"),
        (start, tables, direction) => {
          const parts = partsOf(tables);
          const relation = manager.nonZero(sumOf(parts));
          const steps = direction === "forward" ? relation : manager.transpose(relation);
          const from = fromTable(manager, start, 0, 2);
          let found = from;
          for (let round = 0; round < 2 ** BITS; round++) {
            found = manager.or(found, manager.transpose(manager.andExists(found, steps, sourceLevels(BITS))));
          }
          expect(manager.reach(from, parts, BITS, direction)).toBe(found);
          expect(manager.reach(from, relation, BITS, direction)).toBe(found);
        },
      ),
      { numRuns: 500 },
    );
  });

  test("merging adds up the parts in the given rows", () => {
    fc.assert(
      fc.property(states, fc.array(functions, { maxLength: BITS }), (rows, tables) => {
        const [parts, set] = [partsOf(tables), fromTable(manager, rows, 0, 2)];
        expect(manager.merge(parts, set)).toBe(manager.times(sumOf(parts), set));
      }),
    );
  });

  test("a counter of 100 bits is searched bit by bit", () => {
    let [increment, carry, zero] = [ZERO, ONE, ONE];
    for (let level = 198; level >= 0; level -= 2) {
      const [low, high] = [manager.node(level + 1, increment, carry), manager.node(level + 1, ZERO, increment)];
      increment = manager.node(level, low, high);
      carry = manager.node(level, ZERO, manager.node(level + 1, carry, ZERO));
      zero = manager.node(level, zero, ZERO);
    }
    expect(manager.countStates(manager.reach(zero, increment, 100), 100)).toBe(2n ** 100n);
  });
});

describe("terminals", () => {
  test("are equal only when they are the same double", () => {
    const manager = new Manager();
    const values = [1, 1 + 2 ** -52, 2e-15, 2.8e-15, 5e-324, -1, Number.POSITIVE_INFINITY, Number.NaN];
    expect(values.map((value) => manager.value(manager.constant(value)))).toEqual(values);
    expect([manager.constant(-0), manager.constant(1)]).toEqual([ZERO, ONE]);
    expect(manager.times(ZERO, manager.constant(Number.NaN))).toBe(ZERO);
  });
});

describe("memory", () => {
  const ramp = (manager: Manager, start: number, length: number) =>
    fromTable(
      manager,
      Array.from({ length }, (_, i) => start + i),
    );

  test("stays constant when diagrams are collected, and the kept ones survive", () => {
    const manager = new Manager({ maxMemory: 2 ** 20 });
    const kept = manager.keep(manager.keep(ramp(manager, 0, SIZE)));
    manager.release(kept);
    for (let round = 0; round < 30; round++) {
      ramp(manager, 5000 * round, 4096);
      manager.collect();
    }
    expect(toTable(manager, kept)).toEqual(tabulate((index) => index));
    expect(manager.usage.nodes).toBe(manager.size(kept));
    manager.release(kept);
    manager.collect();
    expect(manager.usage.nodes).toBe(2);
    expect(() => manager.release(kept)).toThrow(RangeError);
  });

  test("is refused beyond the limit, after which the manager still works", () => {
    const manager = new Manager({ maxMemory: 2 ** 20 });
    expect(() => ramp(manager, 0, 2 ** 15)).toThrow(OutOfReachError);
    manager.collect();
    expect(toTable(manager, ramp(manager, 7, SIZE))).toEqual(tabulate((index) => index + 7));
  });
});

test("misuse of levels is refused", () => {
  const manager = new Manager();
  expect(() => manager.node(3, manager.variable(3), ONE)).toThrow(RangeError);
  expect(() => manager.variable(-1)).toThrow(RangeError);
  expect(() => manager.count(manager.variable(3), [0, 1])).toThrow(/level 3/);
  expect(() => [...manager.entries(manager.variable(0), [1])]).toThrow(/level 0/);
});

test("a drawing has an edge for each way to a non-zero value", () => {
  const manager = new Manager();
  const f = manager.node(0, manager.variable(1), manager.constant(2.5));
  const drawing = [...manager.graphviz(f, (level) => `"x${level}"`)].join("");
  expect(drawing.match(/->/g)).toHaveLength(3);
  expect(drawing).toContain('label="\\"x1\\""');
  expect(drawing).toContain('label="2.5"');
});

describe("a number that is no diagram", () => {
  const manager = new Manager();
  const [f, collected] = [manager.variable(0), manager.variable(1)];
  const last = manager.variable(2);
  manager.collect([f, last]);
  const calls = {
    node: (d) => manager.node(0, ONE, d),
    ite: (d) => manager.ite(f, f, d),
    apply: (d) => manager.apply(Math.max, f, d),
    multiply: (d) => manager.multiply(f, d, [0]),
    reach: (d) => manager.reach(f, [d], 1),
    merge: (d) => manager.merge([d], f),
    evaluate: (d) => manager.evaluate(d, () => 0),
    collect: (d) => manager.collect([d]),
  };
  for (const name of ["and", "or", "xor", "without", "plus", "times", "min", "max"])
    calls[name] = (d) => manager[name](f, d);
  for (const name of ["not", "value", "low", "exists", "sumOver", "count", "values", "size", "keep"])
    calls[name] = (d) => manager[name](d, []);

  test.each(Object.keys(calls))("is noticed by %s", (name) => {
    for (const d of [0.5, -1, 1e6, Number.NaN, undefined, collected])
      expect(() => calls[name](d)).toThrow(/is no diagram/);
  });
});
