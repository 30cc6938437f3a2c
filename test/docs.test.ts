// Runs every command that the README, the manual and the examples show, and compares what it prints.
// `UPDATE=1 npx vitest run test/docs` writes the present output into the pages where it differs.
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { methodFamilies } from "@sojourn/solvers";
import { describe, expect, test } from "vitest";
import { command, launch, noCertificates, root, scratch } from "./support/command.js";
import { shows, stepsOfExample, stepsOfPage } from "./support/transcript.js";

const inFolder = (folder: string) =>
  readdirSync(join(root, folder), { recursive: true }).map((name) => `${folder}/${name}`);
const pages = [...readdirSync(root), ...inFolder("docs")].filter((path) => path.endsWith(".md"));
const examples = inFolder("examples").filter((path) => !/\.(csl|jani)$/.test(path));

const method = `\\b(${Object.values(methodFamilies).flatMap(Object.keys).join("|")})\\b`;
const withoutMethods = (text: string) => text.replace(new RegExp(`${method}((, |\\+)${method})*`, "g"), "METHOD");

/** Looks like a project that has installed Sojourn and copied its examples. */
function furnish(folder: string): { cwd: string; env: object } {
  cpSync(join(root, "examples"), join(folder, "examples"), { recursive: true });
  const bin = join(folder, "node_modules/.bin");
  mkdirSync(bin, { recursive: true });
  symlinkSync(root, join(folder, "node_modules/sojourn"));
  symlinkSync(command, join(bin, "sojourn"));
  return { cwd: folder, env: { ...noCertificates, PATH: bin + delimiter + process.env.PATH } };
}

test.concurrent.for([...pages, ...examples])("%s shows what its commands print", async (path, context) => {
  const isPage = path.endsWith(".md");
  const lines = readFileSync(join(root, path), "utf8").split("\n");
  const steps = isPage ? stepsOfPage(lines) : stepsOfExample(lines);
  if (isPage && steps.length === 0) return context.skip("it shows no command");
  context.expect(steps).not.toEqual([]);
  const place = furnish(scratch({}, context.onTestFinished));
  const stale = [];
  for (const step of steps) {
    if (step.file) {
      writeFileSync(join(place.cwd, step.file), `${step.text}\n`);
      continue;
    }
    const script = `exec 2>&1\n${step.command.replace(/^npm start\b/, `npm --silent --prefix '${root}' start`)}`;
    const { stdout } = await launch("sh", ["-c", script], place).ended;
    // Which method `auto` takes is a matter of tuning, so only an update looks at that.
    const mask = process.env.UPDATE || step.command.includes("--method") ? String : withoutMethods;
    if (!shows(mask(step.text), mask(stdout))) stale.unshift({ ...step, actual: stdout.trimEnd() });
  }
  for (const { command, text, actual, from, to } of stale) {
    const comment = (line: string) => (isPage ? line : `// ${line}`.trimEnd());
    if (process.env.UPDATE) lines.splice(from, to - from, ...actual.split("\n").map(comment));
    else context.expect.soft(actual, command).toBe(text);
  }
  if (process.env.UPDATE && stale.length > 0) writeFileSync(join(root, path), lines.join("\n"));
});

describe("the comparison", () => {
  test("allows other times, errors and further digits", () => {
    expect(shows("up  0.9512  ≈ 3e-5  0.2 s", "up  0.95123  ≈ 4e-6  0.013 s\n")).toBe(true);
    expect(shows("a\n...", "a\nb\nc")).toBe(true);
  });

  test.each([
    ["0.9512", "0.9518"],
    ["0.5", "0.6"],
    ["117 states", "118 states"],
    ["1 ≤ 1e-9", "1 ≈ 1e-9"],
    ["a", "a\nb"],
    ["a\nb\n...", "a"],
  ])("tells %j from %j", (shown, actual) => expect(shows(shown, actual)).toBe(false));
});
