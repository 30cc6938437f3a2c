// A solver that gives up hands over what it has proved. Here a stand-in does, with errors that the test chooses.
import { OutOfReachError } from "@sojourn/bdd";
import { expect, test, vi } from "vitest";
import { check } from "./support/ask.js";

const stalled = vi.hoisted(() => ({ size: 0 }));

vi.mock("@sojourn/solvers", async (importOriginal) => {
  const solvers = await importOriginal();
  function solveStationary(problem, options) {
    const solution = solvers.solveStationary(problem, options);
    const values = solution.values.map(({ value }) => ({ value, error: { kind: "bound", size: stalled.size } }));
    const refusal = new OutOfReachError("It stalled.", { reason: "convergence", method: "gs" });
    throw new solvers.Unfinished(refusal, { ...solution, values });
  }
  return { ...solvers, solveStationary };
});

/** It is down for a quarter of the time. */
const unit = "ctmc module m up : bool init true; [] up -> 1 : (up'=false); [] !up -> 3 : (up'=true); endmodule";

function rowOf(property, size) {
  stalled.size = size;
  return check(unit, property)[0];
}

const near = (...ends) => ends.map((end) => expect.closeTo(end, 12));

test.each([
  ["S=? [ !up ]", near(0, 0.625), /^It stalled. The value is proved to lie between 0 and 0.62[56].$/],
  ["8 * S=? [ !up ] - 1", near(-2, 4), /between -2(.01)? and 4(.01)?.$/],
  ["S>0.6 [ up ]", near(0.375, 1.125), /leaves this open.*It stalled.$/s],
])("the refusal of %s has the solver's cause and the row's interval", (property, interval, message) => {
  const { failure } = rowOf(property, 0.375);
  expect(failure).toMatchObject({ reason: "convergence", method: "gs", interval });
  expect(failure.message).toMatch(message);
});

test("an interval that says nothing is left out", () => {
  expect(rowOf("S=? [ !up ]", Infinity).failure).toEqual({
    kind: "out-of-reach",
    message: "It stalled.",
    reason: "convergence",
    method: "gs",
  });
});

test("a threshold outside the interval is decided, and a value with a sure digit is given", () => {
  expect(rowOf("S>0.3 [ up ]", 0.375).value).toBe(true);
  expect(rowOf("S=? [ up ]", 0.001).warnings).toEqual([expect.stringMatching(/epsilon was not reached/)]);
});
