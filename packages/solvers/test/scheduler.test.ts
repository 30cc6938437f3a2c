import { OutOfReachError } from "@sojourn/bdd";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { finish } from "../src/core/index.js";
import { withTrials } from "../src/policy/scheduler.js";
import { recorder } from "./support/monitor.js";

const TERMS = { leastBudget: 10, share: 0.5, lead: 1, growth: 4 };
const refuse = (message) => {
  throw new OutOfReachError(message, { reason: "work" });
};

/** A fake iteration that takes steps of work 1, and knows how many remain. */
function iteration(steps, end = () => "iteration") {
  const log = { spent: 0, isFreed: false };
  function* run() {
    try {
      while (log.spent < steps) yield { spent: 1, remaining: steps - ++log.spent };
      return end();
    } finally {
      log.isFreed = true;
    }
  }
  return { method: "iteration", solving: run(), log };
}

/** A fake method that succeeds on a budget of `need`. */
function trial(need, terms = {}) {
  const budgets = [];
  const attempt = (budget) => (budgets.push(budget) && budget >= need ? "trial" : undefined);
  return { method: "trial", terms: { ...TERMS, ...terms }, attempt, budgets };
}

describe("trials beside an incumbent", () => {
  test("get growing budgets until one is enough, and the incumbent is then freed", () => {
    const [incumbent, direct] = [iteration(1e4), trial(100)];
    expect(finish(withTrials(incumbent, [direct]))).toBe("trial");
    expect(direct.budgets).toEqual([10, 40, 160]);
    expect(incumbent.log).toEqual({ spent: 320, isFreed: true });
  });

  test("get no budget while they are closed", () => {
    const incumbent = iteration(1e4);
    const direct = { ...trial(100), isOpen: () => incumbent.log.spent >= 1000 };
    expect(finish(withTrials(incumbent, [direct]))).toBe("trial");
    expect(direct.budgets).toEqual([500]);
  });

  test("waste no more than the stated share of the incumbent's work", () => {
    const terms = fc.record({ share: fc.constantFrom(0.1, 0.5, 2), growth: fc.constantFrom(1.5, 2, 4) });
    fc.assert(
      fc.property(fc.nat(3000), terms, (steps, { share, growth }) => {
        const hopeless = trial(Infinity, { share, growth });
        expect(finish(withTrials(iteration(steps), [hopeless]))).toBe("iteration");
        const wasted = hopeless.budgets.reduce((sum, budget) => sum + budget, 0);
        expect(wasted).toBeLessThanOrEqual((steps * share * growth) / (growth - 1));
      }),
    );
  });

  test("are not made when the end is near", () => {
    const direct = trial(10, { lead: 50 });
    expect(finish(withTrials(iteration(500), [direct]))).toBe("iteration");
    expect(direct.budgets).toEqual([]);
  });

  test("with a head start come before the incumbent's first step", () => {
    const incumbent = iteration(500);
    expect(finish(withTrials(incumbent, [trial(30, { headStart: 30 })]))).toBe("trial");
    expect(incumbent.log.spent).toBe(0);
  });

  test("are the last resort of an incumbent that refuses, whose refusal stands if they fail", () => {
    const run = (need) =>
      finish(
        withTrials(
          iteration(5, () => refuse("stalled")),
          [trial(need, { lastResort: 1e6 })],
        ),
      );
    expect(run(1e6)).toBe("trial");
    expect(() => run(2e6)).toThrow("stalled");
  });

  test("end for good at a refusal, which the monitor hears of", () => {
    const { monitor, told } = recorder();
    const unfit = { ...trial(1), attempt: () => refuse("too large") };
    expect(finish(withTrials(iteration(1e4), [unfit], monitor))).toBe("iteration");
    expect(told()).toEqual(["chose trial", "left trial"]);
  });

  test("let a bug through", () => {
    const faulty = { ...trial(1), attempt: () => null.length };
    expect(() => finish(withTrials(iteration(1e4), [faulty]))).toThrow(TypeError);
  });
});
