import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { inspect } from "../src/language/inspect.js";
import { problemIn } from "../src/language/problems.js";
import { commandLineOf, constantTexts } from "../src/work/asking.js";
import { workOn } from "../src/work/work.js";

const model = `ctmc const int K; const double speed = 2;
module m x : [0..K]; [go] x < K -> speed : (x' = x + 1); endmodule
module n = m [x = y] endmodule
label "full" = x = K;`;
const workWith = (changes) => ({ ...workOn([{ name: "m.sm", text: model }]), ...changes });

test("a shell reads the command line as the words that were meant", () => {
  const name = "-it's $(echo no) `echo no`;.sm";
  const properties = 'P=? [ F "a//b" ] // why\n\n  S=? [ x=0 ]\n';
  const work = workWith({ name, properties, kind: "check", constants: { K: "min(1,2)", unknown: "3" } });
  const script = `sojourn() { printf '%s\\0' "$@"; }; ${commandLineOf(work, [{ name: "K" }])}`;
  const words = execFileSync("sh", ["-c", script], { encoding: "utf8" }).split("\0").slice(0, -1);
  expect(words).toEqual(["check", `./${name}`, "-c", "K=min(1,2)", "-p", 'P=? [ F "a//b" ]\nS=? [ x=0 ]']);
});

test("constants keep their text", () => {
  expect(constantTexts("K=1,2,5:9, p=min(1,2),fast=true")).toEqual({ K: "1,2,5:9", p: "min(1,2)", fast: "true" });
});

test("names are known before the constants have values, and those of renaming after", () => {
  const namesFor = (constants) => inspect(workWith({ constants })).names.map(({ text }) => text);
  expect(namesFor({})).toEqual(["K", "speed", "x", "go", "full"]);
  expect(namesFor({ K: "1:3" })).toEqual(["K", "speed", "x", "go", "full", "y"]);
});

test("a property's own constants get fields, and its errors their places", () => {
  const properties = 'const int B;\nP=? [ F<=T y>B ]\nS=? [ "ful" ]';
  const { constants, propertyErrors } = inspect(
    workWith({ kind: "check", properties, constants: { K: "2", T: "1", B: "0" } }),
  );
  expect(constants.filter(({ isOpen }) => isOpen).map(({ name }) => name)).toEqual(["K", "B", "T"]);
  expect(propertyErrors.map(problemIn)).toMatchObject([{ file: "properties", line: 3, column: 7, length: 5 }]);
});
