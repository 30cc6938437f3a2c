import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseBytes, parseConstants, parseList } from "../src/words/values.js";

describe("lists", () => {
  test.each([
    ["1,2,5", [1, 2, 5]],
    ["1:4", [1, 2, 3, 4]],
    ["0.1:0.1:0.5", [0.1, 0.2, 0.3, 0.4, 0.5]],
    ["-0.3:0.1:0.1", [-0.3, -0.2, -0.1, 0, 0.1]],
    ["0:4:10,100", [0, 4, 8, 100]],
    ["3:-1:1", [3, 2, 1]],
    ["1e-9:1e-9:3e-9", [1e-9, 2e-9, 3e-9]],
  ])("reads %s", (text, values) => expect(parseList(text)).toEqual(values));

  test("steps as on paper, and reaches the end", () => {
    const scaled = fc.record({
      start: fc.integer({ min: -999, max: 999 }),
      step: fc.integer({ min: 1, max: 99 }),
      count: fc.integer({ min: 1, max: 50 }),
      exponent: fc.integer({ min: -12, max: 3 }),
    });
    fc.assert(
      fc.property(scaled, ({ start, step, count, exponent }) => {
        const exact = Array.from({ length: count }, (_, index) => Number(`${start + index * step}e${exponent}`));
        expect(parseList(`${exact[0]}:${step}e${exponent}:${exact.at(-1)}`)).toEqual(exact);
      }),
    );
  });

  test.each([
    ["", /not a number/],
    ["1,,2", /not a number/],
    ["0x10", /not a number/],
    ["1e999", /not a number/],
    ["1:0:5", /never get/],
    ["5:1", /never get/],
    ["1:2:3:4", /start:step:end/],
    ["0:1e-9:1", /more than/],
  ])("refuses %j", (text, message) => expect(() => parseList(text)).toThrow(message));
});

test("constants add up over repeated options", () => {
  expect([...parseConstants("fast=true,false, K=2,4:5", parseConstants("N=1:2,rate=.5"))]).toEqual([
    ["N", [1, 2]],
    ["rate", [0.5]],
    ["fast", [true, false]],
    ["K", [2, 4, 5]],
  ]);
  expect(() => parseConstants("N=2", parseConstants("N=1"))).toThrow(/twice/);
  expect(() => parseConstants("N")).toThrow(/NAME=VALUE/);
});

test("sizes need a unit", () => {
  expect(["512M", "1.5g", "2GiB"].map(parseBytes)).toEqual([2 ** 29, 1.5 * 2 ** 30, 2 ** 31]);
  expect(() => parseBytes("2000")).toThrow(/unit/);
});
