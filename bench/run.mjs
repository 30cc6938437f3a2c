// npm run bench -- MODELS [SECTION]...
// A section is a file in this folder. Its default export takes a `Bench` (support/bench.mjs) and prints tables.
import { existsSync, readdirSync } from "node:fs";
import { basename, resolve } from "node:path";
import { Bench } from "./support/bench.mjs";

const sections = readdirSync(new URL(".", import.meta.url))
  .filter((name) => name.endsWith(".mjs") && name !== "run.mjs")
  .map((name) => basename(name, ".mjs"));
const [folder, ...chosen] = process.argv.slice(2);
const models = resolve(process.env.INIT_CWD ?? ".", folder ?? "");

if (!folder || !existsSync(models) || chosen.some((name) => !sections.includes(name))) {
  console.error("Usage: npm run bench -- MODELS [SECTION]...");
  console.error("MODELS is the folder of models that docs/benchmarks.md describes. PRISM=LAUNCHER adds the peer.");
  console.error(`Sections: ${sections.join(", ")}`);
  process.exit(2);
}

const bench = new Bench(models, process.env.PRISM);
for (const name of chosen.length > 0 ? chosen : sections) {
  await (await import(`./${name}.mjs`)).default(bench);
}
