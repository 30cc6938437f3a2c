import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { answer, root, scratch, sojourn } from "./support/command.js";
import { machineUpAt, queue } from "./support/models.js";

const datacenter = join(root, "examples/datacenter.sm");

test("a model and its exported files give the same answers", async () => {
  const cwd = scratch();
  const { stdout } = await sojourn(["export", datacenter, "m.tra", "m.sta", "m.lab", "m.srew", "m.trew"], { cwd });
  expect(stdout.trim().split("\n").sort()).toEqual(readdirSync(cwd).sort());
  const [original, imported] = await Promise.all(
    [datacenter, "m.tra"].map((model) => answer(["steady", model], { cwd })),
  );
  expect(imported.model.transitions).toBe(original.model.transitions);
  const rows = original.results.map(({ measure, value }) => ({ measure, value: expect.closeTo(value, 6) }));
  expect(imported.results).toMatchObject(rows);
});

test("a generator is a model for any question", async () => {
  const cwd = scratch({ "m.mtx": "%%MatrixMarket matrix coordinate real general\n2 2 2\n2 1 3\n1 2 1\n" });
  const { results } = await answer(["check", "m.mtx", "-p", "P=? [ F=T x=0 ]", "-c", "T=0.5,1"], { cwd });
  expect(results).toMatchObject([0.5, 1].map((time) => ({ value: expect.closeTo(machineUpAt(time), 5) })));
  writeFileSync(join(cwd, "m.mtx"), "2 2 2\n2 1 3\n");
  const { status, stderr } = await sojourn(["info", "m.mtx"], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^m\.mtx:2:\d+: .*cut short/)]);
});

test("each point of a sweep has its own files", async () => {
  const cwd = scratch({ "queue.sm": queue });
  await sojourn(["export", "queue.sm", "-c", "K=1,11,arrival=2", "q.tra"], { cwd });
  expect(readFileSync(join(cwd, "K=1-q.tra"), "utf8")).toMatch(/^2 2$/m);
  expect(readFileSync(join(cwd, "K=11-q.tra"), "utf8")).toMatch(/^12 22$/m);
});

test("an export that fails leaves the old files as they were", async () => {
  const cwd = scratch({ "m.sta": "old" });
  const { status } = await sojourn(["export", join(root, "examples/request.smp"), "m.sta", "m.tra"], { cwd });
  expect(status).toBe(2);
  expect(readdirSync(cwd)).toEqual(["m.sta"]);
  expect(readFileSync(join(cwd, "m.sta"), "utf8")).toBe("old");
});

test("a compressed table by columns is read with its compressed rewards", async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, "m.csv.gz"), gzipSync(";up;down\r\nup;-0,5;2\r\ndown;0,5;-2\r\n"));
  writeFileSync(join(cwd, "m.srew.gz"), gzipSync("2 1\n1 10\n"));
  const { status, stderr } = await sojourn(["steady", "m.csv.gz"], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining("by columns with --transpose")]);
  const { results } = await answer(["steady", "m.csv.gz", "--transpose"], { cwd });
  expect(results.map(({ value }) => value)).toEqual([0.8, 0.2, 2].map((value) => expect.closeTo(value, 12)));
});

test("rewards that are left from an earlier export are not read", async () => {
  const model = "ctmc module m on : bool; [] true -> (on'=!on); endmodule";
  const rewards = (name: string) => ` rewards "${name}" on : 1; endrewards`;
  const cwd = scratch({ "one.sm": model + rewards("old"), "two.sm": model + rewards("a") + rewards("b") });
  await sojourn(["export", "one.sm", "o.tra", "o.srew"], { cwd });
  expect((await sojourn(["export", "two.sm", "o.tra", "o.srew"], { cwd })).stderr).toContain("earlier export");
  const { status, stderr } = await sojourn(["steady", "o.tra"], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining("o.srew and o1.srew cannot both belong")]);
});

test("a model without bounds is exported as JANI, and read back", async () => {
  const cwd = scratch({ "count.sm": "ctmc module m n : int; [] true -> 2 : (n'=n+1); endmodule" });
  expect(await sojourn(["export", "count.sm", "count.jani"], { cwd })).toMatchObject({ status: 0, stderr: "" });
  const { results } = await answer(["check", "count.jani", "-p", "P=? [ F=1 n=1 ]"], { cwd });
  expect(results[0].value).toBeCloseTo(2 * Math.exp(-2), 6);
});
