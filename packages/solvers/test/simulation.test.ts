import { describe, expect, test } from "vitest";
import { soundHalfWidth } from "../src/simulation/intervals.js";
import { philox, Random } from "../src/simulation/runs/random.js";
import { Tally } from "../src/simulation/runs/tally.js";

const hex = (words: Int32Array) => [...words].map((word) => (word >>> 0).toString(16).padStart(8, "0")).join(" ");

function seeded(run = 0): Random {
  const random = new Random();
  random.seek(1, 0, run);
  return random;
}

describe("random numbers", () => {
  test("Philox gives its authors' known answers", () => {
    const [zeros, ones] = [new Int32Array(4), new Int32Array(4).fill(-1)];
    philox(zeros, 0, 0);
    philox(ones, -1, -1);
    expect([hex(zeros), hex(ones)]).toEqual([
      "6627e8d5 e169c58d bc57ac4c 9b00dbd8",
      "408f276d 41c83b0e a20bc7c6 6d5451fd",
    ]);
  });

  test("are those of xoshiro128++, across refills", () => {
    const random = seeded();
    const s = [...random.words].map((word) => BigInt(word >>> 0));
    const word = (x: bigint) => BigInt.asUintN(32, x);
    const rotated = (x: bigint, by: bigint) => word(x << by) | (x >> (32n - by));
    function next(): bigint {
      const [result, shifted] = [word(rotated(word(s[0] + s[3]), 7n) + s[0]), word(s[1] << 9n)];
      s[2] ^= s[0];
      s[3] ^= s[1];
      s[1] ^= s[2];
      s[0] ^= s[3];
      s[2] ^= shifted;
      s[3] = rotated(s[3], 11n);
      return result;
    }
    for (let count = 0; count < 300; count++)
      expect(random.uniform()).toBe(Number(((next() >> 6n) << 27n) | (next() >> 5n)) / 2 ** 53);
  });

  test.for([
    ["exponential", (random) => random.exponential(), (x) => Math.exp(-x), [0.01, 0.06, 0.5, 1, 3, 7, 8.5]],
    ["gamma(2)", (random) => random.gamma(2), (x) => (1 + x) * Math.exp(-x), [0.1, 1, 3, 8]],
    ["gamma(1/2) + gamma(1/2)", (random) => random.gamma(0.5) + random.gamma(0.5), (x) => Math.exp(-x), [0.1, 1, 5]],
  ] as const)("%s has its tails", ([, draw, tail, points]) => {
    const [random, count] = [seeded(), 500_000];
    const values = new Float64Array(count).map(() => draw(random));
    for (const x of points) {
      const above = values.reduce((sum, value) => sum + Number(value > x), 0);
      expect(Math.abs(above - count * tail(x))).toBeLessThan(4 * Math.sqrt(count * tail(x) * (1 - tail(x))));
    }
  });
});

test("merged tallies are the tally of all values", () => {
  function tallyOf(values: number[]): Tally {
    const tally = new Tally();
    for (const value of values) tally.add(value);
    return tally;
  }
  const merged = tallyOf([1, 2, Number.NaN]);
  merged.merge(tallyOf([9, -2]));
  expect(merged).toEqual(
    Object.assign(new Tally(), { count: 5, mean: 2, squares: 70, least: -2, most: 9, undecided: 1 }),
  );
});

test.for([0.02, 0.5])("a sound interval for %f holds for one who stops as soon as it misses", (p) => {
  const [risk, trials] = [0.2, 200];
  const misses = { sound: 0, normal: 0 };
  for (let trial = 0; trial < trials; trial++) {
    const random = seeded(trial);
    const missed = { sound: false, normal: false };
    for (let [count, hits, look] = [1, 0, 1]; count <= 4000; count++) {
      hits += Number(random.uniform() < p);
      if (count < look) continue;
      look *= 1.1;
      const [miss, variance] = [Math.abs(hits / count - p), (hits / count) * (1 - hits / count)];
      missed.sound ||= miss > soundHalfWidth(count, variance, 1, risk, 0.1);
      missed.normal ||= count > 100 && miss > 1.29 * Math.sqrt(variance / count);
    }
    misses.sound += Number(missed.sound);
    misses.normal += Number(missed.normal);
  }
  expect(misses.sound).toBeLessThan(risk * trials);
  expect(misses.normal).toBeGreaterThan(2 * risk * trials);
});
