import {
  buildStateSpace,
  companionsOf,
  exportFiles,
  InputError,
  importChain,
  type Source,
  type StateSpace,
} from "@sojourn/models";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { interpret } from "./support/interpreter.js";
import { randomModel } from "./support/random-models.js";
import { expectSums, matrixOf, modelOf, spaceOf, statesOf, vectorOf } from "./support/spaces.js";

const exported = (space: StateSpace, ...names: string[]): Source[] =>
  names
    .flatMap((target) => exportFiles(space, target))
    .map(({ name, lines }) => ({ name, text: [...lines].join("\n") }));
const imported = (files: Record<string, string>) =>
  importChain(Object.entries(files).map(([name, text]) => ({ name, text })));
const ratesOf = (space: StateSpace) => Object.fromEntries(matrixOf(space, space.rates));

describe("writing", () => {
  const space = spaceOf(`ctmc
    module m s : [0..2]; up : bool;
      [a] s=0 -> 1 : (s'=1); [b] s=0 -> 3 : (s'=1) + 5 : true; [a] s=1 -> 2 : (s'=2) & (up'=true);
    endmodule
    label "late" = s>0;
    rewards "r" [b] true : 8; s=1 : 0.5; endrewards`);

  test.each([
    ["x.tra", "# Transitions (CTMC)|3 4|0 0 5 b|0 1 4|1 2 2 a|2 2 1"],
    ["x.sta", "# States|(s,up)|0:(0,false)|1:(1,false)|2:(2,true)"],
    ["x.lab", '# Labels|0="init" 1="deadlock" 2="late"|0: 0|1: 2|2: 1 2'],
    ["x.srew", '# Reward structure "r"|# State rewards|3 1|1 0.5'],
    ["x.trew", '# Reward structure "r"|# Transition rewards|3 2|0 0 8|0 1 6'],
    ["x.MTX", "|3 3 4|1 1 -4|1 2 4|2 2 -2|2 3 2"],
    ["x.dot", '  1 [label="(1,false)"];|  1 -> 2 [label="a: 2"];'],
    ["x.dd.dot", `[label="up'.0"]`],
  ])("%s", (name, lines) => expect(exported(space, name)[0].text).toContain(lines.replaceAll("|", "\n")));

  test("numbers the states in declared order when the diagrams have another", () => {
    const stations = [0, 1, 2, 3, 4, 5];
    const model = modelOf(`ctmc
      ${stations.map((i) => `module m${i} x${i} : bool; [a${i}] x${i} -> ${i + 1} : (x${i}'=false); [] true -> (x${i}'=true); endmodule`).join(" ")}
      module hub h : bool; ${stations.map((i) => `[a${i}] true -> (h'=!h);`).join(" ")} endmodule`);
    const reordered = buildStateSpace(model);
    expect(reordered.layout.at(-1)?.variable).not.toBe(stations.length);
    const { states, transitions } = interpret(model);
    const order = states.map(String).sort();
    expectSums(
      new Map(Object.entries(ratesOf(importChain(exported(reordered, "x.tra"))))),
      transitions.map(({ source, target, rate }) => [
        `${order.indexOf(`${source}`)}>${order.indexOf(`${target}`)}`,
        rate,
      ]),
    );
  });

  test("refuses what a format cannot hold", () => {
    const smp = spaceOf("smp module m x : bool; [] true -> 1 : (x'=!x) after det(1); endmodule");
    expect(() => exportFiles(smp, "x.tra")).toThrow(/delays/);
    expect(() => exportFiles(smp, "x.srew")).toThrow(/no rewards/);
    expect(() => exportFiles(space, "x.txt")).toThrow(/must end in .tra/);
  });
});

test("a random model comes back from its files", () => {
  fc.assert(
    fc.property(randomModel("ctmc"), (text) => {
      const space = spaceOf(text, { outOfRange: "drop" });
      fc.pre(space.countTransitions() < 500n);
      const copy = importChain(exported(space, "x.tra", "x.sta", "x.lab", "x.srew", "x.trew"));
      const sets = (of: StateSpace) =>
        [
          of.reachable,
          of.initial,
          of.deadlocks,
          ...[...of.model.labels.values()].map((label) => of.evaluate(label)),
        ].map((set) => statesOf(of, set));
      expect(sets(copy)).toEqual(sets(space));
      expectSums(matrixOf(copy, copy.rates), matrixOf(space, space.rates));
      const [before, after] = [space, copy].map((of) => of.rewards(of.model.rewards[0]));
      expectSums(vectorOf(copy, after.state), vectorOf(space, before.state));
      expectSums(vectorOf(copy, after.transition), vectorOf(space, before.transition));
      const generator = importChain(exported(space, "x.mtx", "x.sta"));
      expectSums(
        matrixOf(generator, generator.rates),
        [...matrixOf(space, space.rates)].filter(([pair]) => new Set(pair.split(">")).size > 1),
      );
    }),
    { numRuns: 8 },
  );
});

describe("reading", () => {
  const banner = (kind: string) => `%%MatrixMarket matrix ${kind}\n%\n`;
  const tra = "2 2\n0 1 3\n1 0 3\n";

  test.each([
    ["x.tra", "# Transitions (CTMC)\r\n\r\n2 3\r\n1\t0\t3.0E0 go\r\n 0 1 1/2\r\n0 1 2.5 \r\n"],
    ["x.tra", "2 3\n0 0 -3\n0 1 3\n1 0 3"],
    ["x.mtx", `${banner("coordinate real general")}2 2 4\n2 1 3e0\n1 1 -3.0\n2 2 -3\n1 2 3\n`],
    ["x.mtx", `${banner("coordinate integer symmetric")}2 2 2\n1 1 -3\n2 1 3\n`],
    ["x.mtx", `${banner("array real general")}2 2\n-3\n3\n3\n-3\n`],
    ["x.mtx", `${banner("array real symmetric")}2 2\n-3\n3\n-3\n`],
    ["x.mtx", "2 2 2\n1 2 3\n2.0000e+00 1 3\n"],
  ])("%s %j", (name, text) => expect(ratesOf(imported({ [name]: text }))).toEqual({ "0>1": 3, "1>0": 3 }));

  test("a dense matrix is listed by columns", () => {
    expect(ratesOf(imported({ "x.mtx": `${banner("array real general")}2 2\n-1\n5\n1\n-5` }))).toEqual({
      "0>1": 1,
      "1>0": 5,
    });
  });

  test("parallel transitions have a reward each, or share one with a warning", () => {
    const earned = (text: string) => {
      const space = imported({ "x.tra": "2 3\n0 1 1 a\n0 1 2 b\n1 0 1", "x.trew": text });
      const { transition, impulses } = space.rewards(space.model.rewards[0]);
      return [vectorOf(space, transition).get("0"), impulses().length, space.warnings.length];
    };
    expect(earned("2 2\n0 1 10\n0 1 100")).toEqual([210, 2, 0]);
    expect(earned("2 1\n0 1 10")).toEqual([30, 1, 1]);
  });

  test.each([
    [{ "x.tra": "" }, /x.tra:1:1: the file ends before/],
    [{ "x.tra": "2 3\n0 1 3\n1 0 3\n" }, /x.tra:3:6: the file ends after 2 of its 3 transitions/],
    [{ "x.tra": "2 1\n0 1 3\n1 0 3\n" }, /x.tra:3:1: .*one more/],
    [{ "x.tra": "2 1\n0 2 3" }, /x.tra:2:3: a state must be a whole number from 0 to 1/],
    [{ "x.tra": "2 1\n0 1 0,5" }, /x.tra:2:5: .*decimal point/],
    [{ "x.tra": "2 1\n0 1 -1" }, /negative/],
    [{ "x.tra": "2 1\n0 1 1 000" }, /action must be a name/],
    [{ "x.tra": `# Transitions (MDP)\n${tra}` }, /type MDP/],
    [{ "x.mtx": "2 3 0" }, /square/],
    [{ "x.mtx": "2 2 4\n1 1 -1\n2 1 1\n1 2 5\n2 2 -5" }, /x.mtx:2:1: .*transpose/],
    [{ "x.mtx": "2 2 2\n1 1 0.5\n1 2 0.7" }, /probabilities/],
    [{ "x.mtx": `${banner("coordinate complex general")}1 1 0` }, /x.mtx:1:2: a generator must be/],
    [{ "x.tra": tra, "x.sta": "(a)\n0:(1)\n1:(1)" }, /x.sta:3:1: an earlier state has the same values/],
    [{ "x.tra": tra, "x.sta": "(a)\n0:(true)\n1:(1)" }, /x.sta:3:4: a must be true or false/],
    [{ "x.tra": tra, "x.sta": "(=a)\n0:(0)\n1:(1)" }, /name of a variable/],
    [{ "x.tra": tra, "x.lab": '0="init"\n0: 1' }, /x.lab:2:4: no label has this number/],
    [{ "x.tra": tra, "x.srew": "3 0" }, /x.srew:1:1: the chain has 2 states/],
    [{ "x.tra": tra, "x.trew": "2 1\n0 0 1" }, /no such transition/],
    [{ "x.tra": tra, "x.trew": "2 2\n0 1 1\n0 1 2" }, /2 rewards for 1 transitions/],
  ])("refuses %j", (files, message) => {
    expect(() => imported(files)).toThrow(InputError);
    expect(() => imported(files)).toThrow(message);
  });

  test("finds the files that belong to a chain", () => {
    const among = (...names: string[]) => companionsOf("d/x.tra", (name) => names.includes(name));
    expect(among("d/x.lab", "d/y.sta", "d/x.trew.gz")).toEqual(["d/x.lab", "d/x.trew.gz"]);
    expect(() => among("d/x.srew", "d/x1.srew")).toThrow(/x.srew and d.x1.srew cannot both belong/);
    expect(() => among("d/x.lab", "d/x.lab.gz")).toThrow(/earlier export/);
    expect(among("d/x1.srew", "d/x2.trew", "d/x4.srew")).toEqual(["d/x1.srew", "d/x2.trew"]);
    expect(among("d/x1.srew", "d/x1.tra")).toEqual([]);
  });
});
