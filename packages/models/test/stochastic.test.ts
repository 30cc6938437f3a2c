// Matrices of probabilities, in files and as entries.
import {
  buildStateSpace,
  chainOfEntries,
  checkModel,
  exportFiles,
  InputError,
  importChain,
  parseModel,
} from "@sojourn/models";
import { describe, expect, it } from "vitest";

const read = (name, text, options = {}) => importChain([{ name, text: text.replaceAll("|", "\n") }], options);
const written = (space, name) => [...exportFiles(space, name)[0].lines];
const listOf = (space) => [space.model.type, ...written(space, "out.tra").slice(2)].join("|");
const build = (text) => buildStateSpace(checkModel(parseModel({ name: "model", text }), {}));

const WEATHER = "dtmc|0 0 0.9|0 1 0.1|1 0 0.25|1 1 0.75";

describe("a matrix of probabilities", () => {
  it.each([
    ["p.csv", "0.9,0.1|0.25,0.75"],
    ["p.csv", ";dry;wet|dry;0,9;0,1|wet;1/4;3/4"],
    ["p.csv", "0.9,0.25|0.1,0.75", { transpose: true }],
    ["p.mtx", "2 2 4|1 2 0.1|2 1 0.25|1 1 0.9|2 2 0.75"],
    ["p.mtx", "%%MatrixMarket matrix array real general|2 2|0.9|0.25|0.1|0.75"],
    ["p.tra", "# Transitions (DTMC)|2 4|0 0 0.9|0 1 0.1|1 0 0.25|1 1 0.75"],
    ["p.tra", "2 4|0 0.9:0 0.1:1|1 0.25:0 0.75:1", { type: "dtmc" }],
    ["p.tra", WEATHER],
    [
      "p.drn",
      "@type: DTMC|@nr_states|2|@model|state 0 init|action 0|0 : 0.9|1 : 0.1|state 1|action 0|0 : 0.25|1 : 0.75",
    ],
  ])("is read from %s: %s", (name, text, options) => {
    const space = read(name, text, options);
    expect([listOf(space), space.warnings]).toEqual([WEATHER, []]);
  });

  it("is read from entries, if the type is given", () => {
    const entries = { size: 2, from: [0, 0, 1, 1], to: [0, 1, 0, 1], rates: [0.9, 0.1, 0.25, 0.75] };
    expect(listOf(chainOfEntries(entries, { type: "dtmc" }))).toBe(WEATHER);
    expect(chainOfEntries(entries).model.type).toBe("ctmc");
  });

  it.each([
    ["p.csv", "0,0.5,0.5|1,0,0|1,0,0"],
    ["p.tra", "2 3|0 0 0.5|0 1 0.5|1 0 1"],
  ])("stays a ctmc where it can be one, with a warning: %s", (name, text) => {
    const { model, warnings } = read(name, text);
    expect([model.type, warnings]).toEqual(["ctmc", [expect.stringMatching(/read as rates.*`type: dtmc`/)]]);
    expect(read(name, text, { type: "ctmc" }).warnings).toEqual([]);
    expect(read(name, text, { type: "dtmc" }).model.type).toBe("dtmc");
  });

  it("has its rounded rows scaled to 1", () => {
    const space = read("p.csv", "0.333333,0.333333,0.333333|0,1,0|0,0,1");
    expect(Number(written(space, "out.tra")[2].split(" ")[2])).toBeCloseTo(1 / 3, 15);
  });

  it.each([
    ["p.csv", "0.5,0.5|0.25,0.7", {}, /^p.csv:2:1: the probabilities of row 2 sum to 0.95, not to 1. It is not a gen/],
    ["p.csv", "0.33,0.33,0.33|0,1,0|0,0,1", {}, /row 1 sum to 0.99,/],
    ["p.csv", "0.50000000,0.50001000|0,1", {}, /row 1 sum to 1.00001,/],
    ["p.csv", "0.9,0.25|0.1,0.75", {}, /The columns do, so read it by columns with `transpose`/],
    ["p.csv", "0.9,0.1|0.25,0.75", { transpose: true }, /column 1 sum to 1.15.*without `transpose`/],
    ["p.csv", "0.5,0.5|1,-1", {}, /^p.csv:2:3: the diagonal has both signs/],
    ["p.csv", "-1,1|0.5,0.5", {}, /^p.csv:2:5: the diagonal has both signs/],
    ["p.csv", "1.5,-0.5|0,1", {}, /^p.csv:1:5: a probability cannot be negative/],
    ["p.csv", "-1,1|1,-1", { type: "dtmc" }, /^p.csv:1:1: a probability cannot be negative/],
    ["p.csv", "0.5,0.5|1,0", { type: "ctmc" }, /diagonal of a generator cannot be positive/],
    ["p.csv", "0,1|1,0", { type: "smp" }, /`type` must be ctmc or dtmc/],
    ["p.tra", WEATHER, { type: "ctmc" }, /type DTMC, so `type: ctmc` does not apply/],
    ["p.tra", "dtmc|0 1 1|1 0 2", {}, /^p.tra:3:1: the probabilities of row 1 sum to 2,/],
    ["p.drn", "@type: DTMC|@nr_states|1|@model|state 0|action 0|0 : 0.5", {}, /^p.drn:5:1: .* state 0 sum to 0.5/],
  ])("is refused in %s: %s %j", (name, text, options, message) => {
    expect(() => read(name, text, options)).toThrow(InputError);
    expect(() => read(name, text, options)).toThrow(message);
  });

  it.each(["out.tra", "out.mtx"])("comes back from %s, though it has no diagonal", (name) => {
    const space = build("dtmc module m x : [0..2]; [] x=0 -> (x'=1); [] x=0 -> (x'=2); [] x>0 -> (x'=0); endmodule");
    expect(listOf(read(name, written(space, name).join("|")))).toBe("dtmc|0 1 0.5|0 2 0.5|1 0 1|2 0 1");
  });
});

describe("the commands of a dtmc", () => {
  it("make equally likely choices, one for each combination", () => {
    const space = build(`dtmc
      module a x : [0..3]; [go] x=0 -> (x'=1); [go] x=0 -> 0.5 : (x'=1) + 0.5 : (x'=2); [] x=0 -> (x'=3); endmodule
      module b [go] true -> true; [go] true -> true; [stuck] true -> true; endmodule
      module c [stuck] false -> true; endmodule`);
    expect(written(space, "out.tra").slice(2, 5)).toEqual(["0 1 0.6 go", "0 2 0.2 go", "0 3 0.2"]);
  });

  it("must each sum to 1, in the states that are reached", () => {
    const text = (last) =>
      `dtmc module m x : [0..5]; [] x<${last} -> 0.5 : (x'=x+1) + (x<3 ? 0.5 : 0.75) : true; endmodule`;
    expect(build(text(3)).countTransitions()).toBe(7n);
    expect(() => build(text(4))).toThrow(/\(x=3\), the probabilities of this command sum to 1.25, not to 1/);
  });
});
