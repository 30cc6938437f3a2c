import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test, vi } from "vitest";
import { answer, scratch, sojourn, start } from "./support/command.js";
import { ENDLESS_SPEED, machine, machineUpAt, queue, queueProbability, ring } from "./support/models.js";

const files = { "queue.sm": queue, "machine.sm": machine, "ring.sm": ring };

describe("a sweep", () => {
  test("has a row for each point, and the same on any number of threads", async () => {
    const args = ["check", "queue.sm", "-p", 'S=? [ "full" ]', "-c", "K=1:3,arrival=0.1:0.1:0.3"];
    const cwd = scratch(files);
    const { results, models } = await answer(args, { cwd });
    const points = [1, 2, 3].flatMap((K) => [0.1, 0.2, 0.3].map((arrival) => ({ K, arrival })));
    expect(results.map(({ constants }) => constants)).toEqual(points);
    for (const { value, constants } of results) {
      expect(value / queueProbability(constants.K, constants.K, constants.arrival)).toBeCloseTo(1, 6);
    }
    expect(models.map(({ states }) => states).join("")).toBe("222333444");
    const alone = await answer([...args, "--threads", "1"], { cwd });
    expect(alone.results.map(({ value }) => value)).toEqual(results.map(({ value }) => value));
  });

  test.each([
    ["the model", `${machine}const double T;`, ""],
    ["the properties", machine, "const double T;"],
    ["no file", machine, ""],
  ])("builds one model for a time bound that is declared in %s", async (_, model, declaration) => {
    const cwd = scratch({ "m.sm": model, "m.csl": `${declaration} P=? [ F=T up ]` });
    const { results, models } = await answer(["check", "m.sm", "m.csl", "-c", "T=0.5:0.5:2"], { cwd });
    expect(models).toBeUndefined();
    const row = (T) => ({ constants: { T }, value: expect.closeTo(machineUpAt(T), 5) });
    expect(results).toMatchObject([0.5, 1, 1.5, 2].map(row));
  });

  test("keeps the other points when one fails", async () => {
    const { status, stdout } = await sojourn(["steady", "queue.sm", "-c", "K=1,arrival=10,-1,30"], {
      cwd: scratch(files),
    });
    expect(status).toBe(2);
    expect(stdout).toMatch(/^10 +0\.5.*\n-1 +failed: queue\.sm:6:.*negative.*\n30 +0\.75/m);
  });

  test("counts the states of each point", async () => {
    const { stdout } = await sojourn(["info", "queue.sm", "-c", "K=9,999,arrival=1"], { cwd: scratch(files) });
    expect(stdout).toMatch(/^K +states +transitions.*\n9 +10 +18 .*\n999 +1,000 +1,998 /m);
  });

  test("prints what is finished at Ctrl-C, shows no progress in a pipe and leaves no half file", async () => {
    const cwd = scratch(files);
    const args = ["transient", "ring.sm", "--time", "1", "--method", "su", "--threads", "1", "--vector", "v.csv"];
    const { child, ended } = start([...args, "-c", `speed=1,${ENDLESS_SPEED}`], { cwd });
    await vi.waitUntil(() => readdirSync(cwd).includes("speed=1-v.csv"), { timeout: 60_000 });
    // Long enough for a terminal to have shown progress.
    await sleep(1000);
    child.kill("SIGINT");
    expect(await ended).toEqual({
      status: 130,
      stdout: expect.stringMatching(/^1 +1 +0\.36/m),
      stderr: "interrupted\n",
    });
    expect(readdirSync(cwd).sort()).toEqual([...Object.keys(files), "speed=1-v.csv"].sort());
  });
});

describe("comma-separated values", () => {
  test("have a column for each swept constant, and keep a user's text from becoming a formula", async () => {
    const args = [
      "check",
      "queue.sm",
      "-c",
      "K=1,arrival=1,2",
      "--property=-arrival",
      "-p",
      'P>0 [ F "full" ]',
      "--csv",
    ];
    const lines = (await sojourn(args, { cwd: scratch(files) })).stdout.split("\r\n");
    expect(lines[0]).toBe('"arrival","measure","value","error","error kind","method","seconds"');
    expect(lines[1]).toMatch(/^1,"'-arrival",-1,0,/);
    expect(lines[4]).toMatch(/^2,"P>0 \[ F ""full"" \]",true,/);
  });

  async function vector(model: string, ...args: string[]) {
    const cwd = scratch({ "m.sm": model });
    await answer([args[0], "m.sm", ...args.slice(1), "--vector", "v.csv"], { cwd });
    const [heading, ...lines] = readFileSync(join(cwd, "v.csv"), "utf8").trim().split("\n");
    return [heading, ...lines.map((line) => JSON.parse(`[${line.replace(/,$/, ",null")}]`))];
  }
  const near = (value) => expect.closeTo(value, 6);

  test("hold the steady state", async () => {
    const lines = [0, 1, 2, 3].map((n) => [n, near(queueProbability(n, 3, 5))]);
    expect(await vector(queue, "steady", "-c", "K=3,arrival=5")).toEqual(["n,probability", ...lines]);
  });

  test("hold the distribution at each time", async () => {
    const lines = [0, 0.25, 1].flatMap((time) => [
      [time, false, near(1 - machineUpAt(time))],
      [time, true, near(machineUpAt(time))],
    ]);
    expect(await vector(machine, "transient", "--time", "1,0,0.25")).toEqual(["time,up,probability", ...lines]);
  });

  test("hold each property's value in every state, at each point of a sweep", async () => {
    const args = ["check", "-p", '"later": P=? [ F=T up ]', "-p", '"now": !up', "-c", "T=0,0.5"];
    const lines = (T) => [
      ["later", T, false, near(0.75 * (1 - Math.exp(-4 * T))), near(0)],
      ["later", T, true, near(machineUpAt(T)), near(0)],
      ["now", T, false, true, null],
      ["now", T, true, false, null],
    ];
    expect(await vector(machine, ...args)).toEqual(["measure,T,up,value,error", ...lines(0), ...lines(0.5)]);
  });

  test("are a distribution to start from", async () => {
    const cwd = scratch(files);
    await answer(["transient", "machine.sm", "--time", "0.25", "--vector", "v.csv"], { cwd });
    const { results } = await answer(["transient", "machine.sm", "--time", "0.5", "--initial", "v.csv"], { cwd });
    expect(results[0].value).toEqual(near(machineUpAt(0.75)));
  });

  test("weigh the closed classes of a reducible chain, from several initial states", async () => {
    const model = `ctmc module m x : [0..4];
      [] x=0 -> 1 : (x'=1) + 2 : (x'=2) + 1 : (x'=3);  [] x=3 -> 1 : (x'=4);  [] x=4 -> 4 : (x'=3);
      endmodule init x<2 endinit`;
    const lines = [0, 5 / 8, 1 / 4, 0.8 / 8, 0.2 / 8].map((probability, x) => [x, near(probability)]);
    expect(await vector(model, "steady")).toEqual(["x,probability", ...lines]);
  });

  test("weigh the states of a semi-Markov model by their stays", async () => {
    const model = `smp module m x : [0..2];
      [] x=0 -> 1 : (x'=1) after det(3);  [] x=1 -> 1 : (x'=2) after immediate;  [] x=2 -> 1 : (x'=0) after exp(1);
      endmodule`;
    expect(await vector(model, "steady")).toEqual(["x,probability", [0, near(0.75)], [1, 0], [2, near(0.25)]]);
  });

  test("are refused before the solve where they cannot be written", async () => {
    const args = ["transient", "ring.sm", "--time", "1", "-c", `speed=${ENDLESS_SPEED}`, "--vector", "absent/v.csv"];
    const { status, stderr } = await sojourn(args, { cwd: scratch(files) });
    expect([status, stderr]).toEqual([2, "error: cannot write absent/v.csv: no such file or directory\n"]);
  });
});
