// A model must not be much slower when its modules are declared in another order.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { randomIntegers } from "./support/bench.mjs";
import { sojournArguments, solving } from "./support/cases.mjs";

const MODULE = /\bmodule\b.*?\bendmodule\b/gs;
const SEEDS = [1, 2];
/** A case that takes longer as it is written is left out. */
const LONGEST_SECONDS = 10;

function shuffled(items, seed) {
  const next = randomIntegers(seed);
  const keyed = items.map((item) => ({ item, key: next() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
}

export default function order(bench) {
  const folder = mkdtempSync(join(tmpdir(), "sojourn-"));
  const file = join(folder, "model.sm");
  try {
    const rows = [...bench.suite.building, ...solving(bench.suite)].flatMap((item) => {
      const text = readFileSync(resolve(bench.models, item.file), "utf8").replace(/\/\/.*/g, "");
      const modules = text.match(MODULE);
      const secondsWith = ([...rest]) => {
        writeFileSync(
          file,
          text.replace(MODULE, () => rest.shift()),
        );
        return bench.sojourn(sojournArguments({ ...item, file })).seconds;
      };
      const written = modules.length > 1 ? secondsWith(modules) : Number.POSITIVE_INFINITY;
      if (written > LONGEST_SECONDS) return [];
      const others = [modules.toReversed(), ...SEEDS.map((seed) => shuffled(modules, seed))].map(secondsWith);
      return {
        Case: item.name,
        Modules: modules.length,
        "As written, s": written,
        "Slowest other order, s": Math.max(...others),
        Ratio: Math.max(...others) / written,
      };
    });
    bench.table("Modules reversed and shuffled, whole processes", rows);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
