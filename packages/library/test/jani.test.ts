import { Analysis } from "@sojourn/checker";
import { Workspace } from "@sojourn/solvers";
import { expect, test } from "vitest";
import { bounded, op } from "../../models/test/support/jani.js";
import { ModelText, without } from "../src/jobs/model-text.js";

const workspace = new Workspace({ threads: 1 });
const done = op("=", "n", 2);
const eventually = (bounds = {}) => ({ op: "F", exp: done, ...bounds });
const P = (exp) => ({ op: "Pmax", exp });
const E = (exp, accumulate, end = { reach: done }) => ({ op: "Emin", exp, accumulate, ...end });
const filter = (fun, values, states = { op: "initial" }) => ({ op: "filter", fun, values, states });

/** Each attempt raises n with the probability 1/2, for a fee of 6, until n is 2. A ctmc makes 4 in a time unit. */
function textOf(type, expressions) {
  const destination = (assignments) => ({ location: "l", probability: { exp: 0.5 }, assignments });
  const success = destination([
    { ref: "n", value: op("+", "n", 1) },
    { ref: "fee", value: 6 },
  ]);
  const edge = {
    location: "l",
    guard: { exp: op("<", "n", 2) },
    rate: { exp: "speed" },
    destinations: [success, destination([])],
  };
  const locations = [
    {
      name: "l",
      "transient-values": [
        { ref: "fee", value: "n" },
        { ref: "done", value: done },
      ],
    },
  ];
  const document = {
    "jani-version": 1,
    type,
    constants: [
      { name: "speed", type: "real", value: 4 },
      { name: "T", type: "real" },
      { name: "twice T", type: "real", value: op("*", 2, "T") },
    ],
    variables: [
      { name: "n", type: bounded(0, 2), "initial-value": 0 },
      { name: "fee", type: "real", transient: true, "initial-value": 0 },
      { name: "done", type: "bool", transient: true, "initial-value": false },
    ],
    properties: Object.entries(expressions).map(([name, expression]) => ({ name, expression })),
    automata: [{ name: "m", locations, "initial-locations": ["l"], edges: [edge] }],
    system: { elements: [{ automaton: "m" }] },
  };
  return new ModelText([{ name: "model", text: JSON.stringify(document) }]);
}

function answer(text, point = {}, ...asked) {
  const binding = text.bind(point, { kind: "check", properties: asked.map((text) => ({ name: "property", text })) });
  const rows = new Analysis(binding.check({}), { workspace }).answer(binding.question, {}, [
    without(point, binding.constants),
  ]);
  return [...rows].map((row) => row.failure?.message ?? row.value);
}

const near = (value) =>
  typeof value === "number" ? expect.closeTo(value, 5) : value instanceof RegExp ? expect.stringMatching(value) : value;
const erlang = (time) => 1 - Math.exp(-2 * time) * (1 + 2 * time);

test.each([
  ["ctmc", P(eventually({ "time-bounds": { upper: 1 } })), erlang(1)],
  ["ctmc", P(eventually({ "step-bounds": { upper: 3 } })), 0.5],
  ["ctmc", E("fee", ["time"]), 0.5],
  ["ctmc", E("fee", ["steps"]), 12],
  ["ctmc", E("fee", ["exit"]), 2],
  ["ctmc", E("n", ["steps"]), 4],
  ["ctmc", E(op("+", "fee", 1), ["steps", "time"]), 17.5],
  ["ctmc", E("fee", ["steps"], {}), 12],
  ["ctmc", { op: "Smin", exp: "fee" }, 2],
  ["ctmc", { op: "Smin", exp: "done" }, 1],
  ["ctmc", E("fee", ["steps"], { "step-instant": 1 }), /'step-instant' is not supported for a ctmc/],
  ["dtmc", P(eventually({ "step-bounds": { upper: 3, "upper-exclusive": true } })), 0.25],
  ["dtmc", P(op("U", { op: "¬", exp: "done" }, { op: "G", exp: "done" })), 1],
  ["dtmc", P({ ...op("U", op("<", "n", 2), done), "step-bounds": { lower: 2, "lower-exclusive": true } }), 0.75],
  ["dtmc", P(eventually({ "reward-bounds": [{ exp: 1, accumulate: ["steps"], bounds: { upper: 3 } }] })), 0.5],
  ["dtmc", P(op("⇒", { op: "X", exp: op("=", "n", 1) }, { op: "X", exp: { op: "X", exp: done } })), 0.75],
  ["dtmc", E("fee", ["time"]), 0],
  ["dtmc", E("fee", ["exit"]), 2],
  ["dtmc", E("fee", undefined, { "step-instant": 2 }), 1],
  ["dtmc", op("≥", P(eventually()), 1), true],
  ["dtmc", op(">", 4.5, E(1, ["steps"])), true],
  ["dtmc", { op: "∀", exp: eventually() }, false],
  ["dtmc", filter("sum", E(1, ["steps"]), true), 6],
  ["dtmc", filter("count", { op: "deadlock" }), 0],
  [
    "dtmc",
    P(eventually({ "time-bounds": { upper: 1 } })),
    /'time-bounds' is not supported for a dtmc.*\$\.properties\[0\]/,
  ],
  ["dtmc", filter("mean", 1), /expected "values" or "min"/],
])("in a %s, %j is %s", (type, expression, value) => {
  expect(answer(textOf(type, { only: expression }))).toEqual([near(value)]);
});

const timed = () =>
  textOf("ctmc", { soon: P(eventually({ "time-bounds": { upper: "twice T" } })), "mean time": E(1, ["time"]) });

test("a constant that only properties use needs no other build, and a value only where it is used", () => {
  const text = timed();
  expect(text.bind({ T: 1, speed: 2 }, undefined).constants).toEqual({ speed: 2 });
  expect(answer(text, { T: "1/2", speed: 8 })).toEqual([erlang(2), 0.5].map(near));
  expect(answer(text)).toEqual([/'T' has no value/, 1].map(near));
  expect(() => text.bind({ t: 1 }, undefined)).toThrow("there is no constant 't'");
});

test("a property is picked by its name, or written in the PRISM language", () => {
  const asked = ["mean time", 'P=? [ F<=T "done" ]', 'R{"fee"}=? [ F n=2 ]', "speed", "son"];
  expect(answer(timed(), { T: 1 }, ...asked)).toEqual(
    [1, erlang(1), 12.5, 4, /no property 'son'; did you mean 'soon'/].map(near),
  );
  expect(() => answer(textOf("ctmc", {}))).toThrow(/none of its own/);
});
