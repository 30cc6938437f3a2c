import { beforeEach, expect, test, vi } from "vitest";
import { ProgressLine } from "../src/output/progress.js";

beforeEach(() => {
  vi.useFakeTimers().stubEnv("TERM", "xterm");
  return () => vi.useRealTimers().unstubAllEnvs();
});

function watch(jobs: number, isTTY = true, columns = 80) {
  const writes: string[] = [];
  return { writes, line: new ProgressLine({ isTTY, columns, write: (text) => writes.push(text) }, jobs, 1e-6) };
}

test("an iteration's time left follows from how its error falls", () => {
  const { writes, line } = watch(1);
  line.update({ phase: "steady state", error: 1 });
  vi.advanceTimersByTime(9900);
  line.update({ phase: "steady state", error: 1e-2 });
  vi.advanceTimersByTime(100);
  expect(writes.at(-1)).toMatch(/█{7}░{13} {2}steady state {2}error 1e-2 {2}2[01] s left$/);
  line[Symbol.dispose]();
  expect(writes.at(-1)).toBe("\r\x1b[K");
});

test("a sweep counts its points, and the line fits the terminal", () => {
  const { writes, line } = watch(4, true, 30);
  line.finishJob();
  vi.advanceTimersByTime(1000);
  expect(writes.at(-1)).toMatch(/K█{5}░{15} {2}1\/4 {2}st$/);
});

test("short work and a pipe show nothing", () => {
  const [short, piped] = [watch(1), watch(1, false)];
  vi.advanceTimersByTime(300);
  short.line[Symbol.dispose]();
  vi.advanceTimersByTime(5000);
  expect([short.writes, piped.writes]).toEqual([[], []]);
});
