import { describe, expect, it } from "vitest";
import { distributionOf } from "../src/passage/index.js";

const delays = [
  ["exp", 2],
  ["erlang", 30, 20],
  ["gamma", 0.3, 1],
  ["uniform", 0, 1],
  ["uniform", 1.5, 1.6],
  ["weibull", 0.5, 1],
  ["weibull", 3, 2],
  ["weibull", 12, 1],
  ["lognormal", 0, 0.2],
  ["lognormal", -1, 2],
];

describe.each(delays.map((delay) => [delay]))("the delay %j", ([family, ...parameters]) => {
  const distribution = distributionOf({ family, parameters });
  const modulusAt = (re, im) => {
    const complement = distribution.complement({ re, im });
    return Math.hypot(1 - complement.re, complement.im);
  };
  // The continuation by quadrature reaches only a little way past the imaginary axis.
  const slopes = ["weibull", "lognormal"].includes(family) ? [-0.05, 0, 0.3] : [-3, -0.5, 0, 0.3];
  const corners = [0.05, 0.7, 3, 11, 60, 400].flatMap((w) => slopes.map((slope) => [Math.max(slope * w, -30), w]));

  it("has an envelope over each quadrant", () => {
    for (const [x, w] of corners) {
      const envelope = distribution.envelope(x, w);
      for (const right of [0, 0.01, 0.4, 2, 9]) {
        for (const up of [1, 1.1, 1.6, 3])
          expect(modulusAt(x + right, up * w)).toBeLessThanOrEqual(envelope * (1 + 1e-12) + 1e-14);
      }
    }
    expect(distribution.envelope(0, 400)).toBeLessThan(0.2);
  });

  it("falls as a power from its cut-off on", () => {
    for (const x of [-0.5, 0, 2]) {
      const cutOff = distribution.cutOff(x, 1e-3);
      for (const up of [1, 1.3, 5])
        expect(modulusAt(x, up * cutOff)).toBeLessThanOrEqual(1e-3 * up ** -distribution.order + 1e-14);
    }
  });
});

describe("the slope of a delay", () => {
  it.each([
    ["det", [2]],
    ["gamma", [2.5, 3]],
    ["uniform", [0.5, 2]],
    ["weibull", [0.7, 1]],
    ["weibull", [4, 1]],
    ["lognormal", [0, 0.4]],
  ] as const)("%s%j lies above the difference quotients of its transform, and not far above", (family, parameters) => {
    const delay = distributionOf({ family, parameters });
    for (const im of [1e-3, 0.3, 2, 10]) {
      const [one, other] = [1, 1 + 1e-5].map((factor) => delay.complement({ re: 1e-9, im: factor * im }));
      const quotient = Math.hypot(one.re - other.re, one.im - other.im) / (1e-5 * im);
      expect(quotient).toBeLessThanOrEqual((1 + 1e-6) * delay.slope(0, im));
      if (im < 1) expect(delay.slope(-im / 100, im)).toBeLessThan(2 * quotient);
    }
  });
});
