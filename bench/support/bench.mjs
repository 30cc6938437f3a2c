import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "../../scripts/steps.mjs";

/** GNU time, which reports the peak memory of any process. Without it, that column stays empty. */
const GNU_TIME = "/usr/bin/time";
const PEAK_MARK = "peak KiB: ";

/** What a section measures with. */
export class Bench {
  /** The built command. */
  command = join(root, "dist/sojourn.js");
  /** Relative paths of models start here. */
  models = join(root, "bench/models");

  /** A suite is described in cases.mjs. The peers are PRISM's launcher and the command of another build, if given. */
  constructor(suite, peers) {
    this.suite = suite;
    this.peers = peers;
  }

  /** Times one whole process. Gives `{ seconds, peakMiB, status, stdout, stderr }`. */
  process(program, args) {
    const measured = process.platform === "linux" && existsSync(GNU_TIME);
    const [first, ...rest] = [...(measured ? [GNU_TIME, "-f", `${PEAK_MARK}%M`] : []), program, ...args];
    const start = performance.now();
    const run = spawnSync(first, rest, { cwd: this.models, encoding: "utf8", maxBuffer: 2 ** 30 });
    const seconds = (performance.now() - start) / 1000;
    if (run.error) throw run.error;
    const [stderr, peak] = run.stderr.split(PEAK_MARK);
    return { seconds, peakMiB: peak && Number(peak) / 1024, status: run.status, stdout: run.stdout, stderr };
  }

  /** The quickest of some runs of the command, with its JSON as `model` and `results`. A refusal has `status` 3. */
  sojourn(args, runs = 1, command = this.command) {
    const run = quickest(runs, () => this.process(process.execPath, [command, ...args, "--json"]));
    if (run.status !== 0 && run.status !== 3) throw new Error(`sojourn ${args.join(" ")} failed:\n${run.stderr}`);
    return { ...run, ...JSON.parse(run.stdout || "{}") };
  }

  /** One run of PRISM, with its result as `value`. */
  prism(args) {
    const run = this.process(this.peers.prism, [...args, "-cuddmaxmem", "4g"]);
    if (run.status !== 0) throw new Error(`prism ${args.join(" ")} failed:\n${run.stdout}${run.stderr}`);
    return { ...run, value: Number(/^Result: (\S+)/m.exec(run.stdout)?.[1]) };
  }

  /** The exports of some source files, given from the project's root, for timing what the package does not publish. */
  async internals(...files) {
    const { build } = await import("esbuild");
    const outfile = join(
      root,
      `node_modules/.cache/sojourn/bench-${files.join("+").replace(/\W/g, "_").slice(-200)}.mjs`,
    );
    const contents = files.map((file) => `export * from "./${file}";`).join("\n");
    const options = { bundle: true, platform: "node", format: "esm", mainFields: ["module", "main"], target: "node20" };
    await build({ ...options, stdin: { contents, resolveDir: root }, outfile });
    return import(pathToFileURL(outfile));
  }

  /** Prints rows, which are objects with the column names as keys, as a Markdown table. */
  table(title, rows) {
    const columns = [...new Set(rows.flatMap(Object.keys))];
    const cells = [columns, columns.map(() => "---"), ...rows.map((row) => columns.map((column) => show(row[column])))];
    const widths = columns.map((_, column) => Math.max(...cells.map((line) => line[column].length)));
    const lines = cells.map((line) => `| ${line.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`);
    console.log(`\n### ${title}\n\n${lines.join("\n")}`);
  }
}

export function quickest(runs, measure) {
  return Array.from({ length: runs }, measure).reduce((best, run) => (run.seconds < best.seconds ? run : best));
}

/** Park and Miller's generator. */
export function randomIntegers(seed) {
  let state = seed * 123_456_789;
  return () => {
    state = (state * 48_271) % 0x7fff_ffff;
    return state;
  };
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

function show(value) {
  if (value === undefined || Number.isNaN(value)) return "";
  if (typeof value !== "number") return String(value);
  if (Number.isInteger(value) || Math.abs(value) >= 1000) return Math.round(value).toLocaleString("en-US");
  return Math.abs(value) < 1e-3 ? value.toExponential(1) : value.toPrecision(3);
}
