import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { answer, command, launch, root, scratch, sojourn } from "./support/command.js";
import { ENDLESS_SPEED, machine, machineUpAt, queue, queueProbability, ring } from "./support/models.js";

const files = { "queue.sm": queue, "machine.sm": machine, "bare.csv": "-1,1\n2,-2\n" };

describe("answers", () => {
  test("JSON has the model and a row for each question, in order", async () => {
    const cwd = scratch({ ...files, "queue.csl": '"full": S=? [ "full" ];' });
    const properties = ["queue.csl", "-p", "S<0.5 [ n=0 ]", "-p", 'R{"jobs"}=? [ F false ]'];
    expect(await answer(["check", "queue.sm", ...properties, "-c", "K=3", "-c", "arrival=5"], { cwd })).toMatchObject({
      model: { type: "ctmc", states: "4", transitions: "6" },
      results: [
        { measure: "full", constants: { K: 3, arrival: 5 }, value: expect.closeTo(queueProbability(3, 3, 5), 7) },
        { measure: "S<0.5 [ n=0 ]", value: false },
        { value: "Infinity" },
      ],
    });
  });

  test("transient gives a row for each time", async () => {
    const { results } = await answer(["transient", "machine.sm", "--time", "0:0.5:1"], { cwd: scratch(files) });
    const row = (time) => ({ measure: "up", time, value: expect.closeTo(machineUpAt(time), 5) });
    expect(results).toMatchObject([0, 0.5, 1].map(row));
  });

  test("a transition reward is 0 at an instant, with a pointer to what is earned", async () => {
    const cwd = scratch({
      "m.sm": `ctmc module m x:bool; [tick] true -> 3 : (x'=!x); endmodule rewards "ticks" [tick] true : 1; endrewards`,
    });
    const args = ["transient", "m.sm", "--time", "2"];
    expect((await sojourn(args, { cwd })).stderr).toMatch(/^warning: ticks.*--cumulative/);
    expect((await answer([...args, "--cumulative"], { cwd })).results[0].value).toBeCloseTo(6, 5);
  });

  test("an infinite chain has answers, but no counts", async () => {
    const cwd = scratch({ "m.sm": "ctmc module m n : int; [] true -> 2 : (n'=n+1); endmodule" });
    const { model, results } = await answer(["check", "m.sm", "-p", "P=? [ F<=1 n>0 ]"], { cwd });
    expect([model.type, model.states, results[0].value]).toEqual([
      "ctmc",
      undefined,
      expect.closeTo(1 - Math.exp(-2), 5),
    ]);
  });

  test("a memory limit that is too low is refused", async () => {
    const args = ["transient", "ring.sm", "--time", "1", "-c", `speed=${ENDLESS_SPEED}`, "--max-memory", "20M"];
    const { status, stderr } = await sojourn([...args, "--method", "su"], { cwd: scratch({ "ring.sm": ring }) });
    expect([status, stderr]).toEqual([
      3,
      "error: this needs more memory than the limit of 20 MiB. Raise --max-memory.\n",
    ]);
  });

  test("methods stand side by side", async () => {
    const args = ["steady", "queue.sm", "-c", "K=3,arrival=5", "--method", "gth,gs"];
    const { stdout, stderr } = await sojourn(args, { cwd: scratch(files) });
    expect(stdout).toMatch(/^measure +gth +error +time +gs +error +time$/m);
    expect(stdout).toMatch(/^full +0\.06666\d* .* s +0\.06666\d* .* s$/m);
    expect(stderr).toBe("");
  });

  test("--explain tells the choices of each point on standard error, and changes no result", async () => {
    const args = ["steady", "queue.sm", "-c", "K=3,4,arrival=5"];
    const cwd = scratch(files);
    const [plain, explained] = await Promise.all([sojourn(args, { cwd }), sojourn([...args, "--explain"], { cwd })]);
    expect([plain.stderr, explained.stdout]).toEqual(["", plain.stdout]);
    for (const K of [3, 4]) expect(explained.stderr).toMatch(new RegExp(`^explain: K=${K}: chose gth: `, "m"));
  });

  test("an option without effect gets one warning in a sweep", async () => {
    const args = ["steady", "queue.sm", "-c", "K=3,4,arrival=5", "--omega", "1.5"];
    const { status, stderr } = await sojourn(args, { cwd: scratch(files) });
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^warning: --omega has no effect.*\n$/)]);
  });

  test("a refusal has its reason in JSON, and advice that names flags", async () => {
    const args = ["steady", "wide.sm", "--max-memory", "400M", "--no-reduce", "--json"];
    const bits = Array.from({ length: 26 }, (_, i) => `module m${i} x${i}:bool; []true->1:(x${i}'=!x${i}); endmodule`);
    const cwd = scratch({ "wide.sm": `ctmc ${bits.join("\n")} label "a" = ${bits.map((_, i) => `x${i}`).join("&")};` });
    const { status, stdout, stderr } = await sojourn(args, { cwd });
    const [{ failure }] = JSON.parse(stdout).results;
    expect(failure).toEqual({ kind: "out-of-reach", reason: "memory-limit", message: expect.any(String) });
    expect([status, stderr]).toEqual([3, `error: a: ${failure.message}\n`]);
    expect(stderr).toMatch(/Raise --max-memory.*--method simulation/);
  });

  test("a constant may be an expression, and may override a value with a notice", async () => {
    const cwd = scratch({
      "m.sm": "ctmc const double a; const double b = 5; const double c; module m x:bool; endmodule",
      "m.csl": "const d = 1; a+b+c+d+e",
    });
    const args = ["check", "m.sm", "m.csl", "-c", "a=1/4,min(1,2),b=2*a,c=b,d=7,e=d+a", "--json"];
    const { stdout, stderr } = await sojourn(args, { cwd });
    expect(JSON.parse(stdout).results).toMatchObject([
      { constants: { a: 0.25, b: 0.5, c: 0.5, d: 7, e: 7.25 }, value: 15.5 },
      { constants: { a: 1, b: 2, c: 2, d: 7, e: 8 }, value: 20 },
    ]);
    expect(stderr.match(/^warning: .*overrides/gm)).toEqual([
      expect.stringMatching(/m\.sm:1.*'b'/),
      expect.stringMatching(/m\.csl:1.*'d'/),
    ]);
  });

  test("a table of several measures is split to fit 80 columns", async () => {
    const labels = Array.from({ length: 5 }, (_, i) => `label "measure${i}" = up;`).join("");
    const { stdout } = await sojourn(["transient", "m.sm", "--time", "1,2"], {
      cwd: scratch({ "m.sm": machine + labels }),
    });
    expect(stdout.match(/measure\d/g)).toHaveLength(5);
    expect(stdout).not.toMatch(/.{81}/);
  });

  test("a faulty property does not lose the others", async () => {
    const args = ["check", "machine.sm", "-p", "S=? [ upp ]", "-p", "S=? [ up ]"];
    const { status, stdout, stderr } = await sojourn(args, { cwd: scratch(files) });
    expect(status).toBe(2);
    expect(stderr).toMatch(/^property 1:1:7: .*did you mean 'up'/);
    expect(stdout).toMatch(/S=\? \[ upp \] +failed: .*\nS=\? \[ up \] +0\.75/);
  });
});

describe("slips", () => {
  test.each([
    ["stedy machine.sm", /Did you mean steady/],
    ["steady machine.sm --epsilom 1e-3", /Did you mean --epsilon/],
    ["steady machine.sm --method jacoby", /did you mean 'jacobi'/],
    ["steady machine.sm --method su", /'su' is for transient/],
    ["steady queue.sm -const K=3", /PRISM's flag; write --const/],
    ["machine.sm -pf S=?[up]", /PRISM's flag; write sojourn check MODEL -p/],
    ["check machine.sm -p up -param burn", /-param is PRISM's flag; Sojourn has no counterpart/],
    ["check machine.sm -p up -pathviaautomata", /-pathviaautomata is PRISM's flag; Sojourn has no counterpart/],
    ["check machine.sm --pf up", /--pf is PRISM's flag/],
    ["steady machine.sm -intervaliter:boundmethod=dsmpi", /PRISM's flag; write --certify/],
    ["steady machine.sm -cuddfoo", /'-cuddfoo'; if it is PRISM's flag/],
    ["steady machine.sm -json", /write --json/],
    ["steady queue.sm -c K=1/0", /not a finite number/],
    ["steady bare.csv", /--vector FILE/],
    ["steady machine.sm --transpose", /--transpose is for a matrix/],
    ["machine.sm", /sojourn check machine\.sm/],
    ["check machine.sm", /-p/],
    ["steady absent.sm", /cannot read absent\.sm: no such file/],
    ["steady .", /cannot read \./],
    ["steady queue.sm -c K=1:3,arival=2", /did you mean 'arrival'/],
    ["steady queue.sm -c K=1:2000,arrival=1:2000", /4000000 points/],
    ["steady machine.sm --epsilon 2", /--epsilon must be/],
    ["steady machine.sm --threads 0", /--threads/],
    ["steady machine.sm --json --csv", /cannot be used with/],
    ["transient machine.sm", /--time/],
    ["transient machine.sm --time=-1", /times must be/],
    ["passage machine.sm --to !up --quantile 95", /between 0 and 1/],
  ])("sojourn %s", async (line, message) => {
    const { status, stdout, stderr } = await sojourn(line.split(" "), { cwd: scratch(files) });
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

test("the help of every command has an example that works", async () => {
  const cwd = scratch();
  cpSync(join(root, "examples"), join(cwd, "examples"), { recursive: true });
  const names = (await sojourn(["--help"])).stdout.split("Commands:")[1].match(/^ {2}(?!help|sojourn)\w+/gm);
  expect(names).toHaveLength(10);
  for (const name of names.map((text) => text.trim())) {
    const [, example] = /^ {2}sojourn (.*)/m.exec((await sojourn([name, "--help"])).stdout);
    // These two serve until they are stopped.
    if (name === "worker" || name === "ui") continue;
    const { status, stderr } = await launch("sh", ["-c", `'${process.execPath}' '${command}' ${example}`], { cwd })
      .ended;
    expect({ example, status, stderr }).toEqual({ example, status: 0, stderr: "" });
  }
});

test("a plain question loads neither the queue nor the plots", async () => {
  const cwd = scratch({
    ...files,
    "refuse.mjs": `export function resolve(name, context, next) {
      if (/bullmq|ioredis|observablehq|linkedom/.test(name)) throw new Error("loads " + name);
      return next(name, context);
    }`,
    "hook.mjs": 'import { register } from "node:module"; register("./refuse.mjs", import.meta.url);',
  });
  const run = (...args) => launch(process.execPath, ["--import", "./hook.mjs", command, ...args], { cwd }).ended;
  expect((await run("steady", "machine.sm")).status).toBe(0);
  expect((await run("worker")).stderr).toMatch(/loads (bullmq|ioredis)/);
});
