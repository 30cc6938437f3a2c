// npm run bench [-- SECTION...]
// A section is a file in this folder. Its default export takes a `Bench` (support/bench.mjs) and prints tables.
import { readdirSync } from "node:fs";
import { basename, resolve } from "node:path";
import { Bench } from "./support/bench.mjs";
import { ownSuite } from "./support/own-suite.mjs";
import { publicSuite } from "./support/public-suite.mjs";

/** The sections of a run without arguments, which take a few minutes together. */
const DEFAULT = ["solving", "reduction", "start", "volume", "kernels", "page"];

const sections = readdirSync(new URL(".", import.meta.url))
  .filter((name) => name.endsWith(".mjs") && name !== "run.mjs")
  .map((name) => basename(name, ".mjs"));
const asked = process.argv.slice(2).flatMap((name) => (name === "all" ? sections : name));

if (asked.some((name) => !sections.includes(name))) {
  console.error(`Usage: npm run bench [-- SECTION...]\nSections: all, ${sections.join(", ")}`);
  console.error("PUBLIC=FOLDER takes the public benchmark models; PRISM=LAUNCHER and BASELINE=SOJOURN.js add a peer.");
  process.exit(2);
}

const pathIn = (name) => process.env[name] && resolve(process.env.INIT_CWD ?? ".", process.env[name]);
const suite = pathIn("PUBLIC") ? publicSuite(pathIn("PUBLIC")) : ownSuite;
const bench = new Bench(suite, { prism: pathIn("PRISM"), baseline: pathIn("BASELINE") });
for (const name of asked.length > 0 ? asked : DEFAULT) {
  await (await import(`./${name}.mjs`)).default(bench);
}
