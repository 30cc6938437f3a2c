import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { answer, inShell, scratch, sojourn } from "./support/command.js";

const files = {
  "overflow.sm": "ctmc module m x : [0..2]; on : bool; [start] !on -> (on'=true); [add] on -> (x'=x+1); endmodule",
  "stuck.sm": "ctmc module m x : [0..2]; [] x<2 -> (x'=x+1); endmodule",
};

test.each([
  ["overflow.sm", /^step +action +x +on\n0 +0 +false\n1 +start +0 +true\n2 +add +1 +true\n3 +add +2 +true\n$/m],
  ["stuck.sm", /^step +x\n0 +0\n1 +1\n2 +2\n$/m],
])("the command that the message about %s names shows the way there", async (name, table) => {
  const cwd = scratch(files);
  const [line] = /sojourn trace MODEL --to '[^']+'/.exec((await sojourn(["info", name], { cwd })).stderr);
  expect(await inShell(line.replace("MODEL", name), cwd)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(table),
  });
});

test("a run that meets a fault is printed up to it", async () => {
  const args = ["trace", "overflow.sm", "--time", "1000", "--csv"];
  const { status, stdout, stderr } = await sojourn(args, { cwd: scratch(files) });
  expect(status).toBe(2);
  expect(stderr).toMatch(/sets x to 3/);
  expect(stdout.replace(/^[\d.e-]+,/gm, "")).toBe(
    '"time","action","x","on"\r\n"",0,false\r\n"start",0,true\r\n"add",1,true\r\n"add",2,true\r\n',
  );
});

test("a trace comes as JSON and as a plot", async () => {
  const cwd = scratch(files);
  const { trace } = await answer(["trace", "stuck.sm", "--time", "1000", "--plot", "run.svg"], { cwd });
  expect(trace).toEqual([0, 1, 2].map((x) => ({ time: expect.any(Number), action: "", state: { x } })));
  // Two steps, each with two corners.
  expect(readFileSync(join(cwd, "run.svg"), "utf8")).toMatch(/<path [^>]*d="M[\d.,]+(L[\d.,]+){4}"/);
});
