// The clock here advances by a second at each report of progress, so nothing depends on the speed of the machine.
import { Interruption } from "@sojourn/bdd";
import { afterEach, expect, test, vi } from "vitest";
import { roundedOutwards } from "../src/index.js";
import { Supervisor } from "../src/session/supervisor.js";
import { analyse, check } from "./support/ask.js";

afterEach(() => vi.restoreAllMocks());

const ring = `ctmc module m x : [0..999]; [] true -> 1000 : (x' = mod(x + 1, 1000)); endmodule label "low" = x < 500;`;
const su = { method: "su", reduce: false };

function ticking() {
  const clock = { seconds: 0 };
  vi.spyOn(performance, "now").mockImplementation(() => 1000 * clock.seconds);
  const analysis = analyse(ring, {}, { onProgress: () => clock.seconds++ });
  analysis.summary();
  clock.seconds = 0;
  return { clock, analysis };
}

test("each property has the limit to itself, and the others keep their values", () => {
  const { analysis, clock } = ticking();
  const rows = check(analysis, ['P=? [ F=1e4 "low" ]', 'S=? [ "low" ]', 'P=? [ F=2e4 "low" ]'], {
    ...su,
    timeLimit: 50,
  });
  expect(rows.map((row) => row.failure?.reason ?? row.value)).toEqual([
    "time-limit",
    expect.closeTo(0.5),
    "time-limit",
  ]);
  expect(rows[0].failure).toMatchObject({ kind: "out-of-reach", message: "The time limit of 50 s was reached." });
  expect(clock.seconds).toBeGreaterThanOrEqual(100);
  expect(clock.seconds).toBeLessThan(150);
});

test("the rows of another question share one limit", () => {
  const { analysis, clock } = ticking();
  const rows = analysis.answer({ kind: "transient", times: [1e4, 2e4, 3e4] }, { ...su, timeLimit: 50 });
  expect(() => [...rows]).toThrow(
    expect.objectContaining({ name: "OutOfReachError", refusal: { reason: "time-limit" } }),
  );
  expect(clock.seconds).toBeLessThan(60);
});

test("a limit does not outlast its question", () => {
  const { analysis } = ticking();
  check(analysis, 'P=? [ F=1e4 "low" ]', { ...su, timeLimit: 1 });
  expect(check(analysis, 'S=? [ "low" ]')[0].value).toBeCloseTo(0.5);
});

test("an interruption ends the answer with the row that it meets", () => {
  let isInterrupted = false;
  const onProgress = () => {
    if (isInterrupted) throw new Interruption("Stopped.", "interrupted");
  };
  const analysis = analyse(ring, {}, { onProgress });
  const text = 'S=? [ "low" ]; P=? [ F=1 "low" ]; P=? [ F=2 "low" ]';
  const rows = [];
  for (const row of analysis.answer({ kind: "check", properties: [{ name: "p", text }] })) {
    rows.push(row);
    isInterrupted = true;
  }
  expect(rows.map((row) => row.failure?.reason ?? row.value)).toEqual([expect.closeTo(0.5), "interrupted"]);
});

test("the interval of a row only narrows, goes with all progress, and ends with the row", () => {
  const heard = [];
  const supervisor = new Supervisor({ progress: ({ interval }) => heard.push(interval), explain() {} });
  for (const interval of [undefined, [0, 5], undefined, [1, Infinity]]) supervisor.progress({ phase: "", interval });
  supervisor.nextRow();
  supervisor.progress({ phase: "" });
  expect(heard).toEqual([undefined, [0, 5], [0, 5], [1, 5], undefined]);
});

// biome-ignore format: a table
test.each([
  [[0.12345, 0.98712], [0.123, 0.988]],
  [[0.5000012341, 0.5000056781], [0.50000123, 0.50000568]],
  [[-1.2345e-9, Infinity], [-1.24e-9, Infinity]],
  [[0, 0], [0, 0]],
])("%j is shown as %j", (interval, shown) => {
  expect(roundedOutwards(interval)).toEqual(shown);
});
