import { OutOfReachError, StateIndex, ZERO } from "@sojourn/bdd";
import { chainOfEntries, InputError, importChain, refuseForeignFormat, type StateSpace } from "@sojourn/models";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DiagramGraph } from "../src/symbolic/graph.js";
import { matrixOf, statesOf, vectorOf } from "./support/spaces.js";

/** A `|` ends a line. */
const imported = (files: Record<string, string>, options = {}) =>
  importChain(
    Object.entries(files).map(([name, text]) => ({ name, text: text.replaceAll("|", "\n") })),
    options,
  );
const ratesOf = (space: StateSpace) => Object.fromEntries(matrixOf(space, space.rates));
const labelsOf = (space: StateSpace) =>
  [...space.model.labels].map(([name, label]) => `${name}=${statesOf(space, space.evaluate(label))}`).join(" ");

function expectRefusal(read: () => unknown, message: RegExp) {
  expect(read).toThrow(InputError);
  expect(read).toThrow(message);
}

const three = { "0>1": 2, "0>2": 1, "1>0": 1, "1>2": 0.5, "2>0": 4 };

describe("tables", () => {
  const named = "a=0 b=1 c=2";
  test.each([
    ["R's write.csv", '"","a","b","c"|"a",-3,2,1|"b",1,-1.5,0.5|"c",4,0,-4', named],
    ["R's write.csv2", '"";"a";"b";"c"|"a";NA;2;1|"b";1;NA;0,5|"c";4;0;NA', named],
    ["R's write.table", '"a" "b" "c"|"a" -3 2 1|"b" 1 -1.5 0.5|"c" 4 0 -4', named],
    ["R without names", '"","V1","V2","V3"|"1",-3,2,1|"2",1,-1.5,0.5|"3",4,0,-4', "V1=0 V2=1 V3=2"],
    ["R's mended names", '"","a.1","b","c"|"a 1",-3,2,1|"b",1,-1.5,0.5|"c",4,0,-4', "a 1=0 b=1 c=2"],
    ["a data frame", '"","state","a","b","c"|"1","a",-3,2,1|"2","b",1,-1.5,0.5|"3","c",4,0,-4', named],
    ["names in another case and order", ",C,A,B|a,1,,2|b,0.5,1,|c,,4,", named],
    ["NumPy", "-3.0e+00 2.0e+00 1.0e+00|1.0e+00 -1.5e+00 5.0e-01|4.0e+00 0.0e+00 -4.0e+00", ""],
    ["NumPy with a header", "# a,b,c|-3,2,1|1,-1.5,0.5|4,0,-4", named],
    ["pandas", ",0,1,2|0,-3,2,1|1,1,-1.5,0.5|2,4,0,-4", ""],
    ["pandas without the index", "0,1,2|-3,2,1|1,-1.5,0.5|4,0,-4", ""],
    ["pandas without the header", "0,-3,2,1|1,1,-1.5,0.5|2,4,0,-4", ""],
    ["numbers as names", "n,5,10,20|5,,2,1|10,1,,0.5|20,4,,", "5=0 10=1 20=2"],
    [
      "a spreadsheet",
      "\ufeffRates, per hour;;;;|Year;2024;;;|;;a;b;c|;a;-3;2;1|;b;1;-1,5;0,5|;c;4;;-4|;;;;|Source: us;;;;",
      named,
    ],
    [
      "units and remarks",
      "from \\ to\ta\tb\tc\tnote|\t1/h\t1/h\t1/h\t|a\t-\t2\t1\tok|b\t1\t-\t1/2\t|c\t4\t-\t-\t",
      named,
    ],
    ["columns in another order", "c,a,b,state|1,-3,2,a|0.5,1,-1.5,b|-4,4,0,c", named],
    ["a title, and no names", "Our rates|Year,2024||−3,2,1|1,(1.5),0.5|4,0,-4", ""],
    ["a name over two lines", 'sep=,|,"a|1",b,c|"a|1",-3,2,1|b,1,-1.5,0.5|c,4,0,-4', "a 1=0 b=1 c=2"],
    ["no diagonal", ",2,1|1,,0.5|4,,", ""],
  ])("%s", (_, text, labels) => {
    const space = imported({ "q.csv": text });
    expect([ratesOf(space), labelsOf(space)]).toEqual([three, labels]);
  });

  test("a generator comes back from any layout", () => {
    const layouts = fc.record({
      draws: fc.array(fc.constantFrom(0, 0, 1, 2, 3, 0.5, 12.25), { minLength: 25, maxLength: 25 }),
      size: fc.integer({ min: 3, max: 5 }),
      marks: fc.constantFrom([",", "."], [";", ","], ["\t", ","], ["\t", "."]),
      zero: fc.constantFrom("0", ""),
      firstName: fc.constantFrom("s", 0, 1),
      corner: fc.constantFrom("", "state"),
      title: fc.constantFrom([], ["Rates"], ["Rates", "per hour"], ["Year", "2024"]),
      flags: fc.tuple(fc.boolean(), fc.boolean(), fc.boolean()),
    });
    const check = ({ draws, size, marks, zero, firstName, corner, title, flags: [hasHeader, hasNames, isPadded] }) => {
      const states = Array.from({ length: size }, (_, state) => state);
      const rateOf = (from, to) => (from === to ? 0 : draws[from * size + to] || Number(to === (from + 1) % size));
      const cellOf = (from, to) => {
        const value = from === to ? -states.reduce((sum, other) => sum + rateOf(from, other), 0) : rateOf(from, to);
        return value ? String(value).replace(".", marks[1]) : zero;
      };
      const rows = [
        ...(hasHeader ? [[corner, ...states.map((state) => firstName + state)]] : []),
        ...states.map((from) => [firstName + from, ...states.map((to) => cellOf(from, to))]),
      ].map((cells) => cells.slice(hasNames ? 0 : 1));
      const padded = (cells) => (isPadded ? rows[0].map((_, at) => cells[at] ?? "") : cells);
      const text = [padded(title), ...rows, padded(["Source: us"])].map((cells) => cells.join(marks[0])).join("|");
      const expected = states.flatMap((from) => states.map((to) => [`${from}>${to}`, rateOf(from, to)]));
      expect(ratesOf(imported({ "q.csv": text }))).toEqual(Object.fromEntries(expected.filter(([, rate]) => rate)));
    };
    fc.assert(fc.property(layouts, check), { numRuns: 200 });
  });

  test.each([
    [",a,b|a,,2|b,,", { "0>1": 2 }],
    ["a,-2,2|b,,", { "0>1": 2 }],
    ["-2,2|,", { "0>1": 2 }],
    [",,|,-2,2|,1,-1", { "0>1": 2, "1>0": 1 }],
    ["0,|2,", { "1>0": 2 }],
    [",2,3|2,,4|3,4,", { "0>1": 2, "0>2": 3, "1>0": 2, "1>2": 4, "2>0": 3, "2>1": 4 }],
    ["0;1.234|0,5;0", { "0>1": 1234, "1>0": 0.5 }],
    ['0,"1,234.5"|"2,000",0', { "0>1": 1234.5, "1>0": 2000 }],
    ["0\t1 234,5|1,234\t0", { "0>1": 1234.5, "1>0": 1.234 }],
  ])("%j", (text, rates) => expect(ratesOf(imported({ "q.tsv": text }))).toEqual(rates));

  test.each([
    ["0;1,234|2;0", /q.csv:1:3: .*decimal mark or thousands; write 1,2340 for a fraction, or 1234/],
    ["0;1,5|2.5;0", /decimal comma, but 2.5 in line 2/],
    [",1,2|1,,3|2,3,", /may hold rates or number the states/],
    [",a,b|a,0,NA|b,1,0", /q.csv:2:5: a rate must be a finite number, and this is 'NA'/],
    [",a,b|a,#REF!,#REF!|b,1,0", /q.csv:2:3: .*'#REF!'/],
    [",a,b|a,0,1e-400|b,1,0", /range of doubles/],
    [",a,b|a,0,1|b,1,0|Total,1,1", /q.csv:4:1: the row 'Total' has no column/],
    [",a,b,sum|a,0,1,1|b,1,0,1", /the column 'sum' has no row/],
    [",a,b|a,0,1,1|b,1,0,1", /column 4 holds numbers, but has no name/],
    [",a,b|a,0,1|a,1,0", /two rows are called 'a'/],
    [",a,b,c|a,0,1,1|b,1,0,1|c,1", /q.csv:4:1: this row has 2 of its 4 cells/],
    ["0,1,5|2,0,5", /square, but .* 2 by 3/],
    ["0.5,0.7|1,0", /probabilities/],
    ["from,to,rate|0,1,2|1,2,3|2,0,1", /list of transitions/],
    [",,|,,2|,1,", /may be states or a margin/],
    ["0,1|,|1,-1", /may hold rates or number the states/],
    [",b,a,x|a,1,0,1|b,0,1,1|c,1,1,0", /the row 'c' has no column/],
    ["a,b", /no row of numbers/],
  ])("refuses %j", (text, message) => expectRefusal(() => imported({ "q.csv": text }), message));
});

describe("lists", () => {
  test.each([
    ["q.tra", "3 5|0 2:1:a 1:2|1 1:0 0.5:2:b|2 4:0"],
    ["q.tra.gz", "ctmc|0 1 2|0 2 1|1 0 1|1 2 0.5|2 0 4"],
    ["q.mtx", "%%MatrixMarket matrix array real general|3 3|-3|1|4|2|-1.5D+00|0|1|5.0D-01|-4"],
    ["q.drn", "@type: CTMC|@nr_states|3|@model|state 0 !3|action 0|1 : 2|2 : 1|state 1|0 : 1|2 : 1/2|state 2|0 : 4"],
  ])("%s %j", (name, text) => expect(ratesOf(imported({ [name]: text }))).toEqual(three));

  test.each(["unsigned-integer symmetric", "real hermitian"])("Matrix Market, %s", (kind) => {
    const space = imported({ "q.mtx": `%%MatrixMarket matrix coordinate ${kind}|2 2 1|2 1 3` });
    expect(ratesOf(space)).toEqual({ "0>1": 3, "1>0": 3 });
  });

  test("Storm's labels", () => {
    const space = imported({ "q.tra": "ctmc|0 1 1|1 0 1", "q.lab": "#DECLARATION|init up|#END|0 up|1 init up" });
    expect([labelsOf(space), statesOf(space, space.initial)]).toEqual(["up=0,1", ["1"]]);
  });

  test("a .drn file has labels and rewards", () => {
    const space = imported({
      "q.drn": `// Exported|@type: CTMC|@value_type: double|@parameters||@reward_models|cost time|@nr_states|2|@nr_choices|2|@model
        state 0 !2 [0, 1] "a [b]"|//[x=0]|action go [5, 0]|1 : 2|state 1 [7, 1] !1 init deadlock|action 0 [9, 0]|1 : 1`,
    });
    const { state, transition } = space.rewards(space.model.rewards[0]);
    expect(space.model.rewards.map(({ name }) => name)).toEqual(["cost", "time"]);
    expect([vectorOf(space, state).get("1"), ...vectorOf(space, transition).values()]).toEqual([7, 10]);
    expect([labelsOf(space), statesOf(space, space.initial), statesOf(space, space.deadlocks)]).toEqual([
      "a [b]=0",
      ["1"],
      ["1"],
    ]);
  });

  const drn = "@type: CTMC|@nr_states|2|@model|state 0 !2|1 : 2";
  test.each([
    [{ "q.tra": "mdp|0 0 1" }, /type MDP/],
    [{ "q.tra": "2 2 2|0 0 1 1" }, /MDP/],
    [{ "q.tra": "2 2|0 1:1" }, /ends after 1 of its 2/],
    [{ "q.tra": "2 2|0 1:1 0" }, /q.tra:2:7: expected 'rate:target/],
    [{ "q.mtx": "%%MatrixMarket matrix coordinate pattern general|1 1 0" }, /only their positions/],
    [{ "q.drn": "@type: MDP" }, /type MDP/],
    [{ "q.drn": "@type: CTMC|@parameters|p q" }, /parametric/],
    [{ "q.drn": drn }, /ends after 1 of its 2 states/],
    [{ "q.drn": `${drn}|state 1 !3|0 : 1` }, /q.drn:7:1: this state has the exit rate 3/],
    [
      { "q.tra": "1 0", "q.srew": '# Reward structure "a"|1 0', "q.trew": '# Reward structure "b"|1 0' },
      /earlier export/,
    ],
    [{ "q.tra": "1 0", "q1.srew": '# Reward structure "a"|1 0', "q2.srew": '# Reward structure "a"|1 0' }, /"a" too/],
  ])("refuses %j", (files, message) => expectRefusal(() => imported(files), message));

  test.each([
    ["q.npz", "PK\x03\x04", /NumPy or SciPy archive/],
    ["q.xlsx", "PK\x03\x04", /Excel workbook/],
    ["q.csv", "\x93NUMPY", /NumPy array/],
    ["q.mat", "MATLAB 5.0 MAT-file", /MATLAB/],
    ["q.mtx.xz", "\xfd7zXZ", /xz/],
    ["q.txt", "%%MatrixMarket matrix", /must end in .mtx/],
  ])("names the format of %s", (name, start, message) => {
    expectRefusal(() => refuseForeignFormat(name, Buffer.from(start, "latin1")), message);
  });
});

describe("the diagonal", () => {
  /** A stiff generator, of which each row differs from its column by little. */
  const generators = fc.integer({ min: 3, max: 6 }).chain((size) =>
    fc
      .array(fc.tuple(fc.integer({ min: 1e5, max: 1e6 }), fc.integer({ min: -4, max: 3 })), {
        minLength: size * size,
        maxLength: size * size,
      })
      .map((draws) => {
        const rows = Array.from({ length: size }, (_, row) =>
          draws
            .slice(row * size, (row + 1) * size)
            .map(([digits, exponent], column) => (row === column ? 0 : (digits / 987_653) * 10 ** exponent)),
        );
        return rows.map((rates, row) => rates.with(row, -rates.reduce((sum, rate) => sum + rate)));
      }),
  );
  const table = (rows, show = String) => rows.map((row) => row.map((rate) => show(rate))).join("|");

  test.each([
    ["all digits", String],
    ["15 digits", (rate) => rate.toPrecision(15)],
    ["%g", (rate) => String(Number(rate.toPrecision(6)))],
    ["%.4e", (rate) => rate.toExponential(4)],
    ["%.10f", (rate) => rate.toFixed(10)],
    ["single precision", (rate) => Math.fround(rate).toExponential(18)],
  ])("may be rounded to %s", (_, show) => {
    const check = (rows) => {
      const rate = ratesOf(imported({ "q.csv": table(rows, show) }))["0>1"];
      expect(rate).toBe(Number(show(rows[0][1])));
    };
    fc.assert(fc.property(generators, check), { numRuns: 40 });
  });

  const byColumns = "-1000.0001,1000,0.05,0|1000,-1000.0001,0,0.05|0.0001,0,-1000.05,1000|0,0.0001,1000,-1000.05";

  test("shows a stiff generator that is saved by columns", () => {
    expectRefusal(() => imported({ "q.csv": byColumns }), /row 1 misses 0 by 0.0499.*by columns with `transpose`/);
    expect(ratesOf(imported({ "q.csv": byColumns }, { transpose: true }))).toMatchObject({
      "0>2": 0.0001,
      "2>0": 0.05,
    });
    expectRefusal(() => imported({ "q.csv": "-1,1|2,-2" }, { transpose: true }), /column 1 .* without `transpose`/);
  });

  test("shows it also where rounding could explain the rows", () => {
    const rows = "-1000.02,1000.02,0.00001|1000.01,-1000.02,0|0.01,0,-0.00001";
    expectRefusal(() => imported({ "q.csv": rows }), /by columns/);
  });

  test.each([
    "-0.00002,0.00002|0.5,-0.50001",
    "-0.00002,0.00002,0|0.25,-0.50001,0.25|0,1,-1",
    "-2,1,1|1,-2.00001,1|1,1,-2",
    "-1,1,0|1000,-1000,0.05|1,0,-1",
    "-1.000000000000e0,1,0|1000,-1000,0.0001|1,0,-1",
  ])("shows a missing rate in %j", (text) =>
    expectRefusal(() => imported({ "q.csv": text }), /q.csv:2:1: row 2 misses 0/),
  );

  test("warns where the digits cannot tell rounding from a missing rate", () => {
    const { warnings } = imported({ "q.csv": "-1,1,0|1000,-1000,0.0001|1,0,-1" });
    expect(warnings).toEqual([expect.stringMatching(/row 2 misses 0 by 0.0001.*taken for rounding/)]);
  });
});

describe("streaming", () => {
  const padding = `# ${"é".repeat(40_000)}\r\n`.repeat(2);
  const chunked = (name: string, bytes: Uint8Array, length: number) => {
    const source = {
      name,
      open: 0,
      *chunks() {
        source.open++;
        try {
          for (let at = 0; at < bytes.length; at += length) yield bytes.subarray(at, at + length);
        } finally {
          source.open--;
        }
      },
    };
    return source;
  };

  test.each([
    ["utf8", 7],
    ["utf8", 1e6],
    ["utf16le", 1001],
    ["latin1", 4096],
  ] as const)("decodes %s in chunks of %i bytes", (encoding, length) => {
    const name = "é".repeat(50_000);
    const labels = chunked("q.lab", Buffer.from(`${padding}0="${name}"\r0: 0`, encoding), length);
    expect(labelsOf(importChain([{ name: "q.tra", text: "1 0" }, labels]))).toBe(`${name}=0`);
  });

  test("counts the lines across chunks, and closes a file that it refuses", () => {
    const source = chunked("q.tra", Buffer.from(`2 30001\r\n${"0 1 1\r\n".repeat(30_000)}0 1 x\r\n${padding}`), 1000);
    expectRefusal(() => importChain([source]), /^q.tra:30002:5: a rate must be/);
    expect(source.open).toBe(0);
  });

  test.each(["2 100000|0 1 1", `ctmc|${"0 1 1|".repeat(100_000)}`])("holds the limit on memory", (text) => {
    const read = () => imported({ "q.tra": text }, { maxMemory: 2 ** 20 });
    expect(read).toThrow(OutOfReachError);
    expect(read).toThrow(/Reading q.tra needs at least 2 MiB of memory, and may take 1 MiB/);
  });
});

describe("a chain without structure", () => {
  /** Closed classes, deadlocks, self-loops and parallel transitions, with the states out of the order of their values. */
  function scattered(size: number) {
    const draws = fc.sample(fc.noBias(fc.nat()), 6 * size);
    const entries = draws.flatMap((draw, at) => {
      const source = at % size;
      const target = source < 60 ? source - (source % 20) + (draw % 20) : draw % size;
      return source % 500 === 499 ? [] : [[source, target, 1 + (draw % 1009)]];
    });
    const valueAt = (state: number) => (state * 7) % size;
    const space = imported({
      "q.tra": `${size} ${entries.length}|${entries.map((entry) => entry.join(" ")).join("|")}`,
      "q.sta": `(v)|${Array.from({ length: size }, (_, state) => `${state}:(${valueAt(state)})`).join("|")}`,
    });
    return { space, entries: entries.map(([source, target, rate]) => [valueAt(source), valueAt(target), rate]) };
  }
  const { space, entries } = scattered(3000);

  test("is held in rows, by the order of the values", () => {
    const expected = new Map<string, number>();
    for (const [from, to, rate] of entries) expected.set(`${from}>${to}`, (expected.get(`${from}>${to}`) ?? 0) + rate);
    const { starts, columns, values } = space.matrix;
    const found = new Map<string, number>();
    for (let row = 0; row < 3000; row++) {
      for (let at = starts[row]; at < starts[row + 1]; at++) found.set(`${row}>${columns[at]}`, values[at]);
    }
    expect(space.manager.usage.nodes).toBeLessThan(1000);
    expect(Object.fromEntries(found)).toEqual(Object.fromEntries(expected));
    expect(space.countTransitions()).toBe(BigInt(expected.size + 6));
    expect(ratesOf(space)).toEqual(Object.fromEntries(expected));
  });

  test("has the graph of its diagram", () => {
    const { manager, bits, reachable, graph } = space;
    const oracle = new DiagramGraph(manager, bits, reachable, manager.nonZero(space.rates), undefined);
    const index = new StateIndex(manager, reachable, bits);
    const [few, many] = [700, 3].map((step) => index.toDiagram((state) => Number(state % step === 1)));
    for (const method of ["successors", "predecessors", "forward", "backward"]) {
      expect(graph[method](few, many)).toBe(oracle[method](few, many));
    }
    const [found, expected] = [graph, oracle].map((of) => of.bottomComponents());
    expect(found.absorbing).not.toBe(ZERO);
    expect(found.classes.length).toBe(3);
    expect([found.absorbing, found.classes.toSorted()]).toEqual([expected.absorbing, expected.classes.toSorted()]);
  });

  test("a long queue stays a diagram", () => {
    const from = Array.from({ length: 50_000 }, (_, state) => state);
    const queue = chainOfEntries({ size: 50_001, from, to: from.map((state) => state + 1), rates: from.map(() => 2) });
    expect([queue.matrix, queue.countTransitions()]).toEqual([undefined, 50_001n]);
  });
});

test.each([
  [{ rates: [1, -1] }, /^row 1, column 0 of the matrix is -1: .*negative/],
  [{ rates: [1, Number.NaN] }, /^row 1, column 0 .*finite/],
  [{ to: [1, 2] }, /^row 1, column 2 .*from 0 to 1/],
  [{ to: [0, 0], rates: [-3, 1] }, /^row 0 misses 0 by 3/],
  [{ initial: 2 }, /initial state is 2/],
  [{ labels: { up: [0.5] } }, /"up" has the state 0.5/],
  [{ rewards: { r: [1, Infinity] } }, /"r" is Infinity in state 1/],
])("numbers from a program: %j", (fault, message) => {
  expectRefusal(() => chainOfEntries({ size: 2, from: [0, 1], to: [1, 0], rates: [1, 1], ...fault }), message);
});
