import { buildStateSpace, JaniFile, janiLines } from "@sojourn/models";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bounded, interpret, op, randomDocument } from "./support/jani.js";
import { randomModel } from "./support/random-models.js";
import { expectSums, matrixOf, modelOf, statesOf, vectorOf } from "./support/spaces.js";

const read = (text, constants = {}) => new JaniFile({ name: "m.jani", text }).model(constants, []);
const written = (model) => read(janiLines(model, "m").join("\n"));

/** One automaton, which sets x once. */
const documentWith = ({ value = 1, edge = {}, ...members } = {}) => ({
  "jani-version": 1,
  type: "ctmc",
  variables: [{ name: "x", type: bounded(-9, 99_999), "initial-value": -7 }],
  automata: [
    {
      name: "m",
      locations: [{ name: "l" }],
      "initial-locations": ["l"],
      edges: [
        {
          location: "l",
          guard: { exp: op("=", "x", -7) },
          rate: { exp: 2 },
          destinations: [{ location: "l", assignments: [{ ref: "x", value }] }],
          ...edge,
        },
      ],
    },
  ],
  system: { elements: [{ automaton: "m" }] },
  ...members,
});
const build = (document, constants) => buildStateSpace(read(JSON.stringify(document, undefined, 1), constants));
const transitionsOf = (space) => Object.fromEntries(matrixOf(space, space.rates));
const call = (name, ...args) => ({ op: "call", function: name, args });
const ite = (test, then, otherwise) => ({ op: "ite", if: test, then, else: otherwise });
const factorial = {
  name: "f",
  type: "int",
  parameters: [{ name: "x", type: "int" }],
  body: ite(op("≤", "x", 1), 1, op("*", "x", call("f", op("-", "x", 1)))),
};

test("random networks have the transitions and the rewards that the specification gives them, also once written", () => {
  const property = fc.property(randomDocument, (document) => {
    const transitions = interpret(document);
    const model = read(JSON.stringify(document));
    for (const space of [model, written(model)].map((one) => buildStateSpace(one))) {
      expectSums(
        matrixOf(space, space.rates),
        transitions.map(({ from, to, rate }) => [`${from}>${to}`, rate]),
      );
      const impulses = space.rewards(space.model.rewards[0]).impulses();
      const earned = impulses.flatMap(({ reward, rates }) =>
        [...matrixOf(space, rates)].map(([pair, rate]) => [`${reward} ${pair}`, rate]),
      );
      expectSums(
        new Map(earned),
        transitions.flatMap(({ from, to, rate, wire }) => (wire ? [[`${wire} ${from}>${to}`, rate]] : [])),
      );
    }
  });
  fc.assert(property, { numRuns: 25 });
});

describe("a model that is written and read back", () => {
  function expectSame(model) {
    const [before, after] = [model, written(model)].map((one) => {
      const space = buildStateSpace(one, { outOfRange: "drop" });
      const rewards = one.rewards.flatMap((structure) => [
        space.rewards(structure).state,
        space.rewards(structure).transition,
      ]);
      const labels = [...one.labels.values()].map((label) => space.evaluate(label));
      return [
        matrixOf(space, space.rates),
        ...[space.initial, ...labels, ...rewards].map((vector) => vectorOf(space, vector)),
      ];
    });
    expect(after.length).toBe(before.length);
    for (const [at, values] of after.entries()) expectSums(values, before[at]);
  }

  test("is the same, whatever its composition", () => {
    const property = fc.property(randomModel("ctmc"), (text) => expectSame(modelOf(text)));
    fc.assert(property, { numRuns: 12 });
  });

  test("keeps a dtmc's choices, its initial states, and names that JANI has to keep apart", () => {
    const model = modelOf(`dtmc formula twice = 2*up;
      module a up : [0..2]; [go] true -> 0.5 : (up'=0) + 0.5 : (up'=mod(2^up + round(up/2), 3)); [go] up>0 -> true; [] true -> true; endmodule
      module b z : int; [go] z<2 -> (z'=z+1); [go] z<1/0 -> (z'=-z); endmodule init z=0 & up>0 endinit
      label "up" = up>0; rewards "up" [] true : 3; [go] up=1 : log(8, 2); true : twice; endrewards`);
    expectSame(model);
    const { labels, rewards, definitions } = written(model);
    expect([[...labels.keys()], rewards[0].name, definitions.has("twice")]).toEqual([["up"], "up", true]);
  });

  test("does not grow with the uses of a formula, nor fail on a long sum", () => {
    const doubled = Array.from({ length: 40 }, (_, i) => `formula f${i + 1} = f${i} + f${i};`).join("");
    const model = modelOf(
      `ctmc formula f0 = x; ${doubled} module m x : [1..2]; [] f40>0 -> ${"x+".repeat(20_000)}1 : (x'=3-x); endmodule`,
    );
    expect(janiLines(model, "m").join("").length).toBeLessThan(1e6);
    expectSame(model);
  });

  test("cannot be an smp", () => {
    expect(() => written(modelOf("smp module m [] true -> true after det(1); endmodule"))).toThrow(/delays/);
  });
});

test.each([
  [{ op: "abs", exp: "x" }, 7],
  [{ op: "sgn", exp: "x" }, -1],
  [{ op: "trc", exp: op("/", "x", 2) }, -3],
  [{ op: "floor", exp: op("/", "x", 2) }, -4],
  [{ op: "ceil", exp: op("log", 100, { constant: "e" }) }, 5],
  [op("%", "x", 3), 2],
  [op("-", op("-", 1, "x"), op("-", 5, 3)), 6],
  [ite(op("⇒", op(">", "x", 0), false), op("max", "x", 4), 0), 4],
  [call("f", 5), 120],
])("%j is %d", (value, result) => {
  expect(transitionsOf(build(documentWith({ value, functions: [factorial] })))).toEqual({ [`-7>${result}`]: 2 });
});

test("a variable without an initial value starts with every value that the restriction allows", () => {
  const space = build(
    documentWith({ variables: [{ name: "x", type: bounded(0, 3) }], "restrict-initial": { exp: op("≠", "x", 1) } }),
  );
  expect(statesOf(space, space.initial)).toEqual(["0", "2", "3"]);
});

test("shares of a rate that is 0 are no fault", () => {
  const [rate, share] = [op("+", "x", 7), (exp) => ({ location: "l", probability: { exp } })];
  const edge = { rate: { exp: rate }, destinations: [share(op("/", rate, rate)), share(op("/", 0, rate))] };
  expect(transitionsOf(build(documentWith({ edge })))).toEqual({});
});

test("partners that set one variable must agree", () => {
  const pair = (second) => {
    const automata = [1, second].map((value, at) => ({
      ...documentWith({ value, edge: { action: "a" } }).automata[0],
      name: `m${at}`,
    }));
    const system = { elements: [{ automaton: "m0" }, { automaton: "m1" }], syncs: [{ synchronise: ["a", "a"] }] };
    return build(documentWith({ actions: [{ name: "a" }], automata, system }));
  };
  expect(transitionsOf(pair(op("+", "x", 8)))).toEqual({ "-7>1": 4 });
  expect(() => pair(2)).toThrow(/new value of x is undefined/);
});

test("twenty partners stay apart, unless a reward reads what they all write", () => {
  const names = Array.from({ length: 20 }, (_, at) => `x${at}`);
  const toss = (ref) =>
    [0, 1].map((value) => ({ location: "l", probability: { exp: 0.5 }, assignments: [{ ref, value }] }));
  const automatonOf = (name) => ({
    ...documentWith({ edge: { action: "a", guard: undefined, destinations: toss(name) } }).automata[0],
    name,
  });
  const total = names.reduce((sum, name) => op("+", sum, name));
  const coins = (exp) =>
    documentWith({
      actions: [{ name: "a" }],
      variables: names.map((name) => ({ name, type: bounded(0, 1), "initial-value": 0 })),
      automata: names.map(automatonOf),
      system: { elements: names.map((automaton) => ({ automaton })), syncs: [{ synchronise: names.map(() => "a") }] },
      properties: [{ name: "p", expression: { op: "Smin", exp } }],
    });
  expect(build(coins(op(">", total, 3))).countTransitions()).toBe(2n ** 40n);
  expect(() => build(coins(total))).toThrow(/1048576 combinations/);
});

test("a fault has its line, column and path, also when it shows in a state", () => {
  const text = JSON.stringify(documentWith({ value: op("-", "x", 3) }), undefined, 1);
  const line = text.split("\n").findIndex((one) => one.includes('"ref"'));
  const path = "(at $.automata[0].edges[0].destinations[0].assignments[0])";
  expect(() => buildStateSpace(read(text))).toThrow(
    `m.jani:${line}:9: in the reachable state (x=-7), this update sets x to -10`,
  );
  expect(() => buildStateSpace(read(text))).toThrow(path);
  expect(() => read('{\n "type": "ctmc",\n}')).toThrow(/m.jani:3:1: this is not valid JSON: property name expected/);
});

const half = { location: "l", probability: { exp: op("/", "x", -14) } };
const deep = Array.from({ length: 600 }).reduce((exp) => ({ op: "floor", exp }), "x");
test.each([
  [{ type: "mdp" }, /model type mdp is not supported.*\$\.type/],
  [{ features: ["x-magic"] }, /extension 'x-magic' is not supported/],
  [{ value: { op: "sin", exp: 1 } }, /extension 'trigonometric-functions'/],
  [{ variables: [{ name: "x", type: { kind: "array", base: "int" } }] }, /extension 'arrays'/],
  [{ edge: { priority: { exp: 1 } } }, /extension 'edge-priorities'/],
  [{ edge: { "x-note": 1, gaurd: { exp: false } } }, /'gaurd' is not known here; did you mean 'guard'/],
  [{ edge: { destinations: undefined } }, /'destinations' is missing.*edges\[0\]/],
  [{ edge: { location: 3 } }, /expected a string, but found 3/],
  [{ edge: { location: "k" } }, /unknown location 'k'/],
  [{ edge: { action: "go" } }, /unknown action 'go'/],
  [{ edge: { rate: undefined } }, /needs a rate/],
  [{ edge: { destinations: [half] } }, /sum to 0.5/],
  [{ value: "y" }, /unknown name 'y'.*assignments\[0\]\.value\)/],
  [{ value: op("/", 4, 2) }, /must be an int/],
  [{ value: op("+", 1, true) }, /must be a number.*value\.right\)/],
  [{ value: { op: "+", left: 1 } }, /operand is missing.*value\.right\)/],
  [{ value: deep }, /nested more than/],
  [{ value: call("f", "x"), functions: [factorial] }, /calls itself/],
  [
    { variables: [{ name: "x", type: "real", "initial-value": 0 }] },
    /real variable is only supported if it is transient/,
  ],
  [{ constants: [{ name: "x", type: "int", value: 1 }] }, /'x' is already declared/],
  [{ constants: [{ name: "N", type: "int" }] }, /'N' has no value/],
  [{ constants: [{ name: "N", type: bounded(1, 2), value: 3 }] }, /outside its range/],
  [{ system: { elements: [{ automaton: "m" }], syncs: [{ synchronise: [] }] } }, /an entry for each/],
])("fault %# is named: $1", (members, message) => {
  expect(() => build(documentWith(members))).toThrow(message);
});
