import { describe, expect, test } from "vitest";
import { SwitchingStepper } from "../src/policy/transient/switching.js";
import { recorder } from "./support/monitor.js";

/** Each step takes a work of 1, and covers `lengthOf(its number, the time that has passed)`. */
function fake(method, lengthOf) {
  return {
    method,
    work: 0,
    products: 0,
    speedAt: () => lengthOf(0, 0),
    step({ elapsed, longest }) {
      return { length: Math.min(longest, lengthOf(this.work++, elapsed)), defect: 0, relative: 0 };
    },
  };
}

const DOUBLING = { leastBudget: 1, share: 0.25, lead: 1, growth: 2 };
const OPENING = { leastBudget: 0, share: 0, lead: 1, growth: 1, headStart: 5 };
const candidate = (stepper, terms, more = {}) => ({
  method: stepper.method,
  terms,
  open: () => stepper,
  serves: () => true,
  ...more,
});

/** Integrates with a fallback of speed 1. */
function run(time, candidates, goesOn = (_position, _isFallback) => true) {
  const { monitor, told, explanations } = recorder();
  const stepper = new SwitchingStepper({ time, fallback: fake("plain", () => 1), candidates, goesOn, monitor });
  let elapsed = 0;
  while (elapsed < time) {
    const step = stepper.step({ x: undefined, integral: undefined, elapsed, longest: time - elapsed, errorRate: 1 });
    if (!step) break;
    elapsed += step.length;
  }
  return { elapsed, work: stepper.work, method: stepper.method, told: told(), explanations };
}

describe("a candidate", () => {
  test("that is slower gets one step whenever the work has doubled, while the end is far", () => {
    const slow = fake("slow", () => 0.01);
    const { method, told } = run(1000, [candidate(slow, DOUBLING)]);
    expect(method).toBe("plain");
    // At the work 4, 8, ..., 512.
    expect(slow.work).toBe(8);
    expect(told).toEqual(Array(8).fill(["chose slow", "left slow"]).flat());
  });

  test("takes over within a doubling of the work once it is quicker", () => {
    const { method, work } = run(1e9, [
      candidate(
        fake("late", (_, elapsed) => (elapsed > 100 ? 1e8 : 0.01)),
        DOUBLING,
      ),
    ]);
    expect(method).toBe("late");
    expect(work).toBeLessThan(2 * 100 + 10);
  });

  test("keeps the lead through a rejected step", () => {
    const uneven = fake("uneven", (number) => (number % 3 === 1 ? 0 : 10));
    expect(run(1000, [candidate(uneven, OPENING)]).told).toEqual(["chose uneven"]);
  });

  test.each([
    [undefined, "plain"],
    [({ work }, budget) => work < budget, "growing"],
  ])("whose first steps are slow is judged only after its grace: %#", (hasGrace, winner) => {
    const growing = fake("growing", (number) => 2 ** number / 8);
    expect(run(1000, [candidate(growing, OPENING, { hasGrace })]).method).toBe(winner);
  });

  test("is left, even within its grace, where the answers cannot bear its rounding", () => {
    const coarse = fake("coarse", () => 10);
    const { explanations } = run(100, [
      candidate(coarse, OPENING, { serves: ({ elapsed }) => elapsed < 30, hasGrace: () => true }),
    ]);
    expect(coarse.work).toBe(3);
    expect(explanations.at(-1)).toMatchObject({
      event: "left",
      reason: expect.stringContaining("rounding"),
      figures: { time: 30 },
    });
  });

  test("may cut short the steps of the others", () => {
    const waiting = candidate(
      fake("waiting", () => 0),
      DOUBLING,
      { isPromising: () => false, longestWait: () => 0.5 },
    );
    expect(run(10, [waiting]).work).toBe(20);
  });

  test("is not opened while it is not promising", () => {
    const quick = fake("quick", () => 10);
    expect(run(100, [candidate(quick, DOUBLING, { isPromising: () => false })])).toMatchObject({ work: 100, told: [] });
  });

  test("that is dear to open gets growing budgets until one is enough", () => {
    const budgets = [];
    const open = (_, budget) => (budgets.push(budget) && budget >= 8 ? fake("dear", () => 1000) : undefined);
    expect(run(1e4, [candidate({ method: "dear" }, DOUBLING, { open })]).method).toBe("dear");
    expect(budgets).toEqual([1, 2, 4, 8]);
  });
});

test("the plan may end the run when only the fallback is left", () => {
  const found = run(
    100,
    [
      candidate(
        fake("slow", () => 0.5),
        OPENING,
      ),
    ],
    (_, isFallback) => !isFallback,
  );
  expect(found).toMatchObject({ elapsed: 0.5, told: ["chose slow", "left slow"] });
});
