// What happens to results when the disk, the paths or the process are not as they should be.
import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { answer, inShell, scratch, sojourn, start } from "./support/command.js";
import { ENDLESS_SPEED, machine, ring } from "./support/models.js";

const files = { "m.sm": machine, "m.csl": "S=? [ up ]" };
const STEADY_VECTOR = /^up,probability\nfalse,0\.2\d+\ntrue,0\.7\d+\n$/;

test("results that do not fit on the disk are an error", async () => {
  const { status, stderr } = await inShell(
    "ulimit -f 8; sojourn transient m.sm --time 1:500 --csv > r.csv",
    scratch(files),
  );
  expect([status, stderr]).toEqual([2, "error: cannot write the results: file too large\n"]);
});

test("a reader may leave early", async () => {
  const ended = await inShell("sojourn transient m.sm --time 1:2000 --json | head -1", scratch(files));
  expect(ended).toEqual({ status: 0, stdout: "{\n", stderr: "" });
});

test.each([
  ["steady m.sm --vector ./m.sm", /would replace the input m\.sm/],
  ["check m.sm m.csl --vector link.svg", /would replace the input m\.csl/],
  ["transient m.sm --time 1,2 --vector a.svg --plot a.svg", /another output goes there/],
  ["steady m.sm --vector - --json", /cannot share standard output/],
])("sojourn %s writes nothing", async (line, message) => {
  const cwd = scratch(files);
  symlinkSync("m.csl", join(cwd, "link.svg"));
  const { status, stderr } = await sojourn(line.split(" "), { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(readdirSync(cwd).sort()).toEqual(["link.svg", "m.csl", "m.sm"]);
  for (const [name, text] of Object.entries(files)) expect(readFileSync(join(cwd, name), "utf8")).toBe(text);
});

test("a symbolic link is written through, and the file keeps its mode", async () => {
  const cwd = scratch(files);
  const target = join(cwd, "elsewhere/real.csv");
  mkdirSync(join(cwd, "elsewhere"));
  symlinkSync("elsewhere/real.csv", join(cwd, "v.csv"));
  await answer(["steady", "m.sm", "--vector", "v.csv"], { cwd });
  chmodSync(target, 0o600);
  await answer(["steady", "m.sm", "--vector", "v.csv"], { cwd });
  expect(readFileSync(target, "utf8")).toMatch(STEADY_VECTOR);
  expect([lstatSync(join(cwd, "v.csv")).isSymbolicLink(), statSync(target).mode & 0o777]).toEqual([true, 0o600]);
});

test("- is standard output, and the table then goes to standard error", async () => {
  const cwd = scratch(files);
  const { stdout, stderr } = await sojourn(["steady", "m.sm", "--vector", "-"], { cwd });
  expect([stdout, stderr]).toEqual([expect.stringMatching(STEADY_VECTOR), expect.stringMatching(/^up +0\.75/m)]);
  expect(await sojourn(["export", "m.sm", "-"], { cwd })).toEqual({
    status: 0,
    stdout: "# Transitions (CTMC)\n2 2\n0 1 3\n1 0 1\n",
    stderr: "",
  });
  expect(readdirSync(cwd).sort()).toEqual(["m.csl", "m.sm"]);
});

test("the loss of the terminal leaves no draft", async () => {
  const cwd = scratch({ "ring.sm": ring });
  const args = [
    "transient",
    "ring.sm",
    "--time",
    "1",
    "--method",
    "su",
    "-c",
    `speed=${ENDLESS_SPEED}`,
    "--vector",
    "v",
  ];
  const { child, ended } = start(args, { cwd });
  await vi.waitUntil(() => readdirSync(cwd).length > 1, { timeout: 60_000 });
  child.kill("SIGHUP");
  expect([(await ended).status, readdirSync(cwd)]).toEqual([130, ["ring.sm"]]);
});

test("an export warns of an older file that would be read with it", async () => {
  const cwd = scratch({
    "m.sm": `${machine} rewards "a" true : 1; endrewards rewards "b" up : 1; endrewards`,
    "o.srew": "2 0\n",
  });
  const { status, stderr } = await sojourn(["export", "m.sm", "o.tra", "o.srew"], { cwd });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^warning: .*o\.srew/)]);
});

test("any input may be packed with gzip, and a damaged one is refused", async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, "m.sm.gz"), gzipSync(machine));
  writeFileSync(join(cwd, "m.csl"), Buffer.concat([gzipSync("S=? [ "), gzipSync("up ]")]));
  writeFileSync(join(cwd, "cut.gz"), gzipSync(machine).subarray(0, -4));
  expect((await answer(["check", "m.sm.gz", "m.csl"], { cwd })).results[0].value).toBeCloseTo(0.75, 9);
  const { status, stderr } = await sojourn(["info", "cut.gz"], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/cannot read cut\.gz: its gzip data are damaged/)]);
});

describe.runIf(process.platform === "linux")("under ulimit -v", () => {
  test("a model is solved", async () => {
    const ended = await inShell("ulimit -v 4000000; sojourn steady m.sm", scratch(files));
    expect(ended).toEqual({ status: 0, stdout: expect.stringMatching(/^up +0\.75/m), stderr: "" });
  });

  test("the library names the limit", async () => {
    const script = `import { loadModel } from "sojourn"; loadModel("ctmc module m x:bool; endmodule").info().catch((e) => console.log(e.name, e.message))`;
    const { stdout } = await inShell(`ulimit -v 4000000; '${process.execPath}' --input-type=module -e '${script}'`);
    expect(stdout).toMatch(
      /^OutOfReachError ulimit -v limits the address space to 3\.8 GiB.*--disable-wasm-trap-handler/,
    );
  });
});
