import fc from "fast-check";
import { expect, test } from "vitest";
import { formatError, formatValue } from "../src/words/numbers.js";

const shown = (value, size, kind = "bound") => formatValue({ value, error: { kind, size } }, 1e-6);

test.each([
  [74.373487, 3e-5, "74.3735"],
  [0.5, 2e-7, "0.500000"],
  [0.5, 0, "0.5"],
  [1 / 3, 1e-17, "0.333333333"],
  [0.99999999987654, 1e-17, "0.99999999987654"],
  [1.23456789e-35, 1e-41, "1.234568e-35"],
  [123456.7, 400, "1.23e5"],
  [1200, 0, "1200"],
  [11058190123, 0, "11058190123"],
  [-2.7191, 0.004, "-2.72"],
  [0.99996, 3e-4, "1.000"],
  [3e-9, 1e-6, "0.000000"],
  [Infinity, 0, "Infinity"],
  [[0.25, 0.75], 5e-3, "[0.25, 0.75]"],
  [true, 0, "true"],
])("%s with an error of %s is %s", (value, size, text) => expect(shown(value, size)).toBe(text));

const magnitude = fc.double({ min: -30, max: 30, noNaN: true }).map((exponent) => 10 ** exponent);

test("the last digit is worth at least the error, and the text is the rounded value", () => {
  const share = fc.double({ min: -8, max: -1, noNaN: true }).map((exponent) => 10 ** exponent);
  fc.assert(
    fc.property(magnitude, share, (value, share) => {
      const text = shown(value, share * value);
      const [, decimals = "", exponent = "0"] = /^\d+(?:\.(\d+))?(?:e(.*))?$/.exec(text);
      const unit = 10 ** (Number(exponent) - decimals.length);
      expect(unit).toBeGreaterThanOrEqual(0.999 * share * value);
      expect(Math.abs(Number(text) - value)).toBeLessThanOrEqual(0.501 * unit);
    }),
    { numRuns: 1000 },
  );
});

test("an error is never shown smaller than it is", () => {
  fc.assert(
    fc.property(magnitude, (size) => {
      const ratio = Number(formatError({ kind: "bound", size }).slice(2)) / size;
      expect(ratio).toBeGreaterThan(1 - 1e-12);
      expect(ratio).toBeLessThanOrEqual(2);
    }),
  );
  expect(formatError({ kind: "estimate", size: 3e-5 })).toBe("≈ 3e-5");
  expect(formatError({ kind: "unknown", size: 0 })).toBe("unknown");
});

test("a confidence interval has its own sign, and its centre the digits of its half-width", () => {
  expect([shown(0.45671, 0.0032, "confidence"), shown(0.45671, 0.0032)]).toEqual(["0.4567", "0.46"]);
  expect(formatError({ kind: "confidence", size: 0.00321, level: 0.99 })).toBe("± 0.0033");
  expect(formatError({ kind: "confidence", size: 2.5e-12, level: 0.99 })).toBe("± 2.5e-12");
});
