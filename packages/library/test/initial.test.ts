import { checkModel, parseModel } from "@sojourn/models";
import { expect, test } from "vitest";
import { readInitial } from "../src/jobs/initial.js";

function read(text: string, declarations = "n : [0..2000]; up : bool;") {
  const { variables } = checkModel(parseModel({ name: "m", text: `ctmc module m ${declarations} endmodule` }));
  return readInitial({ name: "v.csv", text }, variables).states.map(({ values, probability }) => [
    ...values,
    probability,
  ]);
}

test.each([
  ["as it is written", "n,up,probability\n0,false,0.25\n1,true,0\n2,true,0.75\n"],
  ["at one time", "time,n,up,probability\n5,0,false,0.25\n5,2,true,0.75"],
  ["from R", '"","n","up","probability"\n"1",0,FALSE,0.25\n"2",2,TRUE,0.75\n'],
  ["from a spreadsheet", "Start;;\n;;\nProbability;Up;N\n25 %;0;0\n0,75;1;2\n;;\n"],
  ["typed", "# start\nn  up     probability\n0  false  1/4\n2  true   3/4\n"],
])("a distribution is read %s", (_, text) => {
  expect(read(text)).toEqual([
    [0, 0, 0.25],
    [2, 1, 0.75],
  ]);
});

test("variables may have the names of the other columns", () => {
  const text = "time,time,probability,probability\n9,1,0,1";
  expect(read(text, "time : [0..1]; probability : [0..1];")).toEqual([[1, 0, 1]]);
});

test.each([
  ["0,false,1", /v\.csv needs a line of headings, as in n,up,probability/],
  ["n,probability\n0,1", /v\.csv:1:1: there is no column for up/],
  ["n,up,probability\n0,true,0.5", /add up to 0\.5/],
  ["n,up,probability\n0,true,0,5", /:2:1: this line has more cells/],
  ["n,up,probability\n0,true,-0.5", /:2:8: a probability must lie/],
  ["n,up,probability\n0.5,true,1", /:2:1: n must be a whole number/],
  ["n;up;probability\n1.000;true;1", /:2:1: .*thousands/],
  ["time,n,up,probability\n1,0,true,1\n2,0,true,1", /:3:1: the file has several times/],
])("%j is refused", (text, message) => expect(() => read(text)).toThrow(message));
