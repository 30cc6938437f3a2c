import { describe, expect, it } from "vitest";
import {
  boundedSum,
  eulerLine,
  eulerPoints,
  findQuantile,
  Inverter,
  LocalSummation,
  monotoneSum,
  over,
  quantileOf,
  times,
} from "../src/laplace/index.js";
import { recorder } from "./support/monitor.js";

const exponential = (s) => over({ re: 1, im: 0 }, { re: 1 + s.re, im: s.im });
const uniform = (s) => over({ re: 1 - Math.exp(-s.re) * Math.cos(s.im), im: Math.exp(-s.re) * Math.sin(s.im) }, s);

describe("sums with a bound", () => {
  const lineOf = (horizon) => ({
    ...eulerLine(horizon, 1e-7),
    earliest: horizon / 2,
    epsilon: 1e-7,
    densityEpsilon: Infinity,
  });
  const samplesOf = (transform, line, count) => eulerPoints(line, count).map((s) => ({ ...transform(s), error: 0 }));
  const delayed = (transform, delay) => (s) => {
    const [{ re, im }, size] = [transform(s), Math.exp(-s.re * delay)];
    const [cosine, sine] = [Math.cos(s.im * delay), Math.sin(s.im * delay)];
    return { re: size * (re * cosine + im * sine), im: size * (im * cosine - re * sine) };
  };
  /** Of exp(1) after a delay. */
  const majorantAfter = (delay) => (x, w) => ({ height: Math.exp(-x * delay) / w, span: 1, kind: "bound" });

  it.each([33, 44, 80, 300, 2000])("cover their error before, at and after a kink with %d points", (count) => {
    const line = lineOf(4);
    for (const delay of [0, 0.3, 1.9, 2, 3.99, 4, 5]) {
      const sum = boundedSum(line, samplesOf(delayed(exponential, delay), line, count), majorantAfter(delay));
      for (const time of [2, 2.01, 3, 4]) {
        const { value, error } = sum(time, 1e-7).cdf;
        expect(Math.abs(value + Math.expm1(-Math.max(time - delay, 0)))).toBeLessThanOrEqual(error);
      }
    }
  });

  it("meet epsilon with few points where the transform is analytic to the left, though it falls slowly", () => {
    const line = lineOf(4);
    expect(boundedSum(line, samplesOf(exponential, line, 80), majorantAfter(0))(2, 1e-7).cdf.error).toBeLessThan(1e-7);
  });

  it("cover the errors of the samples", () => {
    const line = lineOf(1);
    const spoilt = samplesOf(exponential, line, 80).map(({ re, im }, k) => ({
      re,
      im: im + (k % 2 ? -1e-8 : 1e-8),
      error: 1e-8,
    }));
    const { value, error } = boundedSum(line, spoilt, majorantAfter(0))(1, 1e-7).cdf;
    expect(Math.abs(value + Math.expm1(-1))).toBeGreaterThan(1e-6);
    expect(Math.abs(value + Math.expm1(-1))).toBeLessThan(error);
  });

  /** Of uniform(0, 1), where |y + iv| <= 1 + v^2 / 2 (1 - y). */
  const uniformSmoothness = {
    loss: 0,
    curvature: ([low, high]) => (low > 1 ? 0 : low > 0 && high < 1 ? 1 / (1 - high) : Infinity),
    remainder: () => Infinity,
  };

  it.each([33, 100, 400, 2000])("cover their error from the smoothness beside a kink, with %d points", (count) => {
    const line = lineOf(2);
    const sum = new LocalSummation(line, uniformSmoothness).sum(samplesOf(uniform, line, count), 0);
    for (const time of [0.5, 0.9, 0.99, 1, 1.01, 1.1, 1.5, 2]) {
      for (const enough of [1e-2, 1e-7]) {
        const { value, error } = sum(time, enough).cdf;
        expect(Math.abs(value - Math.min(time, 1))).toBeLessThanOrEqual(error);
        if (count * Math.abs(time - 1) > 100) expect(error).toBeLessThan(enough);
      }
    }
  });

  it("cover a staircase that the first points do not show", () => {
    // 0.02 * 0.98^n at each n, followed by a short exponential delay.
    const staircase = (s) => {
      const step = delayed(() => ({ re: 0.98, im: 0 }), 1)(s);
      return over(over({ re: 0.02, im: 0 }, { re: 1 - step.re, im: -step.im }), { re: 1 + s.re / 500, im: s.im / 500 });
    };
    const [line, time, truth] = [lineOf(51), 50.3, 1 - 0.98 ** 51];
    const [few, many] = [60, 12_000].map((count) => monotoneSum(line, samplesOf(staircase, line, count))(time).cdf);
    for (const { value, error } of [few, many]) expect(Math.abs(value - truth)).toBeLessThanOrEqual(error);
    expect(many.error).toBeLessThan(1e-8);
  });
});

describe("the inverter", () => {
  function inverterOf(transforms, options = {}, { work = 1, leastPoints = 0 } = {}) {
    const batches = [];
    const evaluate = (points) => {
      batches.push(points);
      return points.map((s) => ({ samples: transforms.map((transform) => ({ ...transform(s), error: 0 })), work }));
    };
    const majorant = (x, w) => ({
      height: (transforms.includes(uniform) ? 1 + Math.exp(-x) : 1) / w,
      span: 1,
      kind: "bound",
    });
    const summation = (line) => ({ leastPoints, sum: (samples) => boundedSum(line, samples, majorant) });
    const lines = () => new Set(batches.flat().map(({ re }) => re)).size;
    return { inverter: new Inverter({ evaluate, summation }, { epsilon: 1e-7, ...options }), batches, lines };
  }

  it("gives several measures from the same points, and one line to planned arguments of about one size", () => {
    const planned = [0.3, 4, 0.5, 3];
    const { inverter, lines } = inverterOf([exponential, (s) => times(exponential(s), exponential(s))], { planned });
    for (const x of planned) {
      const [first, second] = inverter.at([x])[0].values;
      expect(Math.abs(first.cdf.value + Math.expm1(-x))).toBeLessThan(Math.min(first.cdf.error, 1e-7));
      expect(Math.abs(second.cdf.value - 1 + (1 + x) * Math.exp(-x))).toBeLessThan(Math.min(second.cdf.error, 1e-7));
    }
    expect(lines()).toBe(2);
  });

  it("serves the lower probes of a search from the same line", () => {
    const { inverter, lines } = inverterOf([exponential]);
    for (const x of [2.5, 2, 1.5]) expect(inverter.at([x])[0].values[0].cdf.value).toBeCloseTo(-Math.expm1(-x), 7);
    expect(lines()).toBe(1);
  });

  it("takes fewer points for a rough value, and keeps them for a sharp one", () => {
    const { inverter, batches } = inverterOf([uniform]);
    const [[rough], [sharp]] = [inverter.at([1.1], 1e-2), inverter.at([1.1])];
    expect(rough.points).toBeLessThan(sharp.points);
    expect(batches.flat()).toHaveLength(sharp.points);
  });

  it("takes the points that a proof requires, past the budget of others, unless another method is quicker", () => {
    const pointsWith = (options) =>
      inverterOf([uniform], options, { work: 1e7, leastPoints: 5000 }).inverter.at([1.001])[0].points;
    expect(pointsWith({})).toBe(5000);
    expect(pointsWith({ mostWork: 2e10 })).toBeLessThan(2000);
  });

  it("gives the error that it has, and says so, when more points would take too long", () => {
    const { monitor, explanations } = recorder();
    const [{ points, values }] = inverterOf([uniform], { monitor }, { work: 1e9 }).inverter.at([1]);
    expect(points).toBeLessThan(2000);
    expect(Math.abs(values[0].cdf.value - 1)).toBeGreaterThan(1e-6);
    expect(Math.abs(values[0].cdf.value - 1)).toBeLessThan(values[0].cdf.error);
    expect(explanations).toMatchObject([{ event: "proved", reason: expect.stringContaining("too long") }]);
  });
});

describe("the driver of quantiles", () => {
  function search(cdf, level) {
    const asked = [];
    const at = (points, _, enough) => {
      asked.push(enough);
      return points.map((x) => ({
        value: cdf(x) + enough * Math.sin(1e7 * x),
        error: { kind: "bound", size: enough },
      }));
    };
    const problem = { level, mass: 1, least: 0, greatest: Infinity, guess: 0.01, at, jumpsUpTo: () => [] };
    return { ...quantileOf(problem, { epsilon: 1e-6, absolute: false }), asked };
  }

  it("is sharp only near the level", () => {
    const { value, error, asked } = search((x) => -Math.expm1(-x), 0.5);
    expect(Math.abs(value - Math.LN2)).toBeLessThanOrEqual(error.size);
    expect(error.size).toBeLessThanOrEqual(1e-6 * value);
    expect(asked.slice(0, 5)).toEqual(new Array(5).fill(5e-4));
  });

  it("stays out of a gap that lies at the level", () => {
    const cdf = (x) => (Math.min(x, 1) + Math.min(Math.max(x - 5, 0), 1)) / 2;
    const at = (points) => points.map((x) => ({ value: cdf(x), error: { kind: "estimate", size: 1e-9 } }));
    const problem = { level: 0.5, mass: 1, least: 0, greatest: 6, guess: 3, hasGaps: true, at, jumpsUpTo: () => [] };
    const { value, error } = quantileOf(problem, { epsilon: 1e-6, absolute: false });
    expect(value).toBeLessThanOrEqual(1);
    expect(value).toBeCloseTo(1, 7);
    expect(value + error.size).toBeGreaterThanOrEqual(5);
  });

  it("searches again more tightly where F is flat", () => {
    const { value, error } = search((x) => (x < 2 ? 0.5 + 0.001 * (x - 1) : 1), 0.5);
    expect(Math.abs(value - 1)).toBeLessThanOrEqual(error.size);
    expect(error.size).toBeLessThanOrEqual(1e-6);
  });
});

describe("quantile search", () => {
  const find = (cdf, level, { size = 1e-10, jumps = [] as { at: number; mass: number }[], guess = 1 } = {}) => {
    const at = (x) => ({ value: cdf(x) + size * Math.sin(1e7 * x), error: { kind: "bound" as const, size } });
    return findQuantile({ at, jumpsUpTo: () => jumps, least: 0, greatest: Infinity, guess }, level, {
      epsilon: 1e-6,
      absolute: false,
    });
  };
  const smooth = (x) => -Math.expm1(-x);

  it.each([1e-6, 1, 1e6, 1e100])("finds quantiles from the guess %d", (guess) => {
    for (const level of [0.01, 0.5, 0.99]) {
      const { value, error } = find(smooth, level, { guess });
      expect(Math.abs(value + Math.log1p(-level))).toBeLessThanOrEqual(error.size);
      expect(error.size).toBeLessThan(1e-6 * value);
    }
  });

  describe.each([
    ["an exponential", smooth, (level) => -Math.log1p(-level), 4],
    ["a steep", (x) => -Math.expm1(-(x ** 8)), (level) => (-Math.log1p(-level)) ** (1 / 8), 6],
    ["a heavy-tailed", (x) => 1 - 1 / Math.sqrt(1 + x), (level) => (1 - level) ** -2 - 1, 5],
  ])("in passes over %s distribution", (_, cdf, inverse, mostPasses) => {
    const search = (level, guess) => {
      let passes = 0;
      const read = (x) => ({ value: 0.5 * cdf(x), error: { kind: "bound" as const, size: 1e-13 } });
      const at = (points) => {
        passes++;
        return points.map(read);
      };
      const distribution = { at: (x) => at([x])[0], jumpsUpTo: () => [], least: 0, greatest: Infinity, guess };
      const accuracy = { epsilon: 1e-6, absolute: false };
      const { value, error } = findQuantile({ ...distribution, batch: { mass: 0.5, at } }, level / 2, accuracy);
      expect(Math.abs(value - inverse(level))).toBeLessThanOrEqual(error.size);
      expect(error.size).toBeLessThan(1e-6 * value);
      return passes;
    };

    it.each([0.01, 0.5, 0.99])("needs few for the level %d", (level) => {
      expect(search(level, 1.7 * inverse(level))).toBeLessThanOrEqual(mostPasses);
    });

    it.each([1e-30, 1e30])("recovers from the guess %d", (guess) => {
      expect(search(0.5, guess)).toBeLessThan(150);
    });
  });

  it("widens the error when the function is poorly known", () => {
    const { value, error } = find(smooth, 0.99, { size: 1e-4 });
    expect(Math.abs(value - Math.log(100))).toBeLessThanOrEqual(error.size);
    expect(error.size).toBeLessThan(0.1);
  });

  it("lands exactly on a jump, and passes one that is too low", () => {
    const cdf = (x) => smooth(x) / 2 + (x >= 2 ? 0.5 : 0);
    const jumps = [{ at: 2, mass: 0.5 }];
    expect(find(cdf, 0.5, { jumps })).toEqual({ value: 2, error: { kind: "bound", size: 0 } });
    expect(find(cdf, 0.99, { jumps }).value).toBeCloseTo(Math.log(50), 5);
    expect(find(cdf, 0.25, { jumps }).value).toBeCloseTo(Math.log(2), 5);
  });

  it("spans a flat stretch at the level", () => {
    const { value, error } = find((x) => Math.min(x, 0.5) + Math.min(Math.max(x - 3, 0), 0.5), 0.5);
    expect(value - error.size).toBeLessThanOrEqual(0.5);
    expect(value + error.size).toBeGreaterThanOrEqual(3);
  });
});
