// Closed forms of passage times, and the comparison with them.
import { expect } from "vitest";

/** The reported error covers the true one, and is at most `most`. */
export function expectCovered({ value, error }, truth, most = 1e-6) {
  expect(Math.abs(value - truth)).toBeLessThanOrEqual(error.size + 1e-13 * Math.abs(truth));
  expect(error.size).toBeLessThanOrEqual(most);
}

export const sum = (count, term) => Array.from({ length: count }, (_, n) => term(n)).reduce((a, b) => a + b, 0);
export const poisson = (n, mean) => Math.exp(n * Math.log(mean) - mean - sum(n, (k) => Math.log(k + 1)));
export const erlang = (stages, x) => (x > 0 ? 1 - sum(stages, (n) => poisson(n, x)) : 0);
