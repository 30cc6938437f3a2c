import { methodFamilies, optionsOf } from "@sojourn/solvers";
import { describe, expect, test } from "vitest";
import { checkSettings } from "../src/index.js";
import { analyse, check } from "./support/ask.js";

const unit = `ctmc module m up : bool init true; [] up -> 1 : (up'=false); [] !up -> 3 : (up'=true); endmodule
  label "up" = up;`;
const families = Object.keys(methodFamilies);

describe("settings are checked", () => {
  test.each([
    [{ method: "jacoby" }, /unknown method 'jacoby'; did you mean 'jacobi'/],
    [{ method: "su" }, /'su' is for transient questions/],
    [{ epsilon: 0 }, /`epsilon` must be at least 1e-15 and below 1, but it is 0/],
    [{ epsilon: 0, absolute: true }, /`epsilon` must be positive/],
    [{ omega: 2 }, /`omega` must be above 0 and below 2/],
    [{ levels: [2, 0.5] }, /`levels` must be whole numbers/],
    [{ stop: "never" }, /`stop` must be error or iterates/],
  ])("%o", (settings, message) => {
    expect(() => [...analyse(unit).answer({ kind: "steady" }, settings)]).toThrow(message);
  });

  test.each(Object.keys(optionsOf(families)))("%s, like every option in a table, for its type", (name) => {
    expect(() => checkSettings({ [name]: "1" }, families)).toThrow(`\`${name}\` must be`);
  });
});

describe("a setting without effect", () => {
  function warningsOf(property, settings) {
    const warnings = [];
    const [row] = check(analyse(unit, {}, { onWarning: (message) => warnings.push(message) }), property, settings);
    expect(row.failure).toBeUndefined();
    return warnings;
  }

  test.each([
    ["S=? [ up ]", { omega: 1.5 }, /^`omega` has no effect: it is an option of .*sor.*, not of auto$/],
    ["S=? [ up ]", { instrument: true }, /^`instrument` has no effect: .* none of the transient methods$/],
    ["P=? [ F=1 up ]", { method: "gs" }, /^`method: gs` has no effect: .* none of the steady methods$/],
    ["P=? [ F !up ]", { stop: "iterates" }, /^`stop` has no effect/],
  ])("is reported for %s with %o", (property, settings, warning) => {
    expect(warningsOf(property, settings)).toEqual([expect.stringMatching(warning)]);
  });

  test("is not reported if a failed row might have used it", () => {
    const warnings = [];
    check(analyse(unit, {}, { onWarning: (message) => warnings.push(message) }), "S=? [ down ]", {
      method: "gs",
      omega: 1,
    });
    expect(warnings).toEqual([expect.stringMatching(/^`omega`/)]);
  });

  test("is not reported if any property used it, or if it is off", () => {
    const properties = ["P=? [ F=1 up ]", "S=? [ up ]"];
    expect(warningsOf(properties, { method: "sor", omega: 0.8, instrument: true, step: undefined })).toEqual([]);
    expect(warningsOf("S=? [ up ]", { instrument: false })).toEqual([]);
  });
});

describe("explanations", () => {
  function explained(model, property) {
    const lines = [];
    check(analyse(model, {}, { onExplain: (line) => lines.push(line) }), property);
    return lines;
  }

  test("name the engine, and what the graph shows", () => {
    const fork = "ctmc module m x : [0..3]; [] x=0 -> 1 : (x'=1) + 2 : (x'=2); [] x>1 -> (x'=5-x); endmodule";
    expect(explained(fork, "S=? [ x=3 ]")).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ event: "chose", subject: "diagrams", figures: { states: 4 } }),
        expect.objectContaining({ subject: "graph analysis", figures: { absorbingStates: 1, otherClasses: 1 } }),
        expect.objectContaining({ subject: "graph analysis", figures: { states: 4, solvedStates: 2 } }),
      ]),
    );
  });

  test("tell of a truncation, and of each refinement", () => {
    const counter = "ctmc module m n : int; [] true -> (n'=n+1); endmodule";
    const events = explained(counter, '"rare": P>0 [ F<=1 n=40 ]').map(({ event, subject }) => `${event} ${subject}`);
    expect([events[0], events.at(-1)]).toEqual(["chose truncation", "proved the thresholds of rare"]);
    expect(events).toContain("refined truncation");
  });
});
