import { describe, expect, test } from "vitest";
import { Poisson } from "../src/core/index.js";

const logFactorials = [0];
for (let n = 1; n <= 5000; n++) logFactorials.push(logFactorials[n - 1] + Math.log(n));
const exactWeight = (mean, n) => Math.exp(n * Math.log(mean) - mean - logFactorials[n]);

describe("Poisson", () => {
  test.each([
    [1e-20, 3],
    [1, 0],
    [1, 150],
    [30.5, 2],
    [2000, 1000],
    [2000, 3500],
  ])("with mean %d has the weight and the tail of %d to ten digits", (mean, n) => {
    const poisson = new Poisson(mean);
    const tail = Array.from({ length: 1500 }, (_, k) => exactWeight(mean, n + 1500 - k)).reduce((a, b) => a + b);
    expect(poisson.weight(n) / exactWeight(mean, n)).toBeCloseTo(1, 9);
    expect(poisson.tail(n) / tail).toBeCloseTo(1, 9);
  });

  test("truncates where Diener and Sanders do", () => {
    expect([0.1, 0.5, 2].map((time) => new Poisson(24_901 * time).truncationPoint(1e-8))).toEqual([2775, 13082, 51059]);
  });
});
