import {
  checkModel,
  checkProperties,
  definedConstants,
  evaluateConstant,
  parseModel,
  parseProperties,
} from "@sojourn/models";
import { describe, expect, test } from "vitest";

const syntax = parseModel({
  name: "m.sm",
  text: "ctmc const int n; const double speed = 2; const double twice = 2*speed; module m x : [0..n]; endmodule",
});
const valuesOf = (given) =>
  Object.fromEntries([...checkModel(syntax, given).definitions].map(([name, { value }]) => [name, value]));

describe("a given constant", () => {
  test("overrides the value in the model, also for the constants that use it", () => {
    expect(valuesOf({ n: 1, speed: 5 })).toEqual({ n: 1, speed: 5, twice: 10 });
    const notices = definedConstants(syntax).map(({ notice }) => notice());
    expect(notices[0]).toMatch(/^m\.sm:1:40: the value that was given for 'speed' overrides this one/);
  });

  test("may be an expression in other constants", () => {
    expect(valuesOf({ n: "2^3", speed: "n/32" })).toEqual({ n: 8, speed: 0.25, twice: 0.5 });
  });

  test.each([
    [{ n: "1/3" }, /^the value of n:1:1: the constant 'n' must be/],
    [{ n: "x" }, /must not depend on the state/],
    [{ n: 1, speed: "twice" }, /defined in terms of itself/],
    [{ n: "2*" }, /^the value of n:1:3: expected an expression/],
  ])("%j is refused", (given, message) => expect(() => valuesOf(given)).toThrow(message));

  test("overrides in properties too, and needs no declaration there", () => {
    const properties = parseProperties([{ name: "p", text: "const a = 1; a + b" }]);
    const [{ formula }] = checkProperties(properties, checkModel(syntax, { n: 4 }), { a: 10, b: "n/2" });
    expect(formula.value).toBe(12);
  });
});

test.each([
  ["1/4", 0.25],
  ["1-max(2, 3)^2", -8],
  ["1<2", true],
  ["2*other", undefined],
])("the text %s has the value %s", (text, value) => expect(evaluateConstant("c", text)).toBe(value));

test("an undefined value is refused", () => expect(() => evaluateConstant("c", "0/0")).toThrow(/'c' is undefined/));
