// A JANI file against its twin in the PRISM language. With PUBLIC, these are the benchmark set's own pairs; without it,
// the twin is one that Sojourn has written.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const RUNS = 3;

/** The name of the model, of its properties, and its constants. */
const PUBLIC_PAIRS = [
  ["polling.4", "polling", "T=16"],
  ["brp", "brp", "N=64,MAX=5"],
  ["cluster", "cluster", "N=16,T=2000,t=20"],
  ["tandem", "tandem", "c=63,T=1000,t=0.2"],
  ["fms", "fms", "n=6"],
];

const OWN_MODELS = [
  ["../../examples/queue.sm", ["-c", "K=1000,arrival=5"]],
  ["../../examples/datacenter.sm", []],
];

function compare(bench, name, prismArgs, janiArgs) {
  const [prism, jani] = [prismArgs, janiArgs].map((args) => bench.sojourn(args, RUNS));
  return {
    Model: name,
    States: Number(jani.model.states),
    "PRISM language, s": prism.seconds,
    "JANI, s": jani.seconds,
    Ratio: jani.seconds / prism.seconds,
  };
}

function publicPairs(bench, folder) {
  const rows = PUBLIC_PAIRS.map(([model, properties, constants]) => {
    const [prism, jani, props] = [`${model}.prism`, `${model}.jani`, `${properties}.props`].map((name) =>
      join(folder, name),
    );
    return compare(
      bench,
      `${model} ${constants}`,
      ["check", prism, props, "-c", constants],
      ["check", jani, "-c", constants],
    );
  });
  const { model, seconds } = bench.sojourn(["check", join(folder, "philosophers.16.jani"), "-c", "TIME_BOUND=1"]);
  return [...rows, { Model: "philosophers.16", States: Number(model.states), "JANI, s": seconds }];
}

function ownPairs(bench) {
  const folder = mkdtempSync(join(tmpdir(), "sojourn-bench-"));
  try {
    return OWN_MODELS.map(([model, constants]) => {
      const twin = join(folder, "twin.jani");
      bench.sojourn(["export", model, twin, ...constants]);
      return compare(bench, model.split("/").at(-1), ["steady", model, ...constants], ["steady", twin]);
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export default function jani(bench) {
  const { PUBLIC, INIT_CWD = "." } = process.env;
  bench.table(
    "JANI against the PRISM language",
    PUBLIC ? publicPairs(bench, resolve(INIT_CWD, PUBLIC)) : ownPairs(bench),
  );
}
