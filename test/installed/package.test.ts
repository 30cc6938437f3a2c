// Installs the package outside the checkout, as its users do.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, test } from "vitest";
import { launch, root, scratch } from "../support/command.js";
import { queue, queueProbability } from "../support/models.js";

/** Installing from git fetches the build tools and builds, which is slow without a cache. */
const TIMEOUT = 600_000;

async function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  const { status, stdout, stderr } = await launch(program, args, { cwd }).ended;
  if (status !== 0) throw new Error(`${program} ${args.join(" ")} failed:\n${stdout}${stderr}`);
  return stdout;
}

/** The sources as they are now, committed or not. */
async function repository(folder: string): Promise<string> {
  const listed = await run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of listed.split("\0")) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  }
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "-m", "Test"]]) await run(folder, "git", ...args);
  return `git+${pathToFileURL(folder)}`;
}

/** Packs a copy, since packing builds, and other tests are running the build in the checkout. */
async function tarball(folder: string): Promise<string> {
  await repository(folder);
  mkdirSync(join(folder, "node_modules"));
  for (const name of readdirSync(join(root, "node_modules")).filter((name) => !name.startsWith("."))) {
    symlinkSync(join(root, "node_modules", name), join(folder, "node_modules", name), "junction");
  }
  await run(folder, "npm", "pack");
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith(".tgz")),
  );
}

/** Sixteen independent machines: enough states for the kernels to start their threads. */
const machines = Array.from({ length: 16 }, (_, i) => `module m${i} x${i}:bool; []true->1:(x${i}'=!x${i}); endmodule`);

const program = `
import { InputError, loadModel, type Result } from "sojourn";
import { Manager } from "sojourn/bdd";
import * as models from "sojourn/models";
import { Analysis, Workspace } from "sojourn/solvers";

const text = ${JSON.stringify(`ctmc ${machines.join(" ")}`)};
const results: Result[] = await loadModel(text, { threads: 2 }).check("P=? [ F=2 x0 ]", { method: "su" });
// @ts-expect-error The types are real.
const wrong: string = results[0].value;
const manager = new Manager();
const model = models.checkModel(models.parseModel({ name: "text", text }));
console.log(JSON.stringify({
  value: wrong,
  count: Number(manager.count(manager.or(manager.variable(0), manager.variable(1)), [0, 1])),
  states: Number(new Analysis(model, { workspace: new Workspace() }).summary().states),
  sameClass: InputError === models.InputError,
}));
`;

describe.concurrent.for([
  ["npm pack", tarball],
  ["a git URL", repository],
])("installed from %s", ([, prepare]) => {
  test("the command, the page and the library work, and the types resolve", { timeout: TIMEOUT }, async (context) => {
    const { expect, onTestFinished } = context;
    const files = { "package.json": '{ "type": "module" }', "queue.sm": queue, "program.ts": program };
    const project = scratch(files, onTestFinished);
    const source = await prepare(scratch({}, onTestFinished));
    await run(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);

    const sweep = ["steady", "queue.sm", "-c", "K=1,2,arrival=5", "--plot", "plot.svg", "--json"];
    const { results } = JSON.parse(await run(project, join(project, "node_modules/.bin/sojourn"), ...sweep));
    expect(results[2].value).toBeCloseTo(queueProbability(2, 2, 5), 7);
    expect(existsSync(join(project, "plot.svg"))).toBe(true);

    const ui = launch(join(project, "node_modules/.bin/sojourn"), ["ui", "--no-open", "--port", "0"], { cwd: project });
    onTestFinished(() => void ui.child.kill());
    await expect.poll(() => ui.output.stdout, { timeout: TIMEOUT }).toMatch(/^http:.*\n/);
    expect(await (await fetch(`${ui.output.stdout.trim()}engine.js`)).text()).toContain("postMessage");
    expect(existsSync(join(project, "node_modules/sojourn/dist/browser/index.js"))).toBe(true);

    // The bytecode that another version of Node has cached is passed over.
    const cache = join(project, "node_modules/sojourn/dist/core.cache");
    writeFileSync(cache, readFileSync(cache).fill(0, 4, 8));
    const again = JSON.parse(await run(project, join(project, "node_modules/.bin/sojourn"), ...sweep));
    expect(again.results[2].value).toBe(results[2].value);

    const compiler = join(root, "node_modules/typescript/bin/tsc");
    await run(
      project,
      process.execPath,
      compiler,
      ..."--strict --module nodenext --target es2022 program.ts".split(" "),
    );
    expect(JSON.parse(await run(project, process.execPath, "program.js"))).toEqual({
      value: expect.closeTo((1 - Math.exp(-4)) / 2, 5),
      count: 3,
      states: 2 ** 16,
      sameClass: true,
    });
  });
});
