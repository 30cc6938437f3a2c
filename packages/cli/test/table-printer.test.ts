import { reportOf } from "@sojourn/report";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { TablePrinter } from "../src/output/table-printer.js";

const printed = vi.hoisted(() => []);
vi.mock("../src/files/print.js", () => ({ print: async (pieces) => void printed.push(...pieces) }));

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const row = (measure, more = {}) => ({ measure, value: 1, error: { kind: "bound", size: 0 }, method: "gs", ...more });
const job = (constants, rows) => ({ constants, rows, warnings: [], summary: { type: "ctmc", warnings: [] } });

function following(outcomes, swept = []) {
  const head = { name: "m.sm", swept, compared: false, epsilon: 1e-6, settings: {}, families: [] };
  const printer = new TablePrinter(head);
  printer.follow(outcomes, outcomes.length, () => {});
  const later = () => {
    vi.advanceTimersToNextTimer();
    return printed.splice(0).join("");
  };
  return { later, rest: () => [...printer.rest(reportOf(outcomes, head))].join("") };
}

test("finished rows are printed while others take long, and the table then goes on", () => {
  const outcome = job({}, []);
  const { later, rest } = following([outcome]);
  expect(later()).toBe("");
  outcome.rows.push(row("probability"));
  expect(later()).toBe("m.sm: ctmc\n\nmeasure      value  error  method\nprobability  1      0      gs\n");
  expect(later()).toBe("");
  outcome.rows.push(row("mean"), row("cdf", { time: 1 }));
  expect(later()).toBe("mean         1      0      gs\n");
  outcome.rows.push(row("density", { time: 1 }));
  expect(rest()).toMatch(/^\ntime +cdf \(gs\) +error +density \(gs\) +error\n1 +1 +0 +1 +0\n$/);
});

test("the points of a sweep keep their order, and each is printed once", () => {
  const outcomes = [1, 2, 3].map((N) => job({ N }, []));
  const finish = (N) => Object.assign(outcomes[N - 1], { rows: [row("up", { constants: { N } })], hasEnded: true });
  const { later, rest } = following(outcomes, ["N"]);
  finish(2);
  expect(later()).toBe("");
  finish(1);
  expect(later()).toMatch(/^m.sm: ctmc\n\nN .*\n1 .*\n2 .*\n$/);
  finish(3);
  expect(rest()).toMatch(/^3 .*\n$/);
});
