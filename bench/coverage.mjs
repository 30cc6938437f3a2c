// How often the 99% interval of a simulation holds the exact value. SEEDS=n takes fewer than 1,000 seeds.
import { knownValues, rowsBySeed } from "./support/known-values.mjs";

export default async function coverage(bench) {
  const engine = await bench.internals(
    ...["models", "solvers", "checker"].map((name) => `packages/${name}/src/index.ts`),
  );
  const seeds = Number(process.env.SEEDS ?? 1000);
  const rows = knownValues.map((known) => {
    const found = [...rowsBySeed(engine, known, seeds)];
    return {
      Case: known.name,
      Epsilon: `${known.epsilon}${known.absolute ? ", absolute" : ""}`,
      Interval: found[0].stats.interval,
      Seeds: seeds,
      Held: found.filter(({ value, error }) => Math.abs(value - known.value) <= error?.size).length,
    };
  });
  bench.table("Coverage of 99% intervals", rows);
}
