// Random finite models with their ranges replaced by `int`. Truncations of either kind must give the whole chain's values.
import { checkModel, parseModel } from "@sojourn/models";
import { tuning, Workspace } from "@sojourn/solvers";
import fc from "fast-check";
import { afterEach, expect, test } from "vitest";
import { truncationEngine } from "../src/backends/index.js";
import { draftOf, SolverSettings } from "../src/core/index.js";
import { writtenProperties } from "../src/measures/index.js";
import { pose } from "../src/session/refinement.js";
import { check } from "./support/ask.js";

const CAP = 24;
const workspace = new Workspace({ threads: 1 });
const { box, explored, work } = tuning.truncation;
const tuned = structuredClone({ box, explored, work });
afterEach(() => [
  Object.assign(box, tuned.box),
  Object.assign(explored, tuned.explored),
  Object.assign(work, tuned.work),
]);

const step = fc.integer({ min: -2, max: 2 });
const reaction = fc.record({
  x: step,
  y: step,
  flips: fc.boolean(),
  guard: fc.constantFrom("true", "on", "!on", "x>y"),
  rate: fc.constantFrom("1", "0.3", "0.2*x", "2/(1+y)"),
  action: fc.constantFrom("", "a"),
});

function textOf(type, reactions, range) {
  const decays = [
    { x: -1, y: 0, rate: "0.5*x" },
    { x: 0, y: -1, rate: "0.5*y" },
    { x: 1, y: 1, rate: "1" },
  ];
  const commands = [...decays, ...reactions].map(({ x, y, flips, guard = "true", rate, action = "" }) => {
    const stays = `x+${x}>=0 & x+${x}<=${CAP} & y+${y}>=0 & y+${y}<=${CAP}`;
    const update = `(x'=x+${x}) & (y'=y+${y}) & (on'=${flips ? "!on" : "on"})`;
    const branches = type === "ctmc" ? `${rate} : ${update}` : `${rate}/20 : ${update} + 1-${rate}/20 : true`;
    return `[${action}] ${guard} & ${stays} -> ${branches};`;
  });
  return `${type} module m x : ${range} init 1; y : ${range} init 2; on : bool; ${commands.join("\n")} [a] false -> true; endmodule
    rewards true : x; [a] on : 2; endrewards`;
}

const properties = [
  "P=? [ F<=4 x>y+1 ]",
  "P=? [ x<9 U[1,3] y>2 ]",
  "P=? [ G<=5 x+y<7 ]",
  "P=? [ x>0 U y=0 ]",
  "P=? [ F<=3 P>0.51 [ F<=2 y<2 ] ]",
  "S=? [ x<2 ]",
  "R=? [ C<=6 ]",
  "R=? [ I=5 ]",
  "R=? [ F y=0 ]",
  "R=? [ S ]",
];

function truncated(text, property) {
  const model = checkModel(parseModel({ name: "model", text }), {});
  const [{ head, formula }] = writtenProperties(model, [{ name: "property", text: property }], [{}]);
  const settings = new SolverSettings({}, { progress() {}, explain() {} });
  return draftOf(head, pose(truncationEngine({ model, workspace, settings }), property, formula, settings));
}

test.each([
  ["ctmc", "boxes"],
  ["ctmc", "explored states"],
  ["dtmc", "boxes"],
  ["dtmc", "explored states"],
])("a %s on %s", (type, kind) => {
  Object.assign(box, { firstReach: 2, mostVariables: kind === "boxes" ? 2 : 0 });
  Object.assign(explored, { firstStates: 8 });
  Object.assign(work, { testing: 5e7 });
  const agrees = (reactions, property) => {
    const [whole] = check(textOf(type, reactions, `[0..${CAP}]`), property);
    const row = truncated(textOf(type, reactions, "int"), property);
    expect(row.failure).toEqual(whole.failure);
    if (row.value === whole.value) return;
    expect(Math.abs(row.value - whole.value)).toBeLessThanOrEqual(row.error.size + whole.error.size);
    expect(row.error.size).toBeLessThanOrEqual(1e-6 * row.value);
  };
  const runs = Number(process.env.MODELS ?? 1);
  for (const [seed, property] of properties.entries()) {
    const models = fc.array(reaction, { minLength: 2, maxLength: 4 });
    fc.assert(
      fc.property(models, (reactions) => agrees(reactions, property)),
      { numRuns: runs, endOnFailure: true, seed: fc.readConfigureGlobal().seed + seed },
    );
  }
});
